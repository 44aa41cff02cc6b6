// Which column of a list holds what, by its header and its first rows.
import { parseDate } from "../read/cells/dates.js";
import { keyOf, rankOf, roleOf } from "../read/cells/header-names.js";
import { isMissing, isNumber } from "../read/cells/numbers.js";
import { quoted, type Refusal, unreadable } from "../read/refusal.js";
import { isAllFlags } from "./flags.js";
import { isPeriod } from "./list-dates.js";
import { isAside, isCalled, isCode, isKnownName, isTickerLike, mayBeTicker, type Name, tickerIn } from "./names.js";
import type { Column, Table } from "./table.js";

/** Headers that promise dates, whatever stands under them. "Period" and "Last" may head other things. */
const SURELY_DATES = /date|^(?:from|to|start|end)$/;

export function columnsCalled({ columns }: Table, ...names: Name[]): Column[] {
  return columns.filter(({ name }) => name && isCalled(name, ...names));
}

/** Whether most of the column's values pass the test. One bad cell is then refused on its own line. */
export function holds({ values }: Column, test: (cell: string) => unknown): boolean {
  const given = values.filter((cell) => !isMissing(cell));
  return given.length > 0 && given.filter(test).length >= given.length / 2;
}

export function repeats({ values }: Column): boolean {
  const given = values.filter(tickerIn);
  return new Set(given).size < given.length;
}

/** Whether the column only numbers the rows, from 0 or 1. */
export function isCounter({ name, values }: Column): boolean {
  const counts = values.every((cell, at) => cell === String(Number(values[0]) + at)) && /^[01]$/.test(values[0]);
  return counts && (name === "" || roleOf(name) === "counter" || /^(?:#|unnamed.*)$/i.test(name));
}

/** The column of tickers: by its header, or else the first that looks the part. */
export function tickerColumn(table: Table): Column | undefined {
  const isWord = (cell: string): boolean => !isNumber(cell) && !parseDate(cell) && tickerIn(cell) !== "";
  const rank = ({ name }: Column): number => (roleOf(name) ? rankOf(name) : rankOf("code"));
  const [named, next] = columnsCalled(table, "ticker")
    .filter((column) => !isAllFlags(column) || /ticker|symbol/i.test(column.name))
    .filter((column) => !mayBeTicker(column.name) || holds(column, (cell) => isWord(cell) || isCode(cell)))
    .sort((a, b) => rank(a) - rank(b));
  if (named && named.name === next?.name) {
    const cause = `it has two columns called ${quoted(named.name)}, as in two lists side by side, or a list of changes`;
    throw unreadable(cause, "Give one list, with one column of tickers.", table.header?.line);
  }
  if (named) return named;
  const others = table.columns.filter(
    (column) => !isKnownName(column.name) && !isAside(column.name) && !isAllFlags(column),
  );
  const words = others.filter(({ values }) => values.some((cell) => isWord(cell) && !isMissing(cell)));
  const tickers = words.filter((column) => holds(column, (cell) => isWord(cell) || isCode(cell)));
  const codes = others.filter(
    ({ name, values }) => !name && values.every((cell) => /^(?:'?\d{4,}|NA)$/.test(cell) && !parseDate(cell)),
  );
  // Beside the code 7203, "Toyota" is a name. Beside AAA, 2020 is a year.
  return (
    tickers.find((column) => holds(column, isTickerLike)) ??
    codes.find(({ values }) => !values.every(isPeriod)) ??
    tickers[0] ??
    codes[0] ??
    others.find(({ name, values }) => !name && values.every(isWord))
  );
}

export function noTickerColumn({ header, sample }: Table): Refusal {
  return unreadable(
    "cannot tell which column holds the tickers",
    'Head that column "ticker".',
    (header ?? sample[0]).line,
  );
}

/** The columns of dates, months or years. Plain numbers are dates only where the header or the layout says so. */
export function dateColumns(table: Table, tickers: Column | undefined): Column[] {
  const isDated = (column: Column): boolean => {
    const { name, at, values } = column;
    const named = isCalled(name, "date", "start", "added", "last", "removed", "end") && !mayBeTicker(name);
    if (named && SURELY_DATES.test(keyOf(name))) return !values.every(isMissing);
    // "Last" is a price as well as an end.
    if (
      named &&
      roleOf(name) !== "last" &&
      holds(column, (cell) => isPeriod(cell) || /^\d{5,}(?:[.,]\d+)?$/.test(cell))
    )
      return true;
    const years = name === "" ? at < 2 : tickers !== undefined && repeats(tickers) && /year/i.test(name);
    return holds(column, (cell) => isPeriod(cell) && (years || !isNumber(cell) || parseDate(cell)));
  };
  return table.columns.filter((column) => column !== tickers && isDated(column));
}

/** The columns that dates or years head. Beside a column of dates, 2002 is a ticker. */
export function periodColumns({ columns }: Table): Column[] {
  const isLong = (column: Column): boolean => isCalled(column.name, "date", "score") || holds(column, parseDate);
  return columns.some(isLong) ? [] : columns.filter(({ name }) => isPeriod(name));
}
