import { addEdge, createGraph, type Graph, inducedSubgraph } from "../../graph/graph.js";
import type { Pairs } from "../types.js";
import { listBits } from "./bit-set.js";

/** The vertices that conflict with any of `vertices`. */
export function rivalsOf(vertices: readonly number[], conflicts: Pairs = []): Set<number> {
  if ("adjacency" in conflicts) {
    const { adjacency, stride } = conflicts;
    return new Set(vertices.flatMap((vertex) => listBits(adjacency.subarray(vertex * stride, (vertex + 1) * stride))));
  }
  const given = new Set(vertices);
  const rivals = new Set<number>();
  for (const [u, v] of conflicts) {
    if (given.has(u)) rivals.add(v);
    if (given.has(v)) rivals.add(u);
  }
  return rivals;
}

/** The graph of the conflicts among the distinct `vertices`, renumbered in the order given; undefined if it is empty. */
export function conflictsAmong(vertices: readonly number[], conflicts: Pairs = []): Graph | undefined {
  if ("adjacency" in conflicts) {
    const among = inducedSubgraph(conflicts, vertices);
    return among.adjacency.some((word) => word !== 0) ? among : undefined;
  }
  let among: Graph | undefined;
  const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
  for (const pair of conflicts) {
    const u = numbers.get(pair[0]);
    const v = numbers.get(pair[1]);
    if (u === undefined || v === undefined) continue;
    among ??= createGraph(vertices.length);
    addEdge(among, u, v);
  }
  return among;
}

/**
 * Joins each conflicting pair in `graph`, which changes no solution, since none holds both. Returns whether every edge
 * is then a conflict.
 */
export function joinConflicts({ adjacency }: Graph, conflicts: Graph): boolean {
  let others = 0;
  for (let word = 0; word < adjacency.length; word++) {
    others |= adjacency[word] & ~conflicts.adjacency[word];
    adjacency[word] |= conflicts.adjacency[word];
  }
  return others === 0;
}
