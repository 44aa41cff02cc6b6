import { nearestSplit } from "./splits.js";

/** A one-day move too large to believe. `at` is the index of the price that it moves to. */
export interface BadTick {
  at: number;
  ratio: number;
  undone: boolean;
}

const SUSPECT = { rise: 1.8, fall: 0.55 };
const ABSURD = 5;
export const DAYS_TO_UNDO = 2;
/** A move is undone when the price comes back to within this share of it, in log terms. */
const REMAINDER = 0.25;
/** Beyond these lie a 2-for-1 split and its reverse, but not a 3-for-2. */
const CLEAR_SPLIT = { fall: 0.6, rise: 1.7 };

/** Whether a price ratio is suspect in any stock. */
export function isSuspect(ratio: number): boolean {
  return ratio > SUSPECT.rise || ratio < SUSPECT.fall;
}

/** Whether it is a bad tick even if it lasts. */
export function isAbsurd(ratio: number): boolean {
  return ratio > ABSURD || ratio < 1 / ABSURD;
}

/**
 * Moves beyond ×1.8 or ×0.55 that are undone within two days, and any beyond ×5 or ÷5. Each price is compared with
 * the usable price before it, so a gap does not hide a tick.
 */
export function findBadTicks(series: Float64Array): BadTick[] {
  const ticks: BadTick[] = [];
  let before = Number.NaN;
  for (let at = 0; at < series.length; at++) {
    if (!(series[at] > 0)) continue;
    const ratio = series[at] / before;
    if (isSuspect(ratio)) {
      const undone = isUndone(series, at, before);
      if (undone || isAbsurd(ratio)) ticks.push({ at, ratio, undone });
    }
    before = series[at];
  }
  return ticks;
}

/** The first suspect move so near an end of the series that it may be half of a bad tick, if there is one. */
export function findEdgeMove(series: Float64Array): Omit<BadTick, "undone"> | undefined {
  const priced = [...series.keys()].filter((at) => series[at] > 0);
  return priced
    .slice(1)
    .map((at, move) => ({ at, ratio: series[at] / series[priced[move]] }))
    .filter((_, move, moves) => move < DAYS_TO_UNDO || move >= moves.length - DAYS_TO_UNDO)
    .find(({ ratio }) => isSuspect(ratio));
}

/** Where the first bad tick or likely split is. A 3-for-2 split is passed over: too many real falls look like one. */
export function firstFalseMove(prices: Float64Array): number | undefined {
  const [tick] = findBadTicks(prices);
  let before = Number.NaN;
  for (let at = 0; at < (tick?.at ?? prices.length); at++) {
    const move = prices[at] / before;
    if ((move < CLEAR_SPLIT.fall || move > CLEAR_SPLIT.rise) && nearestSplit(move)) return at;
    if (prices[at] > 0) before = prices[at];
  }
  return tick?.at;
}

/** Whether the move from `before` to the price at `at` is taken back within two days. */
export function isUndone(series: Float64Array, at: number, before: number): boolean {
  const move = Math.log(series[at] / before);
  for (let t = at + 1, seen = 0; t < series.length && seen < DAYS_TO_UNDO; t++) {
    if (!(series[t] > 0)) continue;
    seen++;
    if (Math.log(series[t] / before) / move < REMAINDER) return true;
  }
  return false;
}

/** Above this share of returns that are exactly zero, a stock's prices are stale. */
export const STALE_SHARE = 0.3;
