import type { Graph } from "../graph/graph.js";

/**
 * For every vertex, how many of its neighbours lie in a changing set. The counts are bit-sliced: plane p holds bit p
 * of 32 counts in a word, so one machine operation updates or compares 32 of them.
 */
export class Tally {
  private readonly depth: number;
  private readonly planes: Int32Array;

  constructor(
    private readonly graph: Graph,
    largestCount: number,
  ) {
    this.depth = 32 - Math.clz32(largestCount);
    this.planes = new Int32Array(graph.stride * this.depth);
  }

  /** `vertex` enters the set (`sign` 0) or leaves it (`sign` −1). */
  update(vertex: number, sign: 0 | -1): void {
    const { planes, depth } = this;
    const { adjacency, stride } = this.graph;
    for (let word = 0; word < stride; word++) {
      for (let carry = adjacency[vertex * stride + word], at = word * depth; carry !== 0; at++) {
        const plane = planes[at];
        planes[at] = plane ^ carry;
        carry &= plane ^ sign;
      }
    }
  }

  /** Which of the 32 vertices of `word` have a count below `limit`. */
  below(word: number, limit: number): number {
    if (limit >>> this.depth !== 0) return -1;
    let less = 0;
    for (let plane = 0; plane < this.depth; plane++) {
      const zeros = ~this.planes[word * this.depth + plane];
      less = (limit >>> plane) & 1 ? less | zeros : less & zeros;
    }
    return less;
  }
}
