import { mean } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { DEFAULT_SEED } from "../../core/random.js";
import {
  type Conventions,
  type EquityPoint,
  excessReturns,
  periodReturns,
  realDeviation,
} from "../backtest/metrics.js";
import { bootstrapDifferences, LEAST_BLOCKS, type Statistic } from "./bootstrap.js";
import type { Difference, Differences, PeriodCorrelation } from "./types.js";

/** What one way of investing did, period by period. */
export interface Track {
  /** Simple returns. */
  returns: number[];
  correlations?: PeriodCorrelation[];
}

export interface DifferenceOptions extends Partial<Conventions> {
  seed?: number;
}

/** With fewer, an interval is too rough to call a 95% one. */
const LEAST_RETURNS = 36;

/**
 * One track's volatility, realised correlation and Sharpe ratio less another's over the same periods, with 95%
 * intervals from a paired block bootstrap. Several `others` stand for their mean. By default a year has 252 periods.
 * @example judgeDifferences({ returns: mine }, { returns: index }, { riskFree: 0.04 }).sharpe?.verdict // "higher"
 */
export function judgeDifferences(
  own: Track,
  others: Track | readonly Track[],
  { periodsPerYear = 252, riskFree = 0, seed = DEFAULT_SEED }: DifferenceOptions = {},
): Differences {
  const tracks = [own, others].flat();
  const usable = (track: Track): boolean =>
    Array.isArray(track?.returns) &&
    track.returns.length === own.returns.length &&
    track.returns.every(Number.isFinite);
  if (tracks.length < 2 || !tracks.every(usable)) {
    throw new InputError(
      "These returns cannot be compared.",
      "Give each as { returns: [numbers] }, all of one length.",
    );
  }
  const [volatility, sharpe] = riskDifferences(tracks, { periodsPerYear, riskFree }, seed);
  return { volatility, meanCorrelation: correlationDifference(tracks, seed), sharpe };
}

/** As `judgeDifferences`, for an equity curve against one that may cover only some of its dates, as a benchmark's may. */
export function judgeAgainstCurve(
  own: readonly EquityPoint[],
  other: readonly EquityPoint[],
  options: DifferenceOptions,
): Differences {
  const returnsOf = (curve: readonly EquityPoint[]): number[] => periodReturns(curve.map(({ value }) => value));
  const start = own.findIndex(({ date }) => date === other[0].date);
  const returns = returnsOf(own).slice(start, start + other.length - 1);
  return judgeDifferences({ returns }, { returns: returnsOf(other) }, options);
}

/** The first track's figure less the mean of the others' that are defined. Each track has two sums. */
function firstLessRest(figure: (first: number, second: number, track: number) => number): Statistic {
  return (sums: readonly number[]): number => {
    const [first, ...rest] = Array.from({ length: sums.length / 2 }, (_, track) =>
      figure(sums[2 * track], sums[2 * track + 1], track),
    );
    const defined = rest.filter(Number.isFinite);
    return defined.length > 0 ? first - mean(defined) : Number.NaN;
  };
}

function riskDifferences(tracks: readonly Track[], conventions: Conventions, seed: number): (Difference | null)[] {
  const { length } = tracks[0].returns;
  if (length < LEAST_RETURNS) return [null, null];
  const columns = tracks
    .map(({ returns }) => excessReturns(returns, conventions))
    .flatMap((excess) => [excess, excess.map((value) => value * value)]);
  const volatility = (total: number, squares: number): number =>
    Math.sqrt((Math.max(0, squares - total ** 2 / length) / (length - 1)) * conventions.periodsPerYear);
  // The first return bears the cost of buying, which alone is no variation.
  const varies = tracks.map(({ returns }) => realDeviation(returns.slice(1)) > 0);
  const sharpe = (total: number, squares: number, track: number): number =>
    varies[track] ? ((total / length) * conventions.periodsPerYear) / volatility(total, squares) : Number.NaN;
  return bootstrapDifferences(columns, [volatility, sharpe].map(firstLessRest), seed);
}

/** A correlation belongs to a whole holding period, so those are what is resampled. */
function correlationDifference(tracks: readonly Track[], seed: number): Difference | null {
  const periods = tracks.map(({ correlations = [] }) => correlations);
  const { length } = periods[0];
  const measured = periods[0].filter(({ value }) => value !== null).length;
  if (measured < LEAST_BLOCKS || periods.some((each) => each.length !== length)) return null;
  const columns = periods.flatMap((each) => [
    each.map(({ value, length }) => (value ?? 0) * length),
    each.map(({ value, length }) => (value === null ? 0 : length)),
  ]);
  const weightedMean = firstLessRest((total, days) => total / days);
  return bootstrapDifferences(columns, [weightedMean], seed)[0];
}
