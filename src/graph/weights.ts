import type { Graph } from "./graph.js";

export const WEIGHTINGS = ["file", "unit", "mod200"] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

/** Under "mod200", the convention of the weighted clique benchmarks, vertex i (from 1) weighs (i mod 200) + 1. */
export function withWeights(graph: Graph, weighting: Weighting): Graph {
  if (weighting === "file") return graph;
  return { ...graph, scores: graph.scores.map((_, vertex) => (weighting === "unit" ? 1 : ((vertex + 1) % 200) + 1)) };
}
