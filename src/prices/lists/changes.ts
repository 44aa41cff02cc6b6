// A file of the stocks that joined and left looks like membership, but lacks everyone who was there all along.
import { type Refusal, unreadable } from "../read/refusal.js";
import { columnsCalled, holds } from "./columns.js";
import { isAllFlags } from "./flags.js";
import { isCalled, isTickerLike } from "./names.js";
import type { Column, Table } from "./table.js";
import { splitTickers } from "./tickers.js";

/** What such a file says of each row: "added", "Deletion", "+". */
const JOINS = /^(?:add(?:ed|ition)?|in|join(?:ed)?|enter(?:ed)?|entry|inclu(?:ded?|sion)|\+1?|纳入|调入)$/i;
const LEAVES =
  /^(?:remov(?:ed?|al)|delet(?:ed?|ion)|del|drop(?:ped)?|out|left|leave|exit(?:ed)?|exclu(?:ded?|sion)|-1?|剔除|调出)$/i;

export function changesAlone(cause: string, line?: number): Refusal {
  return unreadable(cause, "Give ticker,from,to for every member, or each date with its whole list.", line);
}

export function refuseChanges(table: Table, ticker: Column | undefined, dated: Column[]): void {
  const wholeLists =
    ticker && isCalled(ticker.name, "ticker") && holds(ticker, (cell) => splitTickers(cell).length > 1);
  const lists = columnsCalled(table, "added", "removed").some(
    (column) =>
      !dated.includes(column) && !isAllFlags(column) && holds(column, (cell) => splitTickers(cell).some(isTickerLike)),
  );
  const actions = table.columns.some((column) => column !== ticker && isActions(column));
  const spells = dated.some(({ name }) => isCalled(name, "start", "added")) && dated.length > 1;
  if (!spells && (actions || (lists && !wholeLists)))
    throw changesAlone("it lists only changes, which cannot say who was a member", table.header?.line);
}

/** A column of "IN" alone is India, and one of "-" alone is blank. */
function isActions({ values }: Column): boolean {
  const words = [...new Set(values)];
  if (words.includes("-1") && words.every((word) => /^[-+]?1$/.test(word))) return true;
  return (
    words.every((word) => JOINS.test(word) || LEAVES.test(word)) && words.some((word) => word !== "IN" && word !== "-")
  );
}
