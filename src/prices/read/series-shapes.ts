// What a series' own values say against its being a stock's prices, whatever its name and language.
import { median } from "./return-evidence.js";

/** How each reads after a series' name. */
export const SHAPES = {
  returns: "rises and falls around 0, as returns do",
  cumulative: "starts from 0 or is often negative, as cumulative returns are",
  gross: "scatters around 1, as gross returns do",
  scattered: "jumps about from one date to the next, as volumes do",
  constant: "hardly ever changes",
};
export type Shape = keyof typeof SHAPES;

/** Fewer values than these show nothing of each kind. */
const LEAST_VALUES = { any: 3, stillness: 10, start: 8, cumulative: 30, pair: 8 };
/** A price is seldom below 0 by mistake, returns cross their mean on about half of their steps, and prices move on most. */
const SHARE = { negative: 0.15, crossing: 0.3, still: 0.9 };
/** The usual step, as a share of the value, that few prices reach and returns always do; and that no price reaches. */
const STEP = { large: 0.15, wild: 0.3 };
/** A series starts from 0 if its first value is within this many of its early steps. A price is 20 to 200 steps above 0. */
const START = { steps: 2.5, earlySteps: 10 };
/** A price wanders, so its steps are small beside its distance from its median. Noise has steps of 1.4 times that. */
const NOISE_STEP = 0.8;
/** For n prices that ratio is about 2.4 / √n, and hardly ever passes this over √n. */
const NOISE_BY_CHANCE = 8;
/** Closer to its level than this, a series may be a pegged price that bounces between bid and ask. */
const LEAST_NOISE = 0.003;
const NEAR_ONE = 0.1;
/** Two series are one if their returns differ by this share of their size. Two funds on one index differ by more. */
const TWIN_ERROR = { tickers: 0.015, names: 0.04 };
/** Two stocks that start alike drift apart. By chance, one table in this many has two that do not. */
const BUNDLE_BY_CHANCE = { tickers: 1000, names: 30 };
/** The gap between an open, high, low or close is renewed from day to day: its steps have at least this share of its variance. */
const LEAST_RENEWAL = { proven: 0.3, likely: 0.15 };
/** The usual gap between them is less than this share of the price. */
const DAY_RANGE = 0.025;
/** Those of five columns. */
const FEW_PAIRS = 10;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const stepsOf = (values: number[]): number[] => values.slice(1).map((value, t) => Math.abs(value - values[t]));

/** `values` are in date order, without blanks. With `eager`, a few values are enough, as where the name is no ticker. */
export function shapeOf(values: number[], eager: boolean): Shape | undefined {
  const { length } = values;
  const crosses = (line: number): boolean =>
    values.filter((value, t) => (value - line) * (values[t - 1] - line) < 0).length > SHARE.crossing * (length - 1);
  if (length < LEAST_VALUES.any)
    return crosses(0) && values.every((value) => Math.abs(value) < 1) ? "returns" : undefined;
  const [steps, sizes] = [stepsOf(values), values.map(Math.abs)];
  const [level, step] = [median(values), median(steps)];
  const distances = values.map((value) => Math.abs(value - level));
  const noisy = step > NOISE_STEP * median(distances);
  const negative = values.filter((value) => value < 0).length >= SHARE.negative * length;
  // CRSP's prices change their sign, but not their size.
  const relativeStep = median(stepsOf(sizes)) / median(sizes);
  if (negative && (noisy || crosses(0)) && relativeStep > STEP.large) return "returns";
  const enough = eager || length >= LEAST_VALUES.stillness;
  if (steps.filter((each) => each === 0).length >= SHARE.still * steps.length) return enough ? "constant" : undefined;
  const rebased = values[0] === 1 && length < LEAST_VALUES.cumulative;
  if (relativeStep > LEAST_NOISE && Math.abs(level - 1) < NEAR_ONE && crosses(1) && !rebased) return "gross";
  if (noisy && relativeStep > LEAST_NOISE) {
    const noise = (mean(steps) / mean(distances)) * Math.sqrt(length);
    if (noise > NOISE_BY_CHANCE || (enough && relativeStep > STEP.wild)) return "scattered";
  }
  return negative || startsFromZero(values) ? "cumulative" : undefined;
}

/** Whether values that may well be negative are plainly no returns of single periods, but their running total. */
export function isCumulative(values: number[]): boolean {
  const sizes = median(values.map(Math.abs));
  return (
    values.length >= LEAST_VALUES.cumulative &&
    startsFromZero(values) &&
    median(stepsOf(values)) < (NOISE_STEP / 2) * sizes
  );
}

function startsFromZero(values: number[]): boolean {
  const near = START.steps * median(stepsOf(values.slice(0, START.earlySteps)));
  return (
    (values.length >= LEAST_VALUES.start || values[0] === 0) &&
    Math.abs(values[0]) < near &&
    Math.abs(values[1]) < 2 * near
  );
}

/** What makes a tie between two series more or less believable. */
export interface Pairing {
  /** How many pairs of the table are tried. */
  pairs: number;
  /** How many of the two are named like tickers. */
  tickers: number;
}

/**
 * How two series of log values, on the same dates, are tied more closely than any two stocks. A twin has the same
 * returns, as a market value has. A bundle stays at one level, as open and close do.
 */
export function tieBetween(
  a: Float64Array,
  b: Float64Array,
  { pairs, tickers }: Pairing,
): "twin" | "bundle" | undefined {
  let [count, close, gaps, renewals] = [0, 0, 0, 0];
  const named = tickers === 2 ? "tickers" : "names";
  const tolerance = TWIN_ERROR[named];
  for (let t = 1; t < a.length; t++) {
    const [move, error] = [a[t] - a[t - 1], a[t] - b[t] - (a[t - 1] - b[t - 1])];
    if (Number.isNaN(error) || (move === 0 && error === 0)) continue;
    count++;
    gaps += (a[t] - b[t]) ** 2;
    renewals += error * error;
    // New shares or a dividend part the two on a few days, so days are counted.
    if (Math.abs(error) <= tolerance * Math.abs(move)) close++;
  }
  if (count < 2) return undefined;
  // A few columns that are not named like tickers may well be one stock's, so less evidence will do.
  const likely = tickers < 2 && pairs <= FEW_PAIRS;
  if (count < LEAST_VALUES.pair ? likely && close === count : 2 * close > count) return "twin";
  // Series that are rebased to one level start out close too.
  if (
    likely &&
    tickers === 0 &&
    a[0] !== b[0] &&
    gaps < count * DAY_RANGE ** 2 &&
    renewals > LEAST_RENEWAL.likely * gaps
  )
    return "bundle";
  // The chance that a random walk's ratio passes x / count is about exp(−x / 8).
  const least = Math.max(LEAST_RENEWAL.proven, (8 * Math.log(BUNDLE_BY_CHANCE[named] * pairs)) / count);
  return renewals > least * gaps ? "bundle" : undefined;
}
