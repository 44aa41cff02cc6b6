import { countUpTo, dayNumber, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { counted } from "../core/text.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { LEAST_DAYS, type Window } from "./window.js";

interface Interval {
  help: string;
  /** How to group dates into periods. Without it, each date of the calendar is one. */
  periods?: { aYear: number; of(date: IsoDate): number | string };
}

/** Day 0 was a Thursday, and weeks run from Monday to Sunday. */
const DAYS_FROM_MONDAY = 3;

export const INTERVALS: Record<"daily" | "weekly" | "monthly", Interval> = {
  daily: { help: "from each date to the next" },
  weekly: {
    help: "between each week's last prices, for markets that close at different hours or keep different holidays",
    periods: { aYear: 52, of: (date: IsoDate): number => Math.floor((dayNumber(date) + DAYS_FROM_MONDAY) / 7) },
  },
  monthly: {
    help: "between each month's last prices",
    periods: { aYear: 12, of: (date: IsoDate): string => date.slice(0, 7) },
  },
};

/** A window cut into periods. */
export interface Periods {
  count: number;
  aYear: number;
  /** A stock's last price in each, or NaN. */
  lastPrices(stock: number): Float64Array;
}

/** The periods of a window, or undefined if the interval is daily. A price counts even on another market's holiday. */
export function periodsOf(table: PriceTable, window: Window, interval: keyof typeof INTERVALS): Periods | undefined {
  const { periods } = INTERVALS[interval];
  if (!periods) return undefined;
  const first = table.dates.indexOf(window.from);
  const keys = table.dates.slice(first, countUpTo(table.dates, window.to)).map(periods.of);
  const numbers = new Map([...new Set(keys)].map((key, period) => [key, period]));
  const periodOf = keys.map((key) => numbers.get(key) as number);
  if (numbers.size < LEAST_DAYS) {
    throw new InputError(
      `With [[interval=${interval}]], the window from ${window.from} to ${window.to} holds ${counted(numbers.size, "period")}, and correlations need at least ${LEAST_DAYS}.`,
      "Choose a longer window, or a shorter interval.",
      "too-few-prices",
    );
  }
  return {
    count: numbers.size,
    aYear: Math.min(periods.aYear, window.periodsPerYear),
    lastPrices(stock: number): Float64Array {
      const series = seriesOf(table, stock);
      const prices = new Float64Array(numbers.size).fill(Number.NaN);
      for (let t = 0; t < periodOf.length; t++) if (series[first + t] > 0) prices[periodOf[t]] = series[first + t];
      return prices;
    },
  };
}
