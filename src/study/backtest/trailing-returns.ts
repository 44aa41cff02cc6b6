import { addMonths, countUpTo, type IsoDate } from "../../core/dates.js";
import type { EquityPoint } from "./metrics.js";

export interface TrailingReturn {
  years: number;
  /** A year, compounded. Null, as `from` is, where the curve does not span so many years up to `to`. */
  return: number | null;
  /** The last close on or before the day that is `years` before `to`. */
  from: IsoDate | null;
  to: IsoDate;
}

const SPANS = [1, 3, 5];

/**
 * The returns a year over the last 1, 3 and 5 years. Give `to` for a curve, such as a benchmark's, that may end sooner
 * than those beside it.
 * @example trailingReturns(backtest.equity)[1] // { years: 3, return: 0.081, from: "2021-12-31", to: "2024-12-31" }
 */
export function trailingReturns(
  equity: readonly EquityPoint[],
  to: IsoDate = equity[equity.length - 1].date,
): TrailingReturn[] {
  const dates = equity.map(({ date }) => date);
  const last = equity[equity.length - 1];
  return SPANS.map((years) => {
    const start = countUpTo(dates, addMonths(to, -12 * years)) - 1;
    if (start < 0 || last.date !== to) return { years, return: null, from: null, to };
    // As everywhere, the first return runs from the starting capital.
    const growth = last.value / (start === 0 ? 1 : equity[start].value);
    return { years, return: growth ** (1 / years) - 1, from: dates[start], to };
  });
}
