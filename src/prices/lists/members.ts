// Tells the layouts of membership apart.
import { type Notice, type Noticed, notice, noticed, prefixed } from "../../core/notices.js";
import { counted } from "../../core/text.js";
import { keyOf } from "../read/cells/header-names.js";
import { isMissing, isNumber } from "../read/cells/numbers.js";
import { empty, quoted, unreadable } from "../read/refusal.js";
import { displayPath } from "../read/source-reader.js";
import { isCalled, isTickerLike } from "./names.js";
import { changesAlone, entriesByColumn, entriesByRow, flagged, isFlag, isMember, readSnapshots } from "./snapshots.js";
import { readSpells } from "./spells.js";
import {
  type Column,
  columnsCalled,
  dateColumns,
  holds,
  isCounter,
  type Line,
  periodColumns,
  readTable,
  type Table,
  tickerColumn,
} from "./table.js";
import { noTickerColumn, splitTickers, tickersOf } from "./tickers.js";
import type { Membership, Spell } from "./types.js";

/** The month of delisting that some vendors put after a ticker, as in "AAMRQ-201312". */
const DELISTING_MONTH = /(?<=.)-(?:19|20)\d\d(?:0[1-9]|1[012])$/;
/** What a file of changes says of each row: "added", "Deletion", "-". */
const JOINS = /^(?:add(?:ed|ition)?|in|join(?:ed)?|enter(?:ed)?|entry|inclu(?:ded?|sion)|\+1?|纳入|调入)$/i;
const LEAVES =
  /^(?:remov(?:ed?|al)|delet(?:ed?|ion)|del|drop(?:ped)?|out|left|leave|exit(?:ed)?|exclu(?:ded?|sion)|-1?|剔除|调出)$/i;
/** The header of a column of 0 and 1 that says who is in: "member", "in_index", "is_sp500". */
const FLAG_NAME = /member|constituent|^active$|^flag$|^eligible$|^(?:is|in)(?:$|index|universe|sp)|^included?$/;

/**
 * Who was a member when, from a list of tickers, from spells, or from snapshots. docs/lists.md shows the layouts.
 * @example (await readMembers("index.csv")).members // [{ ticker: "AAA", from: "2020-01-02", to: "2021-06-30" }]
 */
export function readMembers(path: string): Promise<{ members: Spell[] } & Noticed> {
  return readTable(path, (table) => {
    const { members, notices } = withoutDelistingMonths(membershipOf(table));
    if (members.length === 0) throw empty("it lists no members");
    return { members, ...noticed(notices.map((each) => prefixed(`${displayPath(path)}: `, each))) };
  });
}

function membershipOf(table: Table): Membership {
  const periods = periodColumns(table);
  if (periods.length > 0) {
    const flags = periods.some((column) => holds(column, isFlag)) && periods.length < table.columns.length;
    const stray = flags
      ? undefined
      : periods.find((column) => holds(column, (cell) => isNumber(cell) && !/^\d{4,}(?:\.0)?$/.test(cell)));
    return readSnapshots(entriesByColumn(table, periods, flags || stray ? table.columns[0] : undefined));
  }
  const ticker = tickerColumn(table);
  const dated = dateColumns(table, ticker);
  refuseChanges(table, ticker, dated);
  if (dated.length === 0) return { members: undated(table, ticker), notices: [] };

  const called = (...names: Parameters<typeof isCalled>[1][]): Column | undefined =>
    dated.find(({ name }) => isCalled(name, ...names));
  const unnamed = table.header ? [] : dated;
  const to =
    called("last", "removed", "end") ??
    columnsCalled(table, "last", "removed", "end").find(
      (column) => !holds(column, isNumber) && called("start", "added"),
    ) ??
    unnamed[1];
  const from = called("start") ?? called("added") ?? (to && dated.find((column) => column !== to));
  if (ticker && (from || to) && unnamed.length <= 2) return spellsOf(table, ticker, from, to);
  const date =
    called("date") ?? (dated.length === 1 && (dated[0].name === "" || dated[0].at === 0) ? dated[0] : undefined);
  if (date && unnamed.length <= 1) return readSnapshots(entriesByRow(table, date, rowReader(table, date, ticker)));
  if (dated.length === 1) return { members: undated(table, ticker), notices: [unusedDates(dated[0])] };
  throw unreadable(
    "cannot tell what its columns of dates mean",
    'Head the columns "ticker", "from" and "to".',
    table.header?.line,
  );
}

