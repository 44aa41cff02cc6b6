// Membership as whole lists, each of which holds from its date until the next.
import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { compareText, listed } from "../../core/text.js";
import { isMissing } from "../read/cells/numbers.js";
import { quoted, unreadable } from "../read/refusal.js";
import { ListDates } from "./list-dates.js";
import { tickerIn } from "./names.js";
import { shifted } from "./spells.js";
import { type Column, checkWidth, type Line, type Table } from "./table.js";
import { splitTickers } from "./tickers.js";
import type { Membership, Spell } from "./types.js";

/** Some or all of the members on a date, which is as the file writes it. */
export interface Entry {
  date: string;
  line: number;
  tickers: string[];
}

const YES = /^(?:1(?:[.,]0+)?|true|t|yes|y|x|wahr|ja|vrai|oui|✓)$/i;
const NO = /^(?:0(?:[.,]0+)?|false|f|no|n|falsch|nein|faux|non)$/i;
/** Lists are no snapshots if there are several, most are this short, and so few of their stocks are in the next. */
const LIKE_CHANGES = { leastDates: 3, mostTickers: 2, mostStaying: 0.1 };

export function isFlag(cell: string): boolean {
  return YES.test(cell) || NO.test(cell);
}

export function isMember(cell: string, line: number): boolean {
  if (isFlag(cell) || isMissing(cell)) return YES.test(cell);
  throw unreadable(
    `${quoted(cell)} does not say whether the stock is a member`,
    "Write 1 for a member, and 0 for any other.",
    line,
  );
}

/** A date on each row, with one ticker or many. */
export function* entriesByRow(table: Table, date: Column, tickersIn: (row: Line) => string[]): Generator<Entry> {
  for (const row of table.rows()) yield { date: row.cells[date.at], line: row.line, tickers: tickersIn(row) };
}

/** The members in a row of 0 and 1 with a column for each ticker. */
export function flagged(table: Table, columns: Column[], row: Line): string[] {
  checkWidth(table, row);
  return columns.filter(({ at }) => isMember(row.cells[at], row.line)).map(({ name }) => tickerIn(name));
}

/** A column for each date, which holds its tickers, or a 0 or 1 for the ticker of each row. */
export function entriesByColumn(table: Table, periods: Column[], ticker: Column | undefined): Entry[] {
  const rows = [...table.rows()];
  for (const row of rows) checkWidth(table, row);
  const lists = periods.map(({ at }) =>
    rows.flatMap(({ cells, line }) => {
      if (!ticker) return splitTickers(cells[at]);
      return isMember(cells[at], line) ? splitTickers(cells[ticker.at]) : [];
    }),
  );
  // R fills the foot of a short column with NA, which is a ticker too.
  const padded = lists.some((list) => list.at(-1) === "NA" && list.at(-2) === "NA");
  for (const list of padded ? lists : []) while (list.at(-1) === "NA") list.pop();
  return periods.map(({ name }, at) => ({ date: name, line: table.header?.line ?? 0, tickers: lists[at] }));
}

export function readSnapshots(entries: Iterable<Entry>): Membership {
  const { lists, notices } = listsByDay(entries);
  if (lists.length === 1) {
    const [[date, tickers]] = lists;
    const text = `The list is of one date, ${date}, and is used for every date. For an earlier pick, that is hindsight.`;
    const members = [...tickers].map((ticker) => ({ ticker }));
    return { members, notices: [notice("members-hindsight", text, { dates: [date] })] };
  }
  const members: Spell[] = [];
  const open = new Map<string, Spell>();
  let stays = 0;
  for (const [date, tickers] of lists) {
    for (const [ticker, spell] of open) {
      if (tickers.has(ticker)) continue;
      spell.to = shifted(date, -1);
      open.delete(ticker);
    }
    stays += open.size;
    for (const ticker of tickers) {
      if (open.has(ticker)) continue;
      const spell = { ticker, from: date };
      members.push(spell);
      open.set(ticker, spell);
    }
  }
  const short = lists.filter(([, { size }]) => size <= LIKE_CHANGES.mostTickers).length > lists.length / 2;
  if (lists.length >= LIKE_CHANGES.leastDates && short && stays < LIKE_CHANGES.mostStaying * members.length)
    throw changesAlone("its dates seem to be those of changes, which cannot say who was a member");
  return { members, notices };
}

export function changesAlone(cause: string, line?: number): Error {
  return unreadable(cause, "Give ticker,from,to for every member, or each date with its whole list.", line);
}

/** The lists in date order. Rows of one date add up, unless each is a whole list: then the last to be made holds. */
function listsByDay(entries: Iterable<Entry>): { lists: [IsoDate, Set<string>][]; notices: Notice[] } {
  const dates = new ListDates();
  const written = new Map<string, Set<string>[]>();
  for (const { date, line, tickers } of entries) {
    dates.add(date, line);
    const versions = written.get(date) ?? [new Set<string>()];
    const latest = versions[versions.length - 1];
    if (tickers.length > 1 && tickers.some((ticker) => latest.has(ticker))) versions.push(new Set(tickers));
    else for (const ticker of tickers) latest.add(ticker);
    written.set(date, versions);
  }
  const { days, notices } = dates.resolve();
  const order = [...days.values()];
  const newestFirst = order[0] > order[order.length - 1];
  const lists = new Map<IsoDate, Set<string>>();
  const revised: IsoDate[] = [];
  for (const [cell, versions] of written) {
    const [day, list] = [days.get(cell) as IsoDate, versions[newestFirst ? 0 : versions.length - 1]];
    if (versions.some((other) => other.size !== list.size || [...other].some((ticker) => !list.has(ticker))))
      revised.push(day);
    lists.set(day, new Set([...(lists.get(day) ?? []), ...list]));
  }
  if (revised.length > 0) {
    const text = `Where a date has different lists, the ${newestFirst ? "first" : "last"} was used: ${listed(revised)}.`;
    notices.push(notice("members-repeated-date", text, { dates: revised }));
  }
  const vacant = [...lists].filter(([, { size }]) => size === 0).map(([day]) => day);
  if (vacant.length > 0)
    notices.push(notice("members-none", `The list has no members on ${listed(vacant)}.`, { dates: vacant }));
  return { lists: [...lists].sort(([a], [b]) => compareText(a, b)), notices };
}
