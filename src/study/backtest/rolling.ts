import type { IsoDate } from "../../core/dates.js";
import { betaOf, type Conventions, type EquityPoint, pairReturns, periodReturns, sharpeOf } from "./metrics.js";
import { type BenchmarkPerformance, benchmarkOn } from "./performance.js";

/** A figure of the window that ends on `date`, or null where it is undefined there. */
export interface RollingPoint {
  date: IsoDate;
  value: number | null;
}

/** `figure` of each run of `window` returns, by their indices. Return t ends on `ends[t]`. */
function roll(
  ends: readonly IsoDate[],
  window: number,
  figure: (from: number, to: number) => number | null,
): RollingPoint[] {
  return ends.slice(window - 1).map((date, from) => ({ date, value: figure(from, from + window) }));
}

/**
 * The Sharpe ratio of the last `window` returns, on each date that has so many behind it. The default is a year's.
 * @example rollingSharpe(study.equity, { periodsPerYear: study.periodsPerYear, riskFree: study.options.riskFree })
 */
export function rollingSharpe(
  equity: readonly EquityPoint[],
  conventions: Conventions,
  window: number = Math.round(conventions.periodsPerYear),
): RollingPoint[] {
  const returns = periodReturns(equity.map(({ value }) => value));
  const ends = equity.slice(1).map(({ date }) => date);
  return roll(ends, window, (from, to) => sharpeOf(returns.slice(from, to), conventions));
}

/**
 * The beta of the last `window` returns, which run between the dates on which the benchmark has a price.
 * @example rollingBeta(study.equity, study.benchmark, 252)
 */
export function rollingBeta(
  equity: readonly EquityPoint[],
  benchmark: Pick<BenchmarkPerformance, "equity" | "carried">,
  window: number,
): RollingPoint[] {
  const dates = equity.map(({ date }) => date);
  const values = equity.map(({ value }) => value);
  const { days, own, market } = pairReturns(values, benchmarkOn(dates, benchmark));
  const ends = days.slice(1).map((day) => dates[day]);
  return roll(ends, window, (from, to) => betaOf(own.slice(from, to), market.slice(from, to)));
}
