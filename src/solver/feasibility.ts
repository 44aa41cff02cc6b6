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
  { maxSize = Infinity, fixed = [], groups }: Limits = {},
): string | undefined {
  const chosen = new Set(vertices);
  if (chosen.size < vertices.length) return "a vertex is repeated";
  if (chosen.size > maxSize) return `${chosen.size} vertices exceed the size limit of ${maxSize}`;
  const missing = fixed.find((vertex) => !chosen.has(vertex));
  if (missing !== undefined) return `fixed vertex ${missing} is missing`;
  for (const vertex of vertices) {
    if (!Number.isInteger(vertex) || vertex < 0 || vertex >= graph.order) return `${vertex} is no vertex`;
    let neighbours = 0;
    let groupSize = 0;
    for (const other of vertices) {
      if (hasEdge(graph, vertex, other)) neighbours++;
      if (groups && groups.of[vertex] >= 0 && groups.of[vertex] === groups.of[other]) groupSize++;
    }
    if (neighbours >= k) return `vertex ${vertex} has ${neighbours} chosen neighbours, and k is ${k}`;
    if (groups && groupSize > groups.limit) return `the group of vertex ${vertex} exceeds its limit of ${groups.limit}`;
  }
  return undefined;
}