function refuseChanges(table: Table, ticker: Column | undefined, dated: Column[]): void {
  if (ticker && holds(ticker, (cell) => splitTickers(cell).length > 2) && isCalled(ticker.name, "ticker")) return;
  const lists = columnsCalled(table, "added", "removed").some(
    (column) =>
      column !== ticker &&
      !dated.includes(column) &&
      holds(column, (cell) => !isFlag(cell) && splitTickers(cell).some(isTickerLike) && !/^\d+\W/.test(cell)),
  );
  const actions = table.columns.some(
    ({ at, values }) =>
      at !== ticker?.at &&
      values.some((cell) => JOINS.test(cell) && cell !== "IN") &&
      values.every((cell) => JOINS.test(cell) || LEAVES.test(cell)),
  );
  const signs = table.columns.some(
    ({ values }) => values.includes("-1") && values.every((cell) => /^[-+]?1$/.test(cell)),
  );
  const spells = dated.length > 1 && dated.some(({ name }) => isCalled(name, "start"));
  if (dated.length > 0 && !spells && (lists || actions || signs))
    throw changesAlone("it lists only changes, which cannot say who was a member", table.header?.line);
}

/** The column of 0 and 1 that says which rows are members, if there is one. */
function flagColumn({ columns }: Table, ...used: (Column | undefined)[]): Column | undefined {
  const others = columns.filter((column) => !used.includes(column) && !(column.at === 0 && isCounter(column)));
  const flags = others.filter((column) => holds(column, isFlag));
  const named = flags.find(({ name }) => FLAG_NAME.test(keyOf(name)));
  return (
    named ?? flags.find(({ values }) => others.length === 1 && values.every((cell) => isFlag(cell) || isMissing(cell)))
  );
}

function undated(table: Table, ticker: Column | undefined): Spell[] {
  const flag = ticker && table.header && flagColumn(table, ticker);
  const rows = (): Line[] => [...table.rows()].filter(({ cells, line }) => !flag || isMember(cells[flag.at], line));
  return tickersOf(flag ? { ...table, rows } : table).map((each) => ({ ticker: each }));
}

function spellsOf(table: Table, ticker: Column, from: Column | undefined, to: Column | undefined): Membership {
  // In a table about today's members, such as one of sectors, the day that each was added is one fact among others.
  if (from && !to && isCalled(from.name, "added") && table.columns.length > 2)
    return { members: undated(table, ticker), notices: [unusedDates(from)] };
  const { members, notices } = readSpells(table, { ticker, from, to });
  if (members.some((spell) => spell.to)) return { members, notices };
  const text =
    "No stock ever leaves this list, so it holds today's members only. For an earlier pick, that is hindsight.";
  return { members, notices: [...notices, notice("members-hindsight", text)] };
}

function unusedDates({ name }: Column): Notice {
  const text = `It does not say who has left, so it was read as today's members, and ${quoted(name)} was not used. For an earlier pick, that is hindsight.`;
  return notice("members-hindsight", text);
}

/** How to get the members from a row that has a date. */
function rowReader(table: Table, date: Column, ticker: Column | undefined): (row: Line) => string[] {
  const others = table.columns.filter((column) => column !== date && !(column.at < date.at && isCounter(column)));
  const headed = others.filter(({ name }) => name);
  if (!ticker && headed.length > 0 && !others.some((column) => holds(column, (cell) => /^\d{4,}$/.test(cell)))) {
    if (headed.length < others.length) throw noTickerColumn(table);
    return (row) => flagged(table, others, row);
  }
  const first = ticker ?? others[0];
  if (!first) throw noTickerColumn(table);
  const flag = flagColumn(table, date, first);
  // A list may run on in a cell for each ticker, under no header or under numbers.
  const runsOn =
    !flag &&
    others.every(
      (column) =>
        column.at <= first.at ||
        (column.name.replace(/\d+$/, "") === (column.name && first.name.replace(/\d+$/, "")) &&
          column.values.every(
            (cell) =>
              isMissing(cell) ||
              (isTickerLike(cell) && (!isNumber(cell) || (holds(first, isNumber) && /^\d{4,}$/.test(cell)))),
          )),
    );
  if (runsOn)
    return ({ cells }) =>
      cells.slice(first.at).flatMap((cell, at) => (at + first.at === date.at ? [] : splitTickers(cell, true)));
  return ({ cells, line }) => (flag && !isMember(cells[flag.at], line) ? [] : splitTickers(cells[first.at]));
}

function withoutDelistingMonths({ members, notices }: Membership): Membership {
  const tickers = [...new Set(members.map(({ ticker }) => ticker).filter((ticker) => DELISTING_MONTH.test(ticker)))];
  if (tickers.length === 0) return { members, notices };
  const bare = (ticker: string): string => ticker.replace(DELISTING_MONTH, "");
  const text = `The month of delisting was taken off ${counted(tickers.length, "ticker")}: ${tickers[0]} was read as ${bare(tickers[0])}.`;
  return {
    members: members.map((spell) => ({ ...spell, ticker: bare(spell.ticker) })),
    notices: [...notices, notice("members-suffixes", text, { severity: "info", tickers })],
  };
}
