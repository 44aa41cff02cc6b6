import { parseDate, parseNumericDate } from "../cells/dates.js";
import { roleOf } from "../cells/header-names.js";
import { parseNumber, provenMark } from "../cells/numbers.js";
import { ORDERS } from "../types.js";
import { type Table, valuesOf } from "./columns.js";

/** Open, high, low and close, recognised by their numbers where the header is absent or in an unknown language. */
export interface Candles {
  /** Undefined where the numbers do not tell which of the columns is the price to use. */
  close?: number;
}

/** One stock's fields are no more than this, and every pair of columns is tried. */
const MOST_COLUMNS = 16;
/** Fewer rows cannot tell the open from the close. */
const LEAST_ROWS_TO_PICK = 8;
/** On most days the high is below `highOverLow` times the low, and the range is within `moves` of the day's moves. */
const USUAL_RANGE = { highOverLow: 1.25, moves: 6 };
/** A few bad opens or closes may lie outside their day's low and high. */
const LEAST_SHARE_IN_RANGE = 0.95;
/** A volume is mostly at least `least`, and changes by a log move above `move` from day to day. */
const VOLUME = { least: 1000, move: 0.12 };
/** Splits and dividends rarely leave an adjusted close below the close divided by this. */
const LARGEST_ADJUSTMENT = 100;
/** With fewer of the rows in order than this, the row before is not the day before. */
const LEAST_SHARE_SORTED = 0.8;
/** One reading wins if its overnight gaps are at most this share of the other's. */
const CLEARLY_SMALLER = 0.6;
/** Two daily returns that differ by less than this are the same but for rounding. */
const SAME_RETURN = 0.001;

export function isCandleField(name: string): boolean {
  const role = roleOf(name);
  return role === "open" || role === "high" || role === "low" || role === "volume";
}

/** The numbers in some columns of the sample, NaN for other cells. */
export function numbersIn(table: Table, columns: readonly number[]): number[][] {
  const cells = columns.map((column) => valuesOf(table, column));
  const mark = provenMark(cells.flat().find(provenMark) ?? "") ?? ".";
  return cells.map((values) => values.map((cell) => parseNumber(cell, mark)));
}

/**
 * Looks for two columns that change places at least `leastSwaps` times, and stay between a third and a fourth that
 * are only a few days' moves apart. Four stocks hardly ever do that.
 */
export function findCandles(table: Table, columns: readonly number[], leastSwaps: number): Candles | undefined {
  if (columns.length < 4 || columns.length > MOST_COLUMNS) return undefined;
  const series = numbersIn(table, columns);
  for (const high of series) {
    for (const low of series) {
      const rows = [...high.keys()].filter((t) => high[t] > 0 && low[t] > 0);
      const narrow = rows.filter((t) => high[t] > low[t] && high[t] < USUAL_RANGE.highOverLow * low[t]);
      if (2 * narrow.length <= rows.length) continue;
      const within = (values: number[]): boolean =>
        rows.filter((t) => values[t] >= low[t] && values[t] <= high[t]).length >= LEAST_SHARE_IN_RANGE * rows.length;
      const inner = series.filter((values) => values !== high && values !== low && within(values));
      if (inner.length < 2) continue;
      const [a, b] = [inner[0], inner.find((values) => rows.some((t) => values[t] !== inner[0][t])) ?? inner[1]];
      const swaps = rows.filter((t, at) => at > 0 && a[t] > b[t] !== a[rows[at - 1]] > b[rows[at - 1]]);
      const tight = rows.filter((t) => high[t] - low[t] < USUAL_RANGE.moves * Math.abs(a[t] - a[t - 1]));
      if (swaps.length < leastSwaps || (rows.length >= LEAST_ROWS_TO_PICK && 2 * tight.length < rows.length)) continue;
      // With no header to say otherwise, the usual order is open, high, low, close.
      const inOrder =
        table.header.every(({ cells }) => !cells[columns[series.indexOf(b)]]) &&
        [a, high, low, b].every((values, at) => values === series[series.indexOf(a) + at]);
      const byNumbers = inner.length === 2 && rows.length >= LEAST_ROWS_TO_PICK ? closeAmong(table, a, b) : undefined;
      const close = byNumbers ?? (inOrder ? b : undefined);
      const rival = close && series.some((values) => ![high, low, a, b].includes(values) && tracks(values, close));
      return { close: close && !rival ? columns[series.indexOf(close)] : undefined };
    }
  }
  return undefined;
}

/** The column headed c, if it lies between those headed l and h. All three are tickers too. */
export function findInitialledClose(
  table: Table,
  columns: readonly number[],
  names: readonly string[],
): number | undefined {
  const found = [..."lch"].flatMap(
    (initial) => columns[names.findIndex((name) => name.toLowerCase() === initial)] ?? [],
  );
  if (columns.length > MOST_COLUMNS || found.length < 3) return undefined;
  const [lows, closes, highs] = numbersIn(table, found);
  const within = closes.filter(
    (price, t) => price >= lows[t] && price <= highs[t] && highs[t] < USUAL_RANGE.highOverLow * lows[t],
  );
  return 2 * within.length > closes.length ? found[1] : undefined;
}

/** Whether a column has large whole numbers that typically change by more than any price does. */
export function isVolume(table: Table, column: number): boolean {
  const [values] = numbersIn(table, [column]);
  if (values.length < 4 || !values.every(Number.isInteger)) return false;
  const jumps = values.filter(
    (value, t) => value >= VOLUME.least && Math.abs(Math.log(value / values[t - 1])) > VOLUME.move,
  );
  return 2 * jumps.length > values.length;
}

/** A column of unknown name that may be `close` adjusted: a little or a lot lower, and moving with it. */
export function findAdjusted(table: Table, close: number, unknown: readonly number[]): number | undefined {
  if (unknown.length === 0 || unknown.length > MOST_COLUMNS) return undefined;
  const [closes, ...others] = numbersIn(table, [close, ...unknown]);
  const lower = (values: number[]): boolean =>
    values.every((value, t) => !(value >= closes[t] || value < closes[t] / LARGEST_ADJUSTMENT));
  return unknown[others.findIndex((values) => lower(values) && tracks(values, closes))];
}

/** A day opens near the close before it. */
function closeAmong(table: Table, a: number[], b: number[]): number[] | undefined {
  const dates = valuesOf(table, table.dateColumn).map((cell) => parseDate(cell) ?? parseNumericDate(cell));
  const order = ORDERS.findLast((candidate) => dates.every((date) => date?.[candidate]));
  if (!order) return undefined;
  const days = dates.map((date) => date?.[order] ?? 0);
  const rising = days.filter((day, t) => day > days[t - 1]).length;
  const falling = days.filter((day, t) => day < days[t - 1]).length;
  if (Math.max(rising, falling) < LEAST_SHARE_SORTED * days.length) return undefined;
  const before = rising > falling ? -1 : 1;
  const overnight = (open: number[], close: number[]): number =>
    open.reduce((sum, price, t) => sum + (Math.abs(price - close[t + before]) || 0), 0);
  if (overnight(a, b) < CLEARLY_SMALLER * overnight(b, a)) return b;
  return overnight(b, a) < CLEARLY_SMALLER * overnight(a, b) ? a : undefined;
}

/** Whether `values` move as `close` does, as an adjusted close would. */
function tracks(values: number[], close: number[]): boolean {
  const alike = close.filter((price, t) => Math.abs(values[t] / values[t - 1] - price / close[t - 1]) < SAME_RETURN);
  return 2 * alike.length > close.length;
}
