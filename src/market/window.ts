import { addMonths, countUpTo, dayNumber, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { counted } from "../core/text.js";
import { calendarOf, tradingCalendar } from "../prices/calendar.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { parseLookback } from "./lookback.js";
import type { WindowOptions } from "./options.js";
import { spacingOf } from "./spacing.js";

/** The trading days that a result rests on. `from` and `to` are the first and last of them. */
export interface Window {
  from: IsoDate;
  to: IsoDate;
  days: number;
  periodsPerYear: number;
}

export interface ResolvedWindow {
  window: Window;
  /** The window's days, as indices into the table's dates. */
  columns: number[];
  notices: Notice[];
}

/** Three returns are the fewest from which a correlation can be anything but ±1. */
export const LEAST_DAYS = 4;

/** The trading days up to `to`, as indices into the table's dates, decided without looking further. */
export function calendarUpTo(table: PriceTable, to: IsoDate | undefined): number[] {
  return tradingCalendar(table, to ? countUpTo(table.dates, to) : table.dates.length);
}

export function resolveWindow(table: PriceTable, options: WindowOptions): ResolvedWindow {
  const { open: calendar, filled } = calendarOf(
    table,
    options.to ? countUpTo(table.dates, options.to) : table.dates.length,
  );
  const to = options.to ?? table.dates[calendar.at(-1) ?? 0];
  const lookback = options.lookback && to ? parseLookback(options.lookback) : undefined;
  const from = lookback?.unit === "months" ? addMonths(to, -lookback.count) : options.from;
  const columns =
    lookback?.unit === "days"
      ? calendar.slice(-lookback.count)
      : calendar.filter((column) => !from || table.dates[column] >= from);
  if (columns.length < LEAST_DAYS) {
    throw new InputError(
      `The window from ${from ?? "the start"} to ${to ?? "the end"} holds ${counted(columns.length, "trading day")}, and correlations need at least ${LEAST_DAYS}.`,
      `The prices run from ${table.dates[0]} to ${table.dates.at(-1)}: widen the window with [[from]] and [[to]], or import more.`,
      "too-few-prices",
    );
  }
  const dates = columns.map((column) => table.dates[column]);
  const { window, notices } = windowOf(dates);
  notices.push(...filledNotices(filled.filter((column) => column > columns[0]).map((column) => table.dates[column])));
  const slack = 7 + 366 / window.periodsPerYear;
  const startsLate = from
    ? dayNumber(window.from) - dayNumber(from) > slack
    : lookback !== undefined && dates.length < lookback.count;
  const endsEarly = dayNumber(to) - dayNumber(window.to) > slack;
  const shortfall = notice(
    "partial-window",
    `The prices cover only ${window.from} to ${window.to} of the window that was asked for.`,
    { dates: [window.from, window.to] },
  );
  return { window, columns, notices: startsLate || endsEarly ? [shortfall, ...notices] : notices };
}

function filledNotices(dates: IsoDate[]): Notice[] {
  if (dates.length === 0) return [];
  const text = `The window leaves out ${counted(dates.length, "date")} on which the prices are only carried forward, as on weekends and holidays.`;
  return [notice("filled-days", text, { severity: "info", dates })];
}

export function windowOf(dates: readonly IsoDate[]): Omit<ResolvedWindow, "columns"> {
  const { periodsPerYear, notices } = spacingOf(dates);
  return { window: { from: dates[0], to: dates[dates.length - 1], days: dates.length, periodsPerYear }, notices };
}

/** A stock's prices on `columns`, with NaN for any that is missing or not positive. */
export function usablePrices(
  table: PriceTable,
  stock: number,
  columns: readonly number[],
  out: Float64Array = new Float64Array(columns.length),
): Float64Array {
  const series = seriesOf(table, stock);
  for (let t = 0; t < columns.length; t++) out[t] = series[columns[t]] > 0 ? series[columns[t]] : Number.NaN;
  return out;
}
