import { isUnit, looksLikeTicker, rankOf, roleOf } from "../cells/header-names.js";
import { quoted, wrongOption } from "../refusal.js";
import type { ReadOptions } from "../types.js";
import { isCounter, type Table, valuesOf } from "./columns.js";
import { tickerInName } from "./file-name.js";
import type { Naming, TickerColumn } from "./plan.js";
import { cellAt, columnNamed, type Row } from "./sample.js";

const VENUES = /^(?:NYSE|NASDAQ|AMEX|ARCA|BATS|LSE|XETRA|TSX|ASX|NSE|BSE|HKEX|GPW|X[A-Z]{3}|EQ|D|W|M)$/i;
/** In a table wider than this, a header such as RIC or ID over numbers is a stock. */
const WIDEST_LONG_TABLE = 100;
/** Shares of the rows that are distinct. Dates repeat below the first; above the second, a column tells them apart. */
const DISTINCT = { dates: 0.75, withTicker: 0.9 };

export function noSuchColumn(option: keyof ReadOptions, wanted: string, header: readonly Row[]): Error {
  const names = header.toReversed().flatMap((row) => row.cells.filter(Boolean));
  const choices = [...new Set(names)].slice(0, 15).map(quoted).join(", ");
  return wrongOption(
    `it has no column ${quoted(wanted)}`,
    `Give [[${option}]] a column's number${choices ? `, or one of ${choices}` : ""}.`,
  );
}

function tickerColumnAt(table: Table, column: number, unconfirmed: boolean): TickerColumn {
  const [first, second] = valuesOf(table, column);
  return { column, sparse: unconfirmed || (first !== "" && second === ""), unconfirmed };
}

/** The column that a flag or its own header declares to hold tickers. */
export function namedTickerColumn(table: Table, options: ReadOptions): TickerColumn | undefined {
  if (options.tickerColumn !== undefined) {
    const column = columnNamed(options.tickerColumn, table.header.length ? table.header : table.rows.slice(0, 1));
    if (column < 0) throw noSuchColumn("tickerColumn", options.tickerColumn, table.header);
    return tickerColumnAt(table, column, false);
  }
  // A title or a note may start with "Name" too, so a header counts only beside the date's.
  const dated = table.header.filter((row) => roleOf(cellAt(row, table.dateColumn)) === "date");
  const rows = dated.length ? dated.slice(0, 1) : table.header.slice(0, 1);
  const named = table.columns.flatMap(({ index, kind }) => {
    if (index === table.dateColumn || (kind !== "text" && table.columns.length > WIDEST_LONG_TABLE)) return [];
    const name = rows.map((row) => cellAt(row, index)).find((cell) => roleOf(cell) === "ticker");
    const values = valuesOf(table, index).filter(Boolean);
    if (name === undefined || values.length === 0) return [];
    const certain = kind === "text" || (name.length > 4 && rankOf(name) < rankOf("instrument"));
    const codes = values.every((value) => !/^-?\d*[.,]\d+$/.test(value)) && !numbersRows(table, index, name);
    return certain || codes ? [{ index, rank: rankOf(name) }] : [];
  });
  const best = named.sort((a, b) => a.rank - b.rank)[0];
  return best && tickerColumnAt(table, best.index, false);
}

/** Codes repeat, or share their dates with other codes. Numbers that do neither count rows or are prices. */
function numbersRows(table: Table, column: number, name: string): boolean {
  const distinct = (at: number): boolean => new Set(valuesOf(table, at)).size === table.rows.length;
  if (table.rows.length < 2 || table.dateColumn < 0 || !distinct(column)) return false;
  return rankOf(name) >= rankOf("id")
    ? isCounter(table, column) || distinct(table.dateColumn)
    : distinct(table.dateColumn);
}

/** A column of text or codes under no known header that tells apart the rows of one date, or that has not yet changed. */
export function unnamedTickerColumn(table: Table): TickerColumn | undefined {
  const dates = valuesOf(table, table.dateColumn);
  const datesRepeat = new Set(dates).size < DISTINCT.dates * dates.length;
  const candidates = table.columns.filter(({ index, kind }) => {
    // Codes such as 600519 stand before the dates.
    const codes =
      kind === "number" &&
      index < table.dateColumn &&
      valuesOf(table, index).every((value) => /^\d{4,12}$/.test(value));
    if ((kind !== "text" && !codes) || index === table.dateColumn || (codes && isCounter(table, index) && !datesRepeat))
      return false;
    const role = roleOf(cellAt(table.header[0], index));
    if (role && role !== "value" && role !== "counter") return false;
    const values = valuesOf(table, index);
    if (values.every((value) => isUnit(value) || VENUES.test(value) || /^\d\d?:\d\d/.test(value))) return false;
    if (datesRepeat)
      return new Set(values.map((value, at) => `${value} ${dates[at]}`)).size > DISTINCT.withTicker * dates.length;
    const changes = values.filter((value, at) => at > 0 && value !== "" && value !== values[at - 1]).length;
    return looksLikeTicker(values[0]) && changes <= (new Set(dates).size < dates.length ? 1 : 0);
  });
  const best = candidates.find(({ index }) => looksLikeTicker(cellAt(table.rows[0], index))) ?? candidates[0];
  if (!best) return undefined;
  const rowLabels = cellAt(table.header[0], best.index) === "" && looksLikeTicker(cellAt(table.rows[0], best.index));
  return tickerColumnAt(table, best.index, !datesRepeat && !rowLabels);
}

/** The ticker of a file that holds one stock, and where it was found. */
export function soleTicker(above: readonly Row[], naming: Naming): { ticker: string; origin: string } | undefined {
  const titles = above.map((row) => row.cells.filter(Boolean)).filter((cells) => cells.length <= 2);
  const fromTitle = (ticker: string): { ticker: string; origin: string } => ({ ticker, origin: "the title" });
  for (const cells of titles) {
    const [label, ticker] = cells.length === 2 ? cells : cells[0].split(/[:=：] */);
    const telling = roleOf(label) === "ticker" && rankOf(label) <= rankOf("instrument");
    if (telling && ticker && looksLikeTicker(ticker)) return fromTitle(ticker);
  }
  const named = naming.sources
    .map(([name, origin]) => ({ ticker: tickerInName(name) ?? "", origin }))
    .find(({ ticker }) => ticker);
  const alone = titles.filter((cells) => cells.length === 1).map(([cell]) => cell.replace(/ - .*/, ""));
  // A lone code is believed if it has an exchange suffix, or if the file's name offers nothing like a ticker.
  const code = alone.find(
    (cell) =>
      looksLikeTicker(cell) &&
      /^\.?[A-Z\d]{1,6}(?:\.[A-Z]{1,3})?$|^[A-Z]{2}\w{9}\d$/.test(cell) &&
      /[A-Z]/.test(cell) &&
      !isUnit(cell) &&
      !roleOf(cell) &&
      (cell.includes(".") || !named),
  );
  if (code) return fromTitle(code);
  return named ?? (naming.stem ? { ticker: naming.stem, origin: "the file's name" } : undefined);
}
