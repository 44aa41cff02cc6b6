import { countBits, type Graph } from "../../graph/graph.js";
import { clearBit, setBit } from "./bit-set.js";

/** Passes end once one removes less than this share of the vertices: further ones would cost more than they save. */
const LEAST_SHARE_REMOVED = 0.01;

/**
 * Core reduction. A member of a co-k-plex of `size` vertices has at least `size` − k others that are not its
 * neighbours. Returns the `candidates` that have so many among `fixed` and each other.
 */
export function reduceToCore(graph: Graph, k: number, size: number, fixed: number[], candidates: number[]): number[] {
  const { adjacency, stride } = graph;
  const left = new Int32Array(stride);
  for (const vertex of [...fixed, ...candidates]) setBit(left, vertex);
  const stays = (vertex: number): boolean => {
    // The vertex is no neighbour of itself, so it is counted too.
    let wanted = size - k + 1;
    for (let word = 0; word < stride && wanted > 0; word++) {
      wanted -= countBits(left[word] & ~adjacency[vertex * stride + word]);
    }
    if (wanted > 0) clearBit(left, vertex);
    return wanted <= 0;
  };
  let core = candidates;
  for (let before = Infinity; core.length < (1 - LEAST_SHARE_REMOVED) * before; ) {
    before = core.length;
    core = core.filter(stays);
  }
  return core;
}
