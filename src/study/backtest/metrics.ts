import {
  mean,
  quantileSorted,
  rootMeanSquare,
  sampleCovariance,
  sampleStandardDeviation,
  sampleVariance,
  sum,
} from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import { finiteOrNull } from "../../core/plain.js";

/** Against the benchmark; null without one. */
export interface RelativeMetrics {
  alpha: number | null;
  beta: number | null;
  /** The standard deviation of the returns less the benchmark's, a year. */
  trackingError: number | null;
  /** Their mean a year, over the tracking error. */
  informationRatio: number | null;
  /** The return a year over the periods in which the benchmark rose, or fell, as a share of the benchmark's. */
  upCapture: number | null;
  downCapture: number | null;
}

/** As empyrical defines them, on simple returns, as fractions. Null where undefined. */
export interface Metrics extends RelativeMetrics {
  totalReturn: number | null;
  cagr: number | null;
  volatility: number | null;
  sharpe: number | null;
  sortino: number | null;
  /** 0 or negative. */
  maxDrawdown: number | null;
  calmar: number | null;
  /** The 5th percentile of one period's return, and the mean of the returns up to it. */
  var95: number | null;
  cvar95: number | null;
  /** Half of the value traded a year, as a share of the portfolio, without the first purchase. */
  turnover: number | null;
}

export interface EquityPoint {
  date: IsoDate;
  /** Of a starting capital of 1. */
  value: number;
}

export interface PeriodReturn {
  /** "2024" or "2024-03". */
  period: string;
  return: number;
  /** The closes between which it is measured. */
  from: IsoDate;
  to: IsoDate;
  /** Those are not the last closes of the period before and of this one, so it is not the whole period's return. */
  partial: boolean;
}

export interface Conventions {
  periodsPerYear: number;
  /** A yearly rate. */
  riskFree: number;
}

/** The return of each period. The first runs from the starting capital of 1, so it bears the cost of buying. */
export function periodReturns(equity: readonly number[]): number[] {
  return equity.slice(1).map((value, t) => value / (t === 0 ? 1 : equity[t]) - 1);
}

export function excessReturns(returns: readonly number[], { periodsPerYear, riskFree }: Conventions): number[] {
  const rate = (1 + riskFree) ** (1 / periodsPerYear) - 1;
  return returns.map((value) => value - rate);
}

/** Each value's fall from the highest before it. The starting capital is the first peak. */
export function drawdowns(equity: readonly number[]): number[] {
  let peak = 1;
  return equity.map((value) => {
    peak = Math.max(peak, value);
    return value / peak - 1;
  });
}

/** NaN where `returns` are constant but for the rounding of prices, so that no ratio is built on that rounding. */
export function realDeviation(returns: number[]): number {
  if (returns.length < 2) return Number.NaN;
  const deviation = sampleStandardDeviation(returns);
  return deviation > 1e-12 + Math.abs(mean(returns)) / 100 ? deviation : Number.NaN;
}

/** A year. Null where the returns do not vary. */
export function sharpeOf(returns: number[], conventions: Conventions): number | null {
  const excess = mean(excessReturns(returns, conventions));
  return finiteOrNull((excess / realDeviation(returns)) * Math.sqrt(conventions.periodsPerYear));
}

/** Of an equity curve with two points or more. `traded` is the sum of each later trade's share of the portfolio. */
export function measure(
  equity: readonly number[],
  traded: number,
  conventions: Conventions,
  benchmark?: readonly number[],
): Metrics {
  const { periodsPerYear } = conventions;
  const returns = periodReturns(equity);
  const excess = excessReturns(returns, conventions);
  const years = returns.length / periodsPerYear;
  const yearly = Math.sqrt(periodsPerYear);
  const growth = equity[equity.length - 1];
  const cagr = growth ** (1 / years) - 1;
  const maxDrawdown = drawdowns(equity).reduce((worst, fall) => Math.min(worst, fall), 0);
  // Judged without the cost of buying, which alone would lend constant returns a tiny deviation and a huge ratio.
  const varies = realDeviation(returns.with(0, equity[1] / equity[0] - 1)) > 0;
  const downside = varies ? rootMeanSquare(excess.map((value) => Math.min(value, 0))) : 0;
  const ascending = returns.toSorted((a, b) => a - b);
  const { alpha, beta, ...relative } = benchmark ? relativeMetrics(equity, benchmark, conventions) : NO_BENCHMARK;
  return {
    totalReturn: growth - 1,
    cagr: finiteOrNull(cagr),
    volatility: returns.length > 1 ? sampleStandardDeviation(returns) * yearly : null,
    sharpe: varies ? sharpeOf(returns, conventions) : null,
    sortino: downside > 1e-12 ? (mean(excess) / downside) * yearly : null,
    maxDrawdown,
    calmar: maxDrawdown < -1e-12 ? finiteOrNull(cagr / -maxDrawdown) : null,
    var95: quantileSorted(ascending, 0.05),
    cvar95: mean(ascending.slice(0, Math.floor((ascending.length - 1) * 0.05) + 1)),
    ...{ alpha, beta, turnover: traded / 2 / years },
    ...relative,
  };
}

