import { degree, type Graph, hasEdge, inducedSubgraph } from "../../graph/graph.js";
import type { Limits } from "../types.js";
import { hasBit, setBit } from "./bit-set.js";
import { conflictsAmong, joinConflicts, rivalsOf } from "./conflicts.js";
import { reduceToCore } from "./core-reduction.js";

/**
 * What the search works on. The fixed vertices come first; then, heaviest first, the vertices that fit beside them
 * and that a best solution may hold. So a scan of a bit set meets the heavy vertices first.
 */
export interface Problem {
  /** Tells problems apart on a thread that is sent a copy with each task. */
  readonly id: number;
  readonly graph: Graph;
  readonly k: number;
  readonly fixedCount: number;
  /** 0, or else the same as `maxSize`. Only then may a vertex that is not fixed score 0 or less. */
  readonly minSize: number;
  readonly maxSize: number;
  /** The edges of `graph` whose ends are never both held, if there are any and k is above 1. */
  readonly conflicts: Graph | undefined;
  /** Each vertex's group, or −1. Only groups large enough to exceed `groupLimit` are numbered. */
  readonly groupOf: Int32Array;
  readonly groupCount: number;
  readonly groupLimit: number;
  /** The bit set of the vertices of which a solution holds at most `newcomerLimit`, if that limit can bind. */
  readonly newcomers: Int32Array | undefined;
  readonly newcomerLimit: number;
  /** Each vertex's number in the caller's graph. */
  readonly original: Int32Array;
}

/** A set of a problem's vertices that exceeds no limit. If it is short of `minSize`, its objective is −∞. */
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
  // One vertex too many is as impossible as any more, and needs less memory.
  const minSize = Math.min(limits.size ?? 0, vertices.length + 1);
  const maxSize = minSize || Math.min(limits.maxSize ?? Infinity, vertices.length);
  const subgraph = inducedSubgraph(graph, vertices);
  const conflicts = conflictsAmong(vertices, limits.conflicts);
  const onlyConflicts = conflicts && joinConflicts(subgraph, conflicts);
  const groups = vertices.map((vertex) => limits.groups?.of[vertex] ?? -1);
  return {
    id: Math.random(),
    graph: subgraph,
    k: onlyConflicts ? 1 : Math.max(1, Math.min(k, maxSize)),
    fixedCount: fixed.length,
    minSize,
    maxSize,
    conflicts: onlyConflicts || k === 1 ? undefined : conflicts,
    ...numberGroups(groups, groupLimit),
    groupLimit,
    newcomers: newcomersAmong(vertices, maxSize, limits),
    newcomerLimit: limits.newcomers?.limit ?? vertices.length,
    original: Int32Array.from(vertices),
  };
}

function admissibleVertices(graph: Graph, k: number, fixed: number[], limits: Limits): number[] {
  const { size, maxSize = size, groups, newcomers } = limits;
  if (fixed.length === maxSize) return [];
  const barred = new Set([...fixed, ...rivalsOf(fixed, limits.conflicts)]);
  const fixedNeighbours = (vertex: number): number[] => fixed.filter((other) => hasEdge(graph, vertex, other));
  const saturated = new Set(fixed.filter((vertex) => fixedNeighbours(vertex).length === k - 1));
  const hasRoom = (vertex: number): boolean =>
    !groups ||
    groups.of[vertex] < 0 ||
    fixed.filter((other) => groups.of[other] === groups.of[vertex]).length < groups.limit;
  const held = new Set(newcomers?.held);
  const takesNewcomers = fixed.filter((vertex) => !held.has(vertex)).length < (newcomers?.limit ?? Infinity);
  const fits = (vertex: number): boolean => {
    if (!takesNewcomers && !held.has(vertex)) return false;
    const neighbours = fixedNeighbours(vertex);
    return neighbours.length < k && !neighbours.some((other) => saturated.has(other)) && hasRoom(vertex);
  };
  const fitting = Array.from(graph.scores.keys()).filter(
    (vertex) => (size !== undefined || graph.scores[vertex] > 0) && !barred.has(vertex) && fits(vertex),
  );
  const admissible = size === undefined ? fitting : reduceToCore(graph, k, size, fixed, fitting);
  // Among equals, branch and bound does best by deciding first on the vertices with most neighbours.
  const degrees = new Int32Array(graph.order);
  for (const vertex of admissible) degrees[vertex] = degree(graph, vertex);
  return admissible.sort((u, v) => graph.scores[v] - graph.scores[u] || degrees[v] - degrees[u]);
}

function newcomersAmong(vertices: number[], maxSize: number, { newcomers }: Limits): Int32Array | undefined {
  if (!newcomers) return undefined;
  const held = new Set(newcomers.held);
  const fresh = [...vertices.keys()].filter((number) => !held.has(vertices[number]));
  if (Math.min(fresh.length, maxSize) <= newcomers.limit) return undefined;
  const set = new Int32Array(Math.ceil(vertices.length / 32));
  for (const number of fresh) setBit(set, number);
  return set;
}

function numberGroups(groups: number[], limit: number): Pick<Problem, "groupOf" | "groupCount"> {
  const sizes = new Map<number, number>();
  for (const group of groups) sizes.set(group, (sizes.get(group) ?? 0) + 1);
  const binding = [...sizes].filter(([group, size]) => group >= 0 && size > limit);
  const numbers = new Map(binding.map(([group], number) => [group, number]));
  return { groupOf: Int32Array.from(groups, (group) => numbers.get(group) ?? -1), groupCount: numbers.size };
}

export function isNewcomer({ newcomers }: Problem, vertex: number): boolean {
  return newcomers !== undefined && hasBit(newcomers, vertex);
}

/** Whether all vertices that the search may choose score alike. */
export function isUnweighted({ graph, fixedCount }: Problem): boolean {
  return graph.scores[fixedCount] === graph.scores[graph.order - 1];
}

export function totalScore(graph: Graph, vertices: readonly number[]): number {
  return vertices.reduce((sum, vertex) => sum + graph.scores[vertex], 0);
}

export function feasibleSetOf({ graph, minSize }: Problem, vertices: number[]): FeasibleSet {
  return { vertices, objective: vertices.length < minSize ? -Infinity : totalScore(graph, vertices) };
}

/** The problem's numbers for those of the caller's `vertices` that it has. */
export function renumbered({ original }: Problem, vertices: readonly number[]): number[] {
  const numbers = new Map(Array.from(original, (vertex, number) => [vertex, number]));
  return vertices.flatMap((vertex) => numbers.get(vertex) ?? []);
}

/** The caller's numbers for the problem's `vertices`, ascending. */
export function originalsOf({ original }: Problem, vertices: readonly number[]): number[] {
  return vertices.map((vertex) => original[vertex]).sort((u, v) => u - v);
}

/** The fixed vertices alone: the least that a solution holds. */
export function fixedSetOf(problem: Problem): FeasibleSet {
  return feasibleSetOf(problem, [...Array(problem.fixedCount).keys()]);
}

/** Objectives this close to a set's differ by rounding alone. */
export function roundingOf({ graph }: Problem, { vertices }: FeasibleSet): number {
  return RELATIVE_ROUNDING * vertices.reduce((sum, vertex) => sum + Math.abs(graph.scores[vertex]), 0);
}
