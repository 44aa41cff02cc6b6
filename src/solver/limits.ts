import { InputError } from "../core/errors.js";
import { counted, listed } from "../core/text.js";
import { type Graph, hasEdge } from "../graph/graph.js";
import type { Limits } from "./types.js";

/** Fixed vertices that cannot all be held. For "degree", the first has too many neighbours, which follow it. */
export interface Conflict {
  kind: "size" | "degree" | "group";
  vertices: number[];
}

/** Why no solution respects the limits, if none does: the fixed vertices alone are the least that one must hold. */
export function findConflict(graph: Graph, k: number, limits: Limits): Conflict | undefined {
  const { maxSize = Infinity, groups } = limits;
  const fixed = [...new Set(limits.fixed)];
  if (fixed.length > maxSize) return { kind: "size", vertices: fixed };
  for (const vertex of fixed) {
    const neighbours = fixed.filter((other) => hasEdge(graph, vertex, other));
    if (neighbours.length >= k) return { kind: "degree", vertices: [vertex, ...neighbours] };
    if (!groups || groups.of[vertex] < 0) continue;
    const group = fixed.filter((other) => groups.of[other] === groups.of[vertex]);
    if (group.length > groups.limit) return { kind: "group", vertices: group };
  }
  return undefined;
}

export function checkLimits(graph: Graph, k: number, limits: Limits): void {
  checkVertices(graph, limits.fixed ?? [], "A fixed vertex");
  if (limits.groups && limits.groups.of.length !== graph.order) {
    throw new InputError(
      `Groups are given for ${limits.groups.of.length} vertices, but the graph has ${graph.order}.`,
      "Give each vertex a group, or −1 for none.",
      "invalid-option",
    );
  }
  const conflict = findConflict(graph, k, limits);
  if (!conflict) return;
  const names = conflict.vertices.map(String);
  const causes = {
    size: `${names.length} vertices are fixed, but the size limit is ${limits.maxSize}.`,
    degree: `Fixed vertex ${names[0]} has ${counted(names.length - 1, "fixed neighbour")} (${listed(names.slice(1))}), but k = ${k} allows ${k - 1}.`,
    group: `Fixed vertices ${listed(names)} share a group, but its limit is ${limits.groups?.limit}.`,
  };
  throw new InputError(causes[conflict.kind], "Fix fewer vertices, or loosen the limit.", "conflicting-limits");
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
