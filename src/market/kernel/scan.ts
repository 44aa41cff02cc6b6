import { sharedFloat64 } from "../../core/shared.js";
import type { RunContext } from "../../core/tasks.js";
import { createGraph, type Graph, transpose } from "../../graph/graph.js";
import { clampCorrelation, sumOfCorrelations } from "../pearson.js";
import { Kernel, runShares, type Share } from "./kernel.js";
import { BLOCK, type Packed } from "./pack.js";

/** A range known to hold θ. Where θ is given, `low` and `high` are both θ. */
export interface Band {
  low: number;
  high: number;
}

/** Two slots and their f64 correlation. */
export type Pair = [row: number, column: number, correlation: number];

export interface Cut extends Band {
  /** On slots. It joins the pairs above `high`, and those that cannot be judged. */
  graph: Graph;
  /** The pairs above `low` but not above `high`. */
  undecided: Pair[];
}

export interface PairSummary {
  meanCorrelation: number | null;
  maxCorrelation: number | null;
  /** Pairs with too few common returns to judge. */
  unjudged: number;
}

const ROUNDING = 4 * Number.EPSILON;

interface Scanned {
  undecided: Pair[][];
  max: number;
  unjudged: number;
}

/**
 * `sums` has a cell for each block, so that the total is added up in one order on any number of threads.
 * Without it, the pairs are only cut.
 */
export function scanShare(share: Share & { cuts: Cut[]; sums: Float64Array | undefined }): Scanned {
  const kernel = new Kernel(share);
  const cuts = share.cuts.map((cut): Cut => ({ ...cut, undecided: [] }));
  const found = { undecided: cuts.map((cut) => cut.undecided), max: Number.NEGATIVE_INFINITY, unjudged: 0 };
  kernel.forEachTile((row, column) => {
    if (share.sums) {
      const { sum, unjudged, max } = kernel.summarise(row, column);
      found.unjudged += unjudged;
      if (max + kernel.error > found.max) found.max = exactMax(kernel, row, column, max, found.max);
      if (kernel.error === 0) share.sums[row / BLOCK] += sum;
    }
    for (const cut of cuts) cutTile(kernel, row, column, cut);
  });
  return found;
}

/** The highest of `known` and the tile's correlations. Only one that seems about as high as `seeming` can be that. */
function exactMax(kernel: Kernel, row: number, column: number, seeming: number, known: number): number {
  const words = kernel.compare(seeming - 2 * (kernel.error + ROUNDING), Number.POSITIVE_INFINITY);
  let max = known;
  for (let half = 0; half < 2 * kernel.width(row); half++) {
    const high = words[2 * half + 1] & ~words[2 * half] & pairsIn(kernel, row, column, half);
    for (let open = high; open !== 0; open &= open - 1)
      max = Math.max(max, kernel.exact(row + (half >>> 1), column + 32 * (half & 1) + lowestBit(open)));
  }
  return max;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** The lowest `count` bits, of 32. */
const bitsBelow = (count: number): number => (count <= 0 ? 0 : count >= 32 ? -1 : ~(-1 << count));

/** A bit for each pair in one half of one of the tile's rows. On the diagonal, a pair counts once. */
function pairsIn(kernel: Kernel, row: number, column: number, half: number): number {
  const first = 32 * (half & 1);
  return bitsBelow(kernel.width(column) - first) & ~bitsBelow(row === column ? (half >>> 1) + 1 - first : 0);
}

/** A tile's edges, as four squares of 32 × 32 bits: square 2 × (i ≥ 32) + (j ≥ 32) has a word for each i. */
const squares = Array.from({ length: 4 }, () => new Int32Array(32));

/** A block is two words wide, so no two tiles share a word of the graph, and threads need no lock. */
function cutTile(kernel: Kernel, row: number, column: number, { low, high, graph, undecided }: Cut): void {
  const { adjacency, stride } = graph;
  const height = kernel.width(row);
  const width = kernel.width(column);
  const doubt = kernel.error + ROUNDING;
  const words = kernel.compare(low - doubt, high + doubt);
  for (const square of squares) square.fill(0);
  for (let i = 0; i < height; i++) {
    for (let half = 0; half * 32 < width; half++) {
      const judged = pairsIn(kernel, row, column, 2 * i + half);
      const apart = words[4 * i + 2 * half];
      const maybeApart = words[4 * i + 2 * half + 1];
      // NaN comes out as an edge.
      let word = judged & ~maybeApart;
      for (let open = judged & maybeApart & ~apart; open !== 0; open &= open - 1) {
        const j = half * 32 + lowestBit(open);
        const value = kernel.exact(row + i, column + j);
        if (!(value <= high)) word |= 1 << j;
        else if (value > low) undecided.push([row + i, column + j, value]);
      }
      adjacency[(row + i) * stride + (column >>> 5) + half] = word;
      squares[2 * (i >>> 5) + half][i & 31] = word;
    }
  }
  for (const square of squares) transpose(square);
  for (let j = 0; j < width; j++) {
    for (let half = 0; half * 32 < height; half++) {
      adjacency[(column + j) * stride + (row >>> 5) + half] |= squares[2 * half + (j >>> 5)][j & 31];
    }
  }
}

/**
 * One pass over all pairs, which cuts them at every band. Only pairs near a band are recomputed in f64.
 * The summary is the same for any bands, so one that is `known` is not worked out again.
 */
export async function scanPairs(
  packed: Packed,
  bands: readonly Band[],
  context: RunContext,
  known?: PairSummary,
): Promise<{ cuts: Cut[]; summary: PairSummary }> {
  const { stocks } = packed.returns;
  const cuts = bands.map((band): Cut => ({ ...band, graph: createGraph(stocks), undecided: [] }));
  const sums = sharedFloat64(packed.blocks);
  const shares = await runShares(
    { module: import.meta.url, run: scanShare },
    { packed, cuts, sums: known ? undefined : sums },
    context,
  );
  for (const [index, cut] of cuts.entries()) cut.undecided = shares.flatMap((share) => share.undecided[index]);
  if (known) return { cuts, summary: known };

  const unjudged = shares.reduce((total, share) => total + share.unjudged, 0);
  const judged = (stocks * (stocks - 1)) / 2 - unjudged;
  const screened = Array.from(packed.order.subarray(0, packed.screenedBlocks * BLOCK));
  const sum = sums.reduce((total, part) => total + part, sumOfCorrelations(packed.returns, screened));
  const summary = {
    meanCorrelation: judged > 0 ? clampCorrelation(sum / judged) : null,
    maxCorrelation: judged > 0 ? Math.max(...shares.map((share) => share.max)) : null,
    unjudged,
  };
  return { cuts, summary };
}
