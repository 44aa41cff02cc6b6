import { type Graph, hasEdge } from "../graph/graph.js";
import type { Limits } from "./types.js";

/**
 * The first rule that `vertices` break, if any. Every answer passes through here, so this reads the graph pair by
 * pair and shares nothing with the search.
 */
export function findViolation(
  graph: Graph,
  vertices: readonly number[],
  k: number,
  { maxSize = Infinity, size, fixed = [], groups, conflicts = [], newcomers }: Limits = {},
): string | undefined {
  const chosen = new Set(vertices);
  if (chosen.size < vertices.length) return "a vertex is repeated";
  if (chosen.size > maxSize) return `${chosen.size} vertices exceed the size limit of ${maxSize}`;
  if (size !== undefined && chosen.size !== size) return `there are ${chosen.size} vertices, and not ${size}`;
  if (newcomers && vertices.filter((vertex) => !newcomers.held.includes(vertex)).length > newcomers.limit) {
    return `more than ${newcomers.limit} vertices are newcomers`;
  }
  const missing = fixed.find((vertex) => !chosen.has(vertex));
  if (missing !== undefined) return `fixed vertex ${missing} is missing`;
  for (const vertex of vertices) {
    if (!Number.isInteger(vertex) || vertex < 0 || vertex >= graph.order) return `${vertex} is no vertex`;
    let neighbours = 0;
    let groupSize = 0;
    for (const other of vertices) {
      if (hasEdge(graph, vertex, other)) neighbours++;
      if ("adjacency" in conflicts && hasEdge(conflicts, vertex, other)) return `${vertex} and ${other} conflict`;
      if (groups && groups.of[vertex] >= 0 && groups.of[vertex] === groups.of[other]) groupSize++;
    }
    if (neighbours >= k) return `vertex ${vertex} has ${neighbours} chosen neighbours, and k is ${k}`;
    if (groups && groupSize > groups.limit) return `the group of vertex ${vertex} exceeds its limit of ${groups.limit}`;
  }
  const pair = "adjacency" in conflicts ? undefined : conflicts.find(([u, v]) => chosen.has(u) && chosen.has(v));
  return pair && `${pair[0]} and ${pair[1]} conflict`;
}
