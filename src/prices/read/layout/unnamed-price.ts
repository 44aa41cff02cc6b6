import { type Notice, notice } from "../../../core/notices.js";
import { listed } from "../../../core/text.js";
import { looksLikeTicker, roleOf } from "../cells/header-names.js";
import { notPrices, quoted, unreadable } from "../refusal.js";
import { findCandles, findInitialledClose, isCandleField, isVolume } from "./candles.js";
import { isCounter, labelOf, type Table, valuesOf } from "./columns.js";
import type { TickerColumn } from "./plan.js";
import { cellAt, type Row } from "./sample.js";
import { unnamedTickerColumn } from "./tickers.js";

const NAME_THE_PRICE = "Name the column of prices with [[priceColumn]].";
/** Columns named like stocks pass for an open and a close only if they change places this often. */
const LEAST_SWAPS = { times: 6, onceInRows: 5 };

/** Open, high, low and close, with a volume, an adjusted close and two more. */
const MOST_CANDLE_FIELDS = 8;

/** "AAA", "aaa" and "Stock 1" are more likely to name stocks than fields. */
function namesStock(name: string): boolean {
  return looksLikeTicker(name) || /^[a-z.-]{1,5}$|[ _]?\d$|[ _][A-Z]$/.test(name);
}

/**
 * The one column of prices in a table whose header, if it has one, names no price in a known language. Undefined where
 * the columns may as well be stocks.
 */
export function guessPriceColumn(
  table: Table,
  columns: number[],
  row: Row | undefined,
  named: TickerColumn | undefined,
  notices: Notice[],
): number | undefined {
  const guess = named ?? unnamedTickerColumn(table);
  const numeric = columns.filter(
    (column) => table.columns[column].kind === "number" && (guess?.unconfirmed || column !== guess?.column),
  );
  const names = numeric.map((column) => cellAt(row, column));
  const stockLike = names.every(namesStock);
  const line = (row ?? table.rows[0]).line;
  const taken = (column: number, how: string): number => {
    const text = `${quoted(labelOf(row, column))} was taken as the ${how}. If it is not, use [[priceColumn]].`;
    notices.push(notice("price-column-guessed", text));
    return column;
  };
  refuseReturns(names);
  const initialled = findInitialledClose(table, numeric, names);
  if (initialled !== undefined) return initialled;

  // Stocks that are rebased to 1 or 100 start out as close together as one stock's open, high, low and close.
  const rebased = numeric.every((column) => /^10*(?:[.,]0*)?$/.test(cellAt(table.rows[0], column)));
  const leastSwaps = stockLike ? Math.max(LEAST_SWAPS.times, table.rows.length / LEAST_SWAPS.onceInRows) : 0;
  const candles = rebased ? undefined : findCandles(table, numeric, leastSwaps);
  if (candles?.close !== undefined) return taken(candles.close, "close");
  if (candles) {
    const cause =
      "its columns look like one stock's open, high, low and close, but no known header says which is which";
    throw unreadable(cause, NAME_THE_PRICE, line);
  }
  const roles = names.map(roleOf);
  if (roles.includes("high") && roles.includes("low") && 2 * roles.filter(Boolean).length > names.length) {
    throw unreadable("it has a high and a low, but no closing price", NAME_THE_PRICE, line);
  }

  const volumes = stockLike
    ? []
    : numeric.filter((column, at) => roles[at] === "volume" || (row && numeric.length > 1 && isVolume(table, column)));
  const counts = (column: number): boolean => numeric.length > 1 && !cellAt(row, column) && isCounter(table, column);
  const values = numeric.filter(
    (column, at) => !roles[at] && !volumes.includes(column) && !counts(column) && column !== guess?.column,
  );
  const tickers = guess?.unconfirmed && (stockLike || values.length !== 1) ? undefined : guess;
  const amongFields = names.filter(isCandleField).length > 1 || (values.length === 1 && volumes.length > 0);
  const oneStock = amongFields && !stockLike && !values.some((column) => looksLikeTicker(cellAt(row, column)));
  if (row && !tickers && !oneStock) {
    const text =
      "Its columns were read as stocks, but lie as one stock's open, high, low and close do. If they are, name the close with [[priceColumn]].";
    if (stockLike && !rebased && numeric.length <= MOST_CANDLE_FIELDS && findCandles(table, numeric, 0))
      notices.push(notice("may-be-fields", text));
    return undefined;
  }

  if (values.length === 1 && !row) return values[0];
  if (values.length === 1 && !(tickers && isRegister(table, tickers))) return taken(values[0], "price");
  if (values.length > 1 && oneStock) {
    throw unreadable(
      `cannot tell which of ${listed(values.map((column) => quoted(labelOf(row, column))))} is the price`,
      NAME_THE_PRICE,
      line,
    );
  }
  throw noPriceColumn(table, columns, row);
}

export function noPriceColumn(table: Table, columns: number[], row: Row | undefined): Error {
  const numeric = columns.filter((column) => table.columns[column].kind === "number");
  if (!row && numeric.length > 1) {
    return unreadable(
      "it has several columns of numbers and no header",
      "Add a header with their names, or give the number of the price's column with [[priceColumn]].",
      table.rows[0].line,
    );
  }
  const among = numeric.length ? ` among ${listed(numeric.map((column) => quoted(labelOf(row, column))))}` : "";
  return notPrices(`it has no column of prices${among}`, NAME_THE_PRICE);
}

/** Whether each stock has one row with a date of its own, as in a list of members or purchases. */
function isRegister(table: Table, { column }: TickerColumn): boolean {
  const [tickers, dates] = [column, table.dateColumn].map((at) => new Set(valuesOf(table, at)).size);
  return tickers === table.rows.length && dates > 1;
}

/** RET among other tickers is a stock. */
function refuseReturns(names: string[]): void {
  const returns = names.find((name) => roleOf(name) === "return" || roleOf(name) === "totalReturn");
  const amongStocks = names.length > 1 && names.every((name) => /^[A-Z]{1,4}$/.test(name));
  if (returns && !amongStocks && 2 * names.filter(roleOf).length >= names.length) {
    throw notPrices(`it has returns (${quoted(returns)}) and no prices`, "Read it with [[returns=true]].");
  }
}
