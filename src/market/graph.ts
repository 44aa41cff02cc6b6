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
  const known = remembered(packed, ["known"], (): { counts?: Float64Array; summary?: PairSummary } => ({}));
  return async (thresholds) => {
    if (thresholds.some(({ theta }) => theta === undefined)) known.counts ??= await histogram(packed, context);
    const bands = thresholds.map((threshold) => bandOf(threshold, packed, known.counts ?? new Float64Array()));
    const scanned = await scanPairs(packed, bands, context, known.summary);
    known.summary = scanned.summary;
    return scanned.cuts.map((cut, index) => marketOf(universe, packed, cut, thresholds[index], scanned.summary));
  };
}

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

function marketOf(
  universe: Universe,
  packed: Packed,
  cut: Cut,
  threshold: Threshold,
  summary: PairSummary,
): MarketGraph {
  const theta = threshold.theta ?? chooseTheta(cut, edgesWanted(threshold, packed));
  const slots = new Array<number>(packed.order.length);
  for (const [slot, stock] of packed.order.entries()) slots[stock] = slot;
  const reordered = slots.some((slot, stock) => slot !== stock);
  const graph = { ...(reordered ? inducedSubgraph(cut.graph, slots) : cut.graph), scores: universe.scores };
  const [edges, pairs] = [countEdges(graph), countPairs(packed)];
  const said = noticed(universe.notices, unjudgedNotices(summary, universe));
  return { universe, graph, theta, edges, density: pairs > 0 ? edges / pairs : 0, ...summary, ...said };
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
