import { type Noticed, noticed } from "../core/notices.js";
import { countEdges, degree, inducedSubgraph } from "../graph/graph.js";
import type { Exclusion } from "./exclusions.js";
import type { MarketGraph } from "./graph.js";
import type { Window } from "./window.js";

export interface GraphStatistics extends Noticed {
  window: Window;
  theta: number;
  /** Eligible stocks, whatever their score. */
  vertices: number;
  edges: number;
  density: number;
  /** The stocks with a positive score, and the edges among them. */
  candidates: number;
  candidateEdges: number;
  meanDegree: number;
  maxDegree: number;
  isolated: number;
  meanCorrelation: number | null;
  maxCorrelation: number | null;
  excluded: Exclusion[];
}

export function graphStatistics(market: MarketGraph): GraphStatistics {
  const { graph, universe, edges } = market;
  const vertices = Array.from({ length: graph.order }, (_, vertex) => vertex);
  const degrees = vertices.map((vertex) => degree(graph, vertex));
  const candidates = vertices.filter((vertex) => graph.scores[vertex] > 0);
  return {
    window: universe.window,
    theta: market.theta,
    vertices: graph.order,
    edges,
    density: market.density,
    candidates: candidates.length,
    candidateEdges: countEdges(inducedSubgraph(graph, candidates)),
    meanDegree: graph.order > 0 ? (2 * edges) / graph.order : 0,
    maxDegree: degrees.reduce((most, count) => Math.max(most, count), 0),
    isolated: degrees.filter((count) => count === 0).length,
    meanCorrelation: market.meanCorrelation,
    maxCorrelation: market.maxCorrelation,
    excluded: universe.excluded,
    ...noticed(market.notices),
  };
}
