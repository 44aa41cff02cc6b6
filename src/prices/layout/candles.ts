import { ORDERS, parseDate, parseNumericDate } from "../cells/dates.js";
import { parseNumber, provenMark } from "../cells/numbers.js";
import { type Table, valuesOf } from "./columns.js";

/** Open, high, low and close, recognised by their numbers where the header is absent or in an unknown language. */
export interface Candles {
  /** Undefined where the numbers do not tell which of the columns is the price to use. */
  close?: number;
}

const MOST_COLUMNS = 16;
const LEAST_ROWS_TO_PICK = 8;

/** The numbers in some columns of the sample, NaN for other cells. */
export function numbersIn(table: Table, columns: readonly number[]): number[][] {
  const cells = columns.map((column) => valuesOf(table, column));
  const mark = provenMark(cells.flat().find(provenMark) ?? "") ?? ".";
  return cells.map((values) => values.map((cell) => parseNumber(cell, mark)));
}

/**
 * Looks for two columns that always stay between a third and a fourth, and change places at least `leastSwaps` times
 * or touch the bounds. Four stocks hardly ever do that.
 */
export function findCandles(table: Table, columns: readonly number[], leastSwaps: number): Candles | undefined {
  if (columns.length < 4 || columns.length > MOST_COLUMNS) return undefined;
  const series = numbersIn(table, columns);
  for (const high of series) {
    for (const low of series) {
      const rows = [...high.keys()].filter((t) => high[t] > 0 && low[t] > 0);
      const narrow = rows.filter((t) => high[t] > low[t] && high[t] < 1.25 * low[t]);
      if (2 * narrow.length <= rows.length) continue;
      const within = (values: number[]): boolean =>
        rows.filter((t) => values[t] >= low[t] && values[t] <= high[t]).length >= 0.95 * rows.length;
      const inner = series.filter((values) => values !== high && values !== low && within(values));
      if (inner.length < 2) continue;
      const [a, b] = [inner[0], inner.find((values) => rows.some((t) => values[t] !== inner[0][t])) ?? inner[1]];
      const swaps = rows.filter((t, at) => at > 0 && a[t] > b[t] !== a[rows[at - 1]] > b[rows[at - 1]]);
      if (swaps.length < leastSwaps) continue;
      const close = inner.length === 2 && rows.length >= LEAST_ROWS_TO_PICK ? closeAmong(table, a, b) : undefined;
      const rival = close && series.some((values) => ![high, low, a, b].includes(values) && tracks(values, close));
      return { close: close && !rival ? columns[series.indexOf(close)] : undefined };
    }
  }
  return undefined;
}

/** A day opens near the close before it. */
function closeAmong(table: Table, a: number[], b: number[]): number[] | undefined {
  const dates = valuesOf(table, table.dateColumn).map((cell) => parseDate(cell) ?? parseNumericDate(cell));
  const order = ORDERS.findLast((candidate) => dates.every((date) => date?.[candidate]));
  if (!order) return undefined;
  const days = dates.map((date) => date?.[order] ?? 0);
  const rising = days.filter((day, t) => day > days[t - 1]).length;
  const falling = days.filter((day, t) => day < days[t - 1]).length;
  if (Math.max(rising, falling) < 0.8 * days.length) return undefined;
  const before = rising > falling ? -1 : 1;
  const overnight = (open: number[], close: number[]): number =>
    open.reduce((sum, price, t) => sum + (Math.abs(price - close[t + before]) || 0), 0);
  if (overnight(a, b) < 0.6 * overnight(b, a)) return b;
  return overnight(b, a) < 0.6 * overnight(a, b) ? a : undefined;
}

/** Whether `values` move as `close` does, as an adjusted close would. */
function tracks(values: number[], close: number[]): boolean {
  const alike = close.filter((price, t) => Math.abs(values[t] / values[t - 1] - price / close[t - 1]) < 0.001);
  return 2 * alike.length > close.length;
}
