// What the days that two histories share say about their scales. A "seam" is the step between a stored price outside
// the overlap and the new price at its edge.
import { nearestSplit } from "../quality/splits.js";
import type { Histories, Stretch } from "./types.js";

/** A log move that ordinary trading rarely makes in a day. */
export const JUMP = Math.log(1.3);
/** A stock's move is unusual at this many times its median move. Even for a calm stock it must reach `least`. */
const UNUSUAL = { timesMedian: 8, least: 0.08 };
/** The ratio at a seam is the median over this many days, so that one or two bad prices do not set it. */
const SEAM_SAMPLE = 5;
/** Rounding to cents moves a price by up to half a cent, but more than `mostShare` of a low price is a real change. */
const ROUNDING = { halfCent: 0.005, mostShare: 0.002, singlePrecision: 2e-6 };

export interface Overlap {
  /** The days on which both have a usable price. */
  shared: number[];
  first: number;
  last: number;
  /** The nearest days outside the overlap that have a stored price, or −1. */
  before: number;
  after: number;
  /** New over stored, on each shared day. */
  ratios: number[];
  typical: number;
  /** Every ratio is the typical one, but for rounding. */
  steady: boolean;
}

export function measureOverlap({ stored, incoming }: Histories, shared: number[]): Overlap {
  const [first, last] = [shared[0], shared[shared.length - 1]];
  const before = stored.findLastIndex((price, t) => t < first && price > 0);
  const after = stored.findIndex((price, t) => t > last && price > 0);
  const ratios = shared.map((t) => incoming[t] / stored[t]);
  const typical = medianRatio(ratios);
  const steady = shared.every((t) => agree(stored[t], incoming[t], typical));
  return { shared, first, last, before, after, ratios, typical, steady };
}

/** Whether the new prices mend a few stored ones, and so say nothing about the scale of the rest. */
export function isCorrection(histories: Histories, overlap: Overlap): boolean {
  const { shared, first, last, before, after, typical } = overlap;
  // A lone price is a correction, unless it stands at an end of the history and differs by a split's ratio.
  const lone = histories.incoming.filter((price) => price > 0).length === 1;
  if (lone && ((before >= 0 && after >= 0) || !nearestSplit(typical))) return true;
  // So are a few prices from before its end, unless rescaling makes the seams plainly smoother.
  if (shared.length > SEAM_SAMPLE || after < 0) return false;
  const seams = (factor: number): number =>
    seamMove(histories, before, first, factor) + seamMove(histories, after, last, factor);
  return seams(1) < seams(typical) + unusualMove(histories.stored);
}

/**
 * The factors that bring the stored prices to the scale of the new ones: `head` before the overlap, `tail` after it,
 * and in each hole the ratio of the days around it. `stretches` has those in which a stored price stays.
 */
export function rescalingFor(
  histories: Histories,
  { shared, first, last, before, after, ratios, typical, steady }: Overlap,
): { head: number; tail: number; stretches: Stretch[] } {
  const ratioOver = (from: number, to: number): number =>
    steady ? typical : medianRatio(ratios.slice(Math.max(from, 0), to));
  const head = seamFactor(histories, before, first, ratioOver(0, SEAM_SAMPLE));
  const tail = seamFactor(histories, after, last, ratioOver(ratios.length - SEAM_SAMPLE, ratios.length));

  const stretches: Stretch[] = [
    { from: 0, to: first, factor: head },
    { from: last + 1, to: histories.stored.length, factor: tail },
  ];
  for (let next = 1; next < shared.length; next++) {
    const [from, to] = [shared[next - 1] + 1, shared[next]];
    // Two shared days before the hole and one after it.
    if (from < to) stretches.push({ from, to, factor: ratioOver(next - 2, next + 1) });
  }
  return { head, tail, stretches: stretches.filter((stretch) => keepsStoredPrice(histories, stretch)) };
}

function keepsStoredPrice({ stored, incoming }: Histories, { from, to }: Stretch): boolean {
  for (let t = from; t < to; t++) if (Number.isNaN(incoming[t]) && !Number.isNaN(stored[t])) return true;
  return false;
}

/**
 * The factor for the stored prices beyond one end of the overlap: normally `ratio`. Where that would leave a jump
 * between `outside` and `edge`, the overlap began with a split or corrects a fault, and the calmest reading wins.
 */
function seamFactor(histories: Histories, outside: number, edge: number, ratio: number): number {
  const { stored, incoming } = histories;
  if (outside < 0) return ratio;
  const move = (factor: number): number => seamMove(histories, outside, edge, factor);
  const calmest = [incoming[edge] / stored[edge], 1].reduce((a, b) => (move(b) < move(a) ? b : a));
  const factor = move(ratio) - move(calmest) > unusualMove(stored) ? calmest : ratio;
  return agree(stored[edge], stored[edge] * factor, 1) ? 1 : factor;
}

/** The size of the log move from the stored price at `outside`, times `factor`, to the new one at `edge`. */
function seamMove({ stored, incoming }: Histories, outside: number, edge: number, factor: number): number {
  return outside < 0 ? 0 : Math.abs(Math.log(incoming[edge] / (stored[outside] * factor)));
}

/** A log move that this stock rarely makes in a day. It is never above `JUMP`. */
function unusualMove(series: Float64Array): number {
  const prices = series.filter((price) => price > 0);
  const moves = prices
    .subarray(1)
    .map((price, t) => Math.abs(Math.log(price / prices[t])))
    .sort();
  return Math.min(JUMP, Math.max(UNUSUAL.least, UNUSUAL.timesMedian * (moves[moves.length >> 1] ?? JUMP)));
}

/** Whether `after` is `before` times `ratio`, but for the rounding of either to cents or to single precision. */
export function agree(before: number, after: number, ratio: number): boolean {
  const cents = Math.min(ROUNDING.halfCent * (ratio === 1 ? 1 : 1 + ratio), ROUNDING.mostShare * after);
  return Math.abs(after - before * ratio) <= cents + ROUNDING.singlePrecision * after;
}

/** Of two middle ratios, the one that changes less. */
function medianRatio(ratios: readonly number[]): number {
  const sorted = ratios.toSorted((a, b) => a - b);
  const [lower, upper] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return lower * upper > 1 ? lower : upper;
}
