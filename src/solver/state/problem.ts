import { degree, type Graph, hasEdge, inducedSubgraph } from "../../graph/graph.js";
import type { Limits } from "../types.js";

/**
 * What the search works on. The fixed vertices come first; then, heaviest first, the vertices that score above zero
 * and fit beside the fixed ones. So a scan of a bit set meets the heavy vertices first.
 */
export interface Problem {
  /** Tells problems apart on a thread that is sent a copy with each task. */
  readonly id: number;
  readonly graph: Graph;
  readonly k: number;
  readonly fixedCount: number;
  readonly maxSize: number;
  /** Each vertex's group, or −1. Only groups large enough to exceed `groupLimit` are numbered. */
  readonly groupOf: Int32Array;
  readonly groupCount: number;
  readonly groupLimit: number;
  /** Each vertex's number in the caller's graph. */
  readonly original: Int32Array;
}

/** A feasible set of a problem's vertices. */
export interface FeasibleSet {
  vertices: number[];
  objective: number;
}

/** Sums of scores that differ by less than this share are equal but for rounding: some thousands of last digits. */
export const RELATIVE_ROUNDING = 1e-12;

export function createProblem(graph: Graph, k: number, limits: Limits): Problem {
  const fixed = [...new Set(limits.fixed)].sort((u, v) => u - v);
  const vertices = [...fixed, ...admissibleVertices(graph, k, fixed, limits)];
  const groupLimit = limits.groups?.limit ?? vertices.length;
  const maxSize = Math.min(limits.maxSize ?? Infinity, vertices.length);
  const groups = vertices.map((vertex) => limits.groups?.of[vertex] ?? -1);
  return {
    id: Math.random(),
    graph: inducedSubgraph(graph, vertices),
    k: Math.max(1, Math.min(k, maxSize)),
    fixedCount: fixed.length,
    maxSize,
    ...numberGroups(groups, groupLimit),
    groupLimit,
    original: Int32Array.from(vertices),
  };
}

function admissibleVertices(graph: Graph, k: number, fixed: number[], { maxSize, groups }: Limits): number[] {
  if (fixed.length === maxSize) return [];
  const fixedNeighbours = (vertex: number): number[] => fixed.filter((other) => hasEdge(graph, vertex, other));
  const saturated = new Set(fixed.filter((vertex) => fixedNeighbours(vertex).length === k - 1));
  const hasRoom = (vertex: number): boolean =>
    !groups ||
    groups.of[vertex] < 0 ||
    fixed.filter((other) => groups.of[other] === groups.of[vertex]).length < groups.limit;
  const fits = (vertex: number): boolean => {
    const neighbours = fixedNeighbours(vertex);
    return neighbours.length < k && !neighbours.some((other) => saturated.has(other)) && hasRoom(vertex);
  };
  // Among equals, branch and bound does best by deciding first on the vertices with most neighbours.
  const degrees = graph.scores.map((_, vertex) => degree(graph, vertex));
  return Array.from(graph.scores.keys())
    .filter((vertex) => graph.scores[vertex] > 0 && !fixed.includes(vertex) && fits(vertex))
    .sort((u, v) => graph.scores[v] - graph.scores[u] || degrees[v] - degrees[u]);
}

function numberGroups(groups: number[], limit: number): Pick<Problem, "groupOf" | "groupCount"> {
  const sizes = new Map<number, number>();
  for (const group of groups) sizes.set(group, (sizes.get(group) ?? 0) + 1);
  const binding = [...sizes].filter(([group, size]) => group >= 0 && size > limit);
  const numbers = new Map(binding.map(([group], number) => [group, number]));
  return { groupOf: Int32Array.from(groups, (group) => numbers.get(group) ?? -1), groupCount: numbers.size };
}

/** Whether all vertices that the search may choose score alike. */
export function isUnweighted({ graph, fixedCount }: Problem): boolean {
  return graph.scores[fixedCount] === graph.scores[graph.order - 1];
}

export function totalScore(graph: Graph, vertices: readonly number[]): number {
  return vertices.reduce((sum, vertex) => sum + graph.scores[vertex], 0);
}

/** The fixed vertices alone: the least that a solution holds. */
export function fixedSetOf({ graph, fixedCount }: Problem): FeasibleSet {
  const vertices = Array.from({ length: fixedCount }, (_, vertex) => vertex);
  return { vertices, objective: totalScore(graph, vertices) };
}

/** Objectives this close to a set's differ by rounding alone. */
export function roundingOf({ graph }: Problem, { vertices }: FeasibleSet): number {
  return RELATIVE_ROUNDING * vertices.reduce((sum, vertex) => sum + Math.abs(graph.scores[vertex]), 0);
}