export const NO_BENCHMARK: RelativeMetrics = {
  ...{ alpha: null, beta: null, trackingError: null, informationRatio: null },
  ...{ upCapture: null, downCapture: null },
};

/** A run's returns and a benchmark's, between the `days` on which both have a value. */
export interface PairedReturns {
  days: number[];
  own: number[];
  market: number[];
}

/** `benchmark` has a price for each equity value, or NaN. The first return runs from `start`. */
export function pairReturns(equity: readonly number[], benchmark: readonly number[], start: number = 1): PairedReturns {
  const days = [...equity.keys()].filter((t) => benchmark[t] > 0);
  const between = (value: (t: number) => number): number[] =>
    days.slice(1).map((t, index) => value(t) / value(days[index]) - 1);
  return { days, own: between((t) => (t === 0 ? start : equity[t])), market: between((t) => benchmark[t]) };
}

/** A return spans more than a period where the benchmark was shut, so there are fewer of them in a year. */
export function conventionsOn(days: readonly number[], conventions: Conventions): Conventions {
  const periodsPerYear = (conventions.periodsPerYear * (days.length - 1)) / (days[days.length - 1] - days[0]);
  return { ...conventions, periodsPerYear };
}

/** Null where the market's returns do not vary. */
export function betaOf(own: number[], market: number[]): number | null {
  return Number.isNaN(realDeviation(market)) ? null : sampleCovariance(own, market) / sampleVariance(market);
}

/** `benchmark` has a price for each equity value, or NaN. */
export function relativeMetrics(
  equity: readonly number[],
  benchmark: readonly number[],
  conventions: Conventions,
): RelativeMetrics {
  const { days, own, market } = pairReturns(equity, benchmark);
  if (days.length < 3) return NO_BENCHMARK;
  const sparser = conventionsOn(days, conventions);
  const { periodsPerYear } = sparser;
  const beta = betaOf(own, market);
  const [ownExcess, marketExcess] = [own, market].map((returns) => mean(excessReturns(returns, sparser)));
  const lessMarket = (returns: number[]): number[] => returns.map((value, t) => value - market[t]);
  const active = lessMarket(own);
  const trackingError = sampleStandardDeviation(active) * Math.sqrt(periodsPerYear);
  // As for the Sharpe ratio, the cost of buying alone is no deviation from the benchmark.
  const departs = realDeviation(lessMarket(pairReturns(equity, benchmark, equity[0]).own)) > 0;
  const capture = (sign: number): number | null => {
    const yearly = (returns: number[]): number => {
      const logs = returns.filter((_, t) => Math.sign(market[t]) === sign).map(Math.log1p);
      return Math.expm1((sum(logs) * periodsPerYear) / logs.length);
    };
    // Adding 0 turns the −0 of a spell in cash into 0.
    return finiteOrNull(yearly(own) / yearly(market) + 0);
  };
  return {
    alpha: beta === null ? null : finiteOrNull((1 + ownExcess - beta * marketExcess) ** periodsPerYear - 1),
    beta,
    trackingError: finiteOrNull(trackingError),
    informationRatio: departs ? finiteOrNull((mean(active) * periodsPerYear) / trackingError) : null,
    upCapture: capture(1),
    downCapture: capture(-1),
  };
}
