import {
  mean,
  quantileSorted,
  rootMeanSquare,
  sampleCovariance,
  sampleStandardDeviation,
  sampleVariance,
} from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import { finiteOrNull } from "../../core/plain.js";

/** As empyrical defines them, on simple returns, as fractions. Null where undefined. */
export interface Metrics {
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
  /** Against the benchmark; null without one. */
  alpha: number | null;
  beta: number | null;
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
  return {
    totalReturn: growth - 1,
    cagr: finiteOrNull(cagr),
    volatility: returns.length > 1 ? sampleStandardDeviation(returns) * yearly : null,
    sharpe: varies ? finiteOrNull((mean(excess) / realDeviation(returns)) * yearly) : null,
    sortino: downside > 1e-12 ? (mean(excess) / downside) * yearly : null,
    maxDrawdown,
    calmar: maxDrawdown < -1e-12 ? finiteOrNull(cagr / -maxDrawdown) : null,
    var95: quantileSorted(ascending, 0.05),
    cvar95: mean(ascending.slice(0, Math.floor((ascending.length - 1) * 0.05) + 1)),
    ...(benchmark ? alphaBeta(equity, benchmark, conventions) : { alpha: null, beta: null }),
    turnover: traded / 2 / years,
  };
}

/** `benchmark` has a price for each equity value, or NaN. Returns run between the days that both have. */
function alphaBeta(
  equity: readonly number[],
  benchmark: readonly number[],
  conventions: Conventions,
): Pick<Metrics, "alpha" | "beta"> {
  const shared = [...equity.keys()].filter((t) => benchmark[t] > 0);
  if (shared.length < 3) return { alpha: null, beta: null };
  const between = (value: (t: number) => number): number[] =>
    shared.slice(1).map((t, index) => value(t) / value(shared[index]) - 1);
  // A return spans more than a period where the benchmark was shut, so there are fewer of them in a year.
  const periodsPerYear = (conventions.periodsPerYear * (shared.length - 1)) / (shared[shared.length - 1] - shared[0]);
  const sparser = { ...conventions, periodsPerYear };
  const own = excessReturns(
    between((t) => (t === 0 ? 1 : equity[t])),
    sparser,
  );
  const marketReturns = between((t) => benchmark[t]);
  if (Number.isNaN(realDeviation(marketReturns))) return { alpha: null, beta: null };
  const market = excessReturns(marketReturns, sparser);
  const beta = sampleCovariance(own, market) / sampleVariance(market);
  return { alpha: finiteOrNull((1 + mean(own) - beta * mean(market)) ** periodsPerYear - 1), beta };
}
