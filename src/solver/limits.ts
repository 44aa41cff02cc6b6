import { InputError } from "../core/errors.js";
import { counted, listed } from "../core/text.js";
import { type Graph, hasEdge } from "../graph/graph.js";
import { rivalsOf } from "./state/conflicts.js";
import type { Limits, Pairs } from "./types.js";

/**
 * Fixed vertices that cannot all be held. For "degree", the first has too many neighbours, which follow it. For
 * "conflict", they are a pair of `conflicts`.
 */
export interface Conflict {
  kind: "size" | "conflict" | "degree" | "group" | "newcomers";
  vertices: number[];
}

/** Why the fixed vertices break the limits, if they do. Whether `size` vertices fit beside them takes a search. */
export function findConflict(graph: Graph, k: number, limits: Limits): Conflict | undefined {
  const { size, maxSize = size ?? Infinity, groups, conflicts, newcomers } = limits;
  const fixed = [...new Set(limits.fixed)];
  if (fixed.length > maxSize) return { kind: "size", vertices: fixed };
  const rivals = rivalsOf(fixed, conflicts);
  const first = fixed.find((vertex) => rivals.has(vertex));
  if (first !== undefined) {
    const own = rivalsOf([first], conflicts);
    return { kind: "conflict", vertices: [first, ...fixed.filter((vertex) => own.has(vertex)).slice(0, 1)] };
  }
  for (const vertex of fixed) {
    const neighbours = fixed.filter((other) => hasEdge(graph, vertex, other));
    if (neighbours.length >= k) return { kind: "degree", vertices: [vertex, ...neighbours] };
    if (!groups || groups.of[vertex] < 0) continue;
    const group = fixed.filter((other) => groups.of[other] === groups.of[vertex]);
    if (group.length > groups.limit) return { kind: "group", vertices: group };
  }
  const fresh = fixed.filter((vertex) => !newcomers?.held.includes(vertex));
  return newcomers && fresh.length > newcomers.limit ? { kind: "newcomers", vertices: fresh } : undefined;
}

/** Refuses limits that do not suit the vertices of the graph. */
export function checkLimitsOnGraph(graph: Graph, limits: Limits): void {
  checkVertices(graph, limits.fixed ?? [], "A fixed vertex");
  checkVertices(graph, limits.newcomers?.held ?? [], "A held vertex");
  if (limits.groups && limits.groups.of.length !== graph.order) {
    throw new InputError(
      `Groups are given for ${limits.groups.of.length} vertices, but the graph has ${graph.order}.`,
      "Give each vertex a group, or −1 for none.",
      "invalid-option",
    );
  }
  checkConflicts(graph, limits.conflicts ?? []);
}

/** Also refuses fixed vertices that break the limits. */
export function checkLimits(graph: Graph, k: number, limits: Limits): void {
  checkLimitsOnGraph(graph, limits);
  const conflict = findConflict(graph, k, limits);
  if (!conflict) return;
  const names = conflict.vertices.map(String);
  const causes = {
    size: `${names.length} vertices are fixed, but the size limit is ${limits.size ?? limits.maxSize}.`,
    conflict: `Fixed vertices ${listed(names)} conflict, so they cannot both be held.`,
    degree: `Fixed vertex ${names[0]} has ${counted(names.length - 1, "fixed neighbour")} (${listed(names.slice(1))}), but k = ${k} allows ${k - 1}.`,
    group: `Fixed vertices ${listed(names)} share a group, but its limit is ${limits.groups?.limit}.`,
    newcomers: `Fixed vertices ${listed(names)} are newcomers, but their limit is ${limits.newcomers?.limit}.`,
  };
  throw new InputError(causes[conflict.kind], "Fix fewer vertices, or loosen the limit.", "conflicting-limits");
}

function checkConflicts(graph: Graph, conflicts: Pairs): void {
  const refuse = (cause: string): never => {
    const fix = "Give a list of pairs of different vertices, each such as [4, 7], or a graph on the same vertices.";
    throw new InputError(cause, fix, "invalid-option");
  };
  if (!Array.isArray(conflicts)) {
    if ((conflicts as Graph).order === graph.order && "adjacency" in conflicts) return;
    refuse(`[[conflicts]] is neither a list nor a graph of ${graph.order} vertices.`);
  }
  for (const pair of conflicts as Exclude<Pairs, Graph>) {
    if (!Array.isArray(pair) || pair.length !== 2 || pair[0] === pair[1]) {
      refuse(`[[conflicts]] cannot hold ${JSON.stringify(pair)}.`);
    }
    checkVertices(graph, pair, "A vertex of a conflict");
  }
}

export function checkVertices(graph: Graph, vertices: readonly number[], role: string): void {
  const stray = vertices.find((vertex) => !Number.isInteger(vertex) || vertex < 0 || vertex >= graph.order);
  if (stray === undefined) return;
  throw new InputError(
    `${role} cannot be ${stray}.`,
    `The graph's ${graph.order} vertices are numbered from 0.`,
    "invalid-option",
  );
}
