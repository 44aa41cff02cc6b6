import { remembered } from "../core/memo.js";
import { type Notice, type Noticed, notice, noticed } from "../core/notices.js";
import { checkOptions } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { counted } from "../core/text.js";
import { addEdge, countEdges, type Graph, inducedSubgraph } from "../graph/graph.js";
import { bandFor, thetaFor } from "./density.js";
import { histogram } from "./kernel/histogram.js";
import { prepare } from "./kernel/kernel.js";
import type { Packed } from "./kernel/pack.js";
import { type Band, type Cut, type PairSummary, scanPairs } from "./kernel/scan.js";
import { DEFAULT_DENSITY, THRESHOLD_OPTIONS, type Threshold } from "./options.js";
import { leastCommonReturns } from "./pearson.js";
import type { Universe } from "./universe.js";

/** A universe's stocks, joined where they correlate above θ. */
export interface MarketGraph extends PairSummary, Noticed {
  universe: Universe;
  graph: Graph;
  theta: number;
  edges: number;
  /** The share of pairs that are joined. */
  density: number;
}

export async function buildMarketGraph(
  universe: Universe,
  { theta, density }: Threshold = {},
  context: RunContext = {},
): Promise<MarketGraph> {
  return (await buildMarketGraphs(universe, [{ theta, density }], context))[0];
}

/** A graph for each threshold, from one pass over the pairs, and one more first if any is a density. */
export async function buildMarketGraphs(
  universe: Universe,
  thresholds: readonly Threshold[],
  context: RunContext = {},
): Promise<MarketGraph[]> {
  for (const threshold of thresholds) checkOptions(THRESHOLD_OPTIONS, threshold);
  return (await graphCutter(universe, context))(thresholds);
}

/** Cuts a universe's graph at some thresholds, in one pass over the pairs. A density may be 0. */
export type GraphCutter = (thresholds: readonly Threshold[]) => Promise<MarketGraph[]>;

/** Prepares a universe once, for a caller that will ask for graphs again and again. */
export async function graphCutter(universe: Universe, context: RunContext): Promise<GraphCutter> {
  const packed = await prepare(universe.comovement, true, context);
  const known = remembered(packed, ["known"], (): Known => ({ recent: new Map() }));
  const cut = async (thresholds: readonly Threshold[]): Promise<void> => {
    if (thresholds.some(({ theta }) => theta === undefined)) known.counts ??= await histogram(packed, context);
    const bands = thresholds.map((threshold) => bandOf(threshold, packed, known.counts ?? new Float64Array()));
    const { cuts, summary } = await scanPairs(packed, bands, context, known.summary);
    known.summary = summary;
    for (const [index, threshold] of thresholds.entries()) {
      known.recent.set(keyOf(threshold), { ...joinPairs(packed, cuts[index], threshold), ...summary });
    }
  };
  return async (thresholds) => {
    const { recent } = known;
    const missing = thresholds.filter((threshold) => !recent.has(keyOf(threshold)));
    if (missing.length > 0) await cut(missing);
    const found = thresholds.map((threshold): [string, Joined] => [
      keyOf(threshold),
      recent.get(keyOf(threshold)) as Joined,
    ]);
    for (const [key] of found) recent.delete(key);
    known.recent = new Map([...recent, ...found].slice(-MOST_RECENT));
    return found.map(([, joined]) => ({
      universe,
      ...joined,
      graph: { ...joined.graph, scores: universe.scores },
      ...noticed(universe.notices, unjudgedNotices(joined, universe)),
    }));
  };
}

/** A market graph, as far as the correlations alone decide it. */
type Joined = Omit<MarketGraph, "universe" | keyof Noticed>;

/** What earlier passes over the same pairs have found. */
interface Known {
  counts?: Float64Array;
  summary?: PairSummary;
  /** The one used last comes last. */
  recent: Map<string, Joined>;
}

/** A pick's own graph and that of its ceiling on correlation, which stay the same as k or the holdings change. */
const MOST_RECENT = 2;

const keyOf = ({ theta, density }: Threshold): string => `${theta} ${density}`;

function countPairs({ returns: { stocks } }: Packed): number {
  return (stocks * (stocks - 1)) / 2;
}

function edgesWanted({ density = DEFAULT_DENSITY }: Threshold, packed: Packed): number {
  return Math.round(density * countPairs(packed));
}

/** A range that holds the threshold's θ. `counts` is the histogram, which only a density needs. */
function bandOf(threshold: Threshold, packed: Packed, counts: Float64Array): Band {
  if (threshold.theta !== undefined) return { low: threshold.theta, high: threshold.theta };
  const unjudged = counts.reduce((left, count) => left - count, countPairs(packed));
  return bandFor(counts, edgesWanted(threshold, packed) - unjudged, packed.screenError);
}

function joinPairs(packed: Packed, cut: Cut, threshold: Threshold): Omit<Joined, keyof PairSummary> {
  const theta = threshold.theta ?? chooseTheta(cut, edgesWanted(threshold, packed));
  const slots = new Array<number>(packed.order.length);
  for (const [slot, stock] of packed.order.entries()) slots[stock] = slot;
  const reordered = slots.some((slot, stock) => slot !== stock);
  const graph = reordered ? inducedSubgraph(cut.graph, slots) : cut.graph;
  const [edges, pairs] = [countEdges(graph), countPairs(packed)];
  return { graph, theta, edges, density: pairs > 0 ? edges / pairs : 0 };
}

function unjudgedNotices({ unjudged }: PairSummary, { comovement }: Universe): Notice[] {
  if (unjudged === 0) return [];
  const text = `${counted(unjudged, "pair")} of stocks had too few common returns to judge (under ${leastCommonReturns(comovement.days)}, or none that vary), and each counts as an edge. Raise [[minCoverage]] to avoid this.`;
  return [notice("unjudged-pairs", text)];
}

/** Chooses θ among the undecided pairs so that the graph has `edges` edges, and joins the pairs above it. */
function chooseTheta({ graph, undecided }: Cut, edges: number): number {
  const correlations = undecided.map(([, , correlation]) => correlation);
  const theta = thetaFor(correlations, edges - countEdges(graph));
  for (const [u, v, correlation] of undecided) if (correlation > theta) addEdge(graph, u, v);
  return theta;
}
