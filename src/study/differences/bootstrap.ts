import { quantileSorted } from "simple-statistics";
import { Random } from "../../core/random.js";
import type { Difference } from "./types.js";

/** With so many, another seed moves the ends of an interval by about 2% of its half-width. */
const RESAMPLES = 2000;
const NORMAL_QUANTILE = 1.959963984540054;
/** A smaller difference is floating-point rounding, as between two runs that hold the same stocks. */
const LEAST_DIFFERENCE = 1e-9;

/** Fewer blocks than this say nothing of the spread. */
export const LEAST_BLOCKS = 4;

/** Calm and stormy spells last for months, so blocks are the square root of the length, not the usual cube root. */
export function blockLength(length: number): number {
  return Math.max(1, Math.min(Math.round(Math.sqrt(length)), Math.floor(length / LEAST_BLOCKS)));
}

/** One circular block resample of `length` observations, as runs `[start, end)`. An end past `length` wraps round. */
export function drawBlocks(length: number, block: number, random: Random): [start: number, end: number][] {
  return Array.from({ length: Math.ceil(length / block) }, (_, index) => {
    const start = random.below(length);
    return [start, start + Math.min(block, length - index * block)];
  });
}

/** The 97.5th percentile of Student's t over the normal one, by Fisher's expansion: within 1% from 3 degrees on. */
function studentFactor(degrees: number): number {
  const z2 = NORMAL_QUANTILE ** 2;
  const terms = [(z2 + 1) / 4, ((5 * z2 + 16) * z2 + 3) / 96, (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384];
  return terms.reduce((total, term, index) => total + term / degrees ** (index + 1), 1);
}

/** A history of few blocks understates its own spread, and that spread is itself uncertain. */
function widening(length: number, block: number): number {
  const degrees = ((length / block - 1) * 3 * block ** 2) / (2 * block ** 2 + 1);
  return Math.sqrt(length / (length - block)) * studentFactor(degrees);
}

/** Sums from the start, over the column twice, so that a block that wraps round is one subtraction too. */
function runningSums(column: readonly number[]): Float64Array {
  const sums = new Float64Array(2 * column.length + 1);
  for (let t = 0; t < 2 * column.length; t++) sums[t + 1] = sums[t] + column[t % column.length];
  return sums;
}

/** A difference, from the sums of the columns. NaN where it is undefined. */
export type Statistic = (sums: readonly number[]) => number;

/**
 * Differences with symmetric 95% intervals, by the circular block bootstrap (Politis and Romano, 1992). All
 * `columns` are resampled on the same blocks. A difference is null if it is undefined, or is so in over 5% of resamples.
 */
export function bootstrapDifferences(
  columns: readonly (readonly number[])[],
  statistics: readonly Statistic[],
  seed: number,
): (Difference | null)[] {
  const { length } = columns[0];
  const block = blockLength(length);
  const running = columns.map(runningSums);
  const measure = (blocks: readonly [number, number][]): number[] => {
    const totals = running.map((sums) => blocks.reduce((total, run) => total + sums[run[1]] - sums[run[0]], 0));
    return statistics.map((statistic) => statistic(totals));
  };
  const random = new Random(seed);
  const resampled = Array.from({ length: RESAMPLES }, () => measure(drawBlocks(length, block, random)));
  return measure([[0, length]]).map((difference, index) => {
    const errors = resampled.map((each) => Math.abs(each[index] - difference)).filter(Number.isFinite);
    if (errors.length < 0.95 * RESAMPLES) return null;
    errors.sort((a, b) => a - b);
    const reach = widening(length, block) * quantileSorted(errors, 0.95);
    const clear = Math.abs(difference) > reach + LEAST_DIFFERENCE;
    const verdict = !clear ? "cannot be told apart" : difference < 0 ? "lower" : "higher";
    return { difference, low: difference - reach, high: difference + reach, verdict };
  });
}
