import type { Graph } from "../../graph/graph.js";
import { bitRange, clearBit, hasBit, nextBit } from "../state/bit-set.js";

/** Keeps in `set` only the neighbours of `vertex`. */
export function keepNeighbours({ adjacency, stride }: Graph, set: Int32Array, vertex: number): void {
  for (let word = 0; word < stride; word++) set[word] &= adjacency[vertex * stride + word];
}

export function neighboursOf({ adjacency, stride }: Graph, vertex: number): Int32Array {
  return adjacency.slice(vertex * stride, (vertex + 1) * stride);
}

/** A clique that starts from `seed` and takes, in order, each of `preferred` that it can. */
export function growClique(graph: Graph, seed: number, preferred: readonly number[]): number[] {
  const clique = [seed];
  const common = neighboursOf(graph, seed);
  for (const vertex of preferred) {
    if (!hasBit(common, vertex)) continue;
    clique.push(vertex);
    keepNeighbours(graph, common, vertex);
  }
  return clique;
}

/** Splits a set of vertices, by default all, greedily into cliques. Each clique is ascending. */
export function partitionIntoCliques(
  graph: Graph,
  set: Int32Array = bitRange(graph.stride, 0, graph.order),
): number[][] {
  const left = set.slice();
  const common = set.slice();
  const cliques: number[][] = [];
  for (let first = nextBit(left); first >= 0; first = nextBit(left, first)) {
    const clique: number[] = [];
    common.set(left);
    for (let vertex = first; vertex >= 0; vertex = nextBit(common, vertex)) {
      clique.push(vertex);
      clearBit(left, vertex);
      keepNeighbours(graph, common, vertex);
    }
    cliques.push(clique);
  }
  return cliques;
}
