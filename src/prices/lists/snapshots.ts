// Membership as whole lists, each of which holds from its date until the next.
import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { compareText, listed } from "../../core/text.js";
import { isMissing, isNumber } from "../read/cells/numbers.js";
import { changesAlone } from "./changes.js";
import { holds, isCounter, noTickerColumn, tickerColumn } from "./columns.js";
import { isAllFlags, isMember, namedFlags } from "./flags.js";
import { ListDates } from "./list-dates.js";
import { isAside, isCode, isTickerLike, tickerIn } from "./names.js";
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

/** Lists are no snapshots if there are several, most are this short, and so few of their stocks are in the next. */
const LIKE_CHANGES = { leastDates: 3, mostTickers: 2, mostStaying: 0.1 };

/** A date on each row, with one ticker, a whole list, or a 0 or 1 under each ticker. */
export function* entriesByRow(table: Table, date: Column, ticker: Column | undefined): Generator<Entry> {
  const tickersIn = rowReader(table, date, ticker);
  for (const row of table.rows()) yield { date: row.cells[date.at], line: row.line, tickers: tickersIn(row) };
}

function rowReader(table: Table, date: Column, ticker: Column | undefined): (row: Line) => string[] {
  const others = table.columns.filter((column) => column !== date && !(column.at < date.at && isCounter(column)));
  if (!ticker && table.header && !others.some((column) => holds(column, isCode))) {
    if (others.length === 0 || others.some(({ name }) => !name)) throw noTickerColumn(table);
    const stocks = others.filter(({ name }) => !isAside(name));
    const tickers = stocks.map(({ name }) => tickerIn(name));
    return (row) => {
      checkWidth(table, row);
      return tickers.filter((_, index) => isMember(row.cells[stocks[index].at], row.line));
    };
  }
  const first = ticker ?? others[0];
  if (!first) throw noTickerColumn(table);
  const rest = others.filter((column) => column !== ticker);
  const flag = namedFlags(rest) ?? (ticker && rest.length === 1 && isAllFlags(rest[0]) ? rest[0] : undefined);
  // A list may run on in a cell for each ticker, under no header or under one with a number, such as "ticker2".
  const stem = ({ name }: Column): string => name.replace(/\d+$/, "");
  const isTicker = (cell: string): boolean => isMissing(cell) || (isNumber(cell) ? isCode(cell) : isTickerLike(cell));
  const lists = others.filter((column) => ["", stem(first)].includes(stem(column)) && column.values.every(isTicker));
  const start = (lists[0] ?? first).at;
  if (
    !flag &&
    start > date.at &&
    others.every((column) => column === first || column.at < start || lists.includes(column))
  )
    return ({ cells }) => cells.slice(Math.min(start, first.at)).flatMap((cell) => splitTickers(cell, true));
  return ({ cells, line }) => (flag && !isMember(cells[flag.at], line) ? [] : splitTickers(cells[first.at]));
}

/** A column for each date, which holds its tickers, or a 0 or 1 for the ticker of each row. */
export function entriesByColumn(table: Table, periods: Column[]): Entry[] {
  const flags = periods.some(
    (column) => isAllFlags(column) || holds(column, (cell) => isNumber(cell) && !isCode(cell)),
  );
  const ticker = flags
    ? tickerColumn({ ...table, columns: table.columns.filter((column) => !periods.includes(column)) })
    : undefined;
  if (flags && !ticker) throw noTickerColumn(table);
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
  const dates = new ListDates();
  const written = listsAsWritten(entries, dates);
  if (written.size === 1) {
    const [[date, versions]] = written;
    const text = `The list is of one date, ${date}, and is used for every date.`;
    const tickers = new Set(versions.flatMap((version) => [...version]));
    return { members: [...tickers].map((ticker) => ({ ticker })), notices: [hindsight(text)] };
  }
  const { lists, notices } = listsByDay(written, dates);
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

export function hindsight(cause: string): Notice {
  return notice("members-hindsight", `${cause} For an earlier pick, that is hindsight.`);
}

/** The lists of each date. Its rows add up, unless they are whole lists: those are versions of one. */
function listsAsWritten(entries: Iterable<Entry>, dates: ListDates): Map<string, Set<string>[]> {
  const written = new Map<string, Set<string>[]>();
  for (const { date, line, tickers } of entries) {
    dates.add(date, line);
    const versions = written.get(date) ?? [new Set<string>()];
    const latest = versions[versions.length - 1];
    if (tickers.length > 1 && tickers.some((ticker) => latest.has(ticker))) versions.push(new Set(tickers));
    else for (const ticker of tickers) latest.add(ticker);
    written.set(date, versions);
  }
  return written;
}

/** The lists in date order, each in its latest version. */
function listsByDay(
  written: Map<string, Set<string>[]>,
  dates: ListDates,
): { lists: [IsoDate, Set<string>][]; notices: Notice[] } {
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
