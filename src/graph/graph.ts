import { InputError } from "../core/errors.js";
import { sharedInt32 } from "../core/shared.js";

/** An undirected graph without loops, with a score on each vertex. Vertices are numbered from 0. */
export interface Graph {
  readonly order: number;
  /** 32-bit words in a row of `adjacency`. */
  readonly stride: number;
  /** A symmetric bit matrix: bit `v & 31` of word `u * stride + (v >>> 5)` is set when u and v are joined. */
  readonly adjacency: Int32Array;
  readonly scores: Float64Array;
}

/** A graph without edges, in which every vertex scores 1 unless `scores` are given. */
export function createGraph(order: number, scores: Float64Array = new Float64Array(order).fill(1)): Graph {
  const stride = (order + 31) >>> 5;
  return { order, stride, adjacency: sharedInt32(order * stride), scores };
}

export function hasEdge(graph: Graph, u: number, v: number): boolean {
  return (graph.adjacency[u * graph.stride + (v >>> 5)] & (1 << v)) !== 0;
}

export function addEdge(graph: Graph, u: number, v: number): void {
  if (u === v || u >>> 0 !== u || v >>> 0 !== v || u >= graph.order || v >= graph.order) {
    throw new InputError(
      `There can be no edge from ${u} to ${v}.`,
      `Join two different vertices from 0 to ${graph.order - 1}.`,
      "invalid-input",
    );
  }
  graph.adjacency[u * graph.stride + (v >>> 5)] |= 1 << v;
  graph.adjacency[v * graph.stride + (u >>> 5)] |= 1 << u;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function degree(graph: Graph, vertex: number): number {
  let count = 0;
  for (let word = 0; word < graph.stride; word++) count += countBits(graph.adjacency[vertex * graph.stride + word]);
  return count;
}

export function countEdges(graph: Graph): number {
  let ends = 0;
  for (let vertex = 0; vertex < graph.order; vertex++) ends += degree(graph, vertex);
  return ends / 2;
}

/** The graph on the distinct `vertices` alone, renumbered in the order given. */
export function inducedSubgraph(graph: Graph, vertices: readonly number[]): Graph {
  const subgraph = createGraph(
    vertices.length,
    Float64Array.from(vertices, (vertex) => graph.scores[vertex]),
  );
  const numbers = new Int32Array(32 * graph.stride).fill(-1);
  for (const [number, vertex] of vertices.entries()) numbers[vertex] = number;
  // Rows can be picked a word at a time, but columns only bit by bit. By symmetry, a transposed row is a column.
  const block = new Int32Array(32);
  for (let column = 0; column < subgraph.stride; column++) {
    const rows = vertices.slice(32 * column, 32 * column + 32);
    for (let word = 0; word < graph.stride; word++) {
      for (let i = 0; i < 32; i++) block[i] = i < rows.length ? graph.adjacency[rows[i] * graph.stride + word] : 0;
      transpose(block);
      for (let i = 0; i < 32; i++) {
        const number = numbers[32 * word + i];
        if (number >= 0) subgraph.adjacency[number * subgraph.stride + column] = block[i];
      }
    }
  }
  return subgraph;
}

/** Transposes 32 × 32 bits by swapping the off-diagonal quarters of ever smaller squares. */
export function transpose(block: Int32Array): void {
  for (let half = 16, mask = 0xffff; half > 0; half >>>= 1, mask ^= mask << half) {
    for (let row = 0; row < 32; row = (row + half + 1) & ~half) {
      const difference = ((block[row] >>> half) ^ block[row + half]) & mask;
      block[row] ^= difference << half;
      block[row + half] ^= difference;
    }
  }
}

/** The graph that joins exactly the pairs that `graph` does not. */
export function complement(graph: Graph): Graph {
  const { order, stride } = graph;
  const result = createGraph(order, graph.scores);
  for (let vertex = 0; vertex < order; vertex++) {
    const row = vertex * stride;
    for (let word = 0; word < stride; word++) result.adjacency[row + word] = ~graph.adjacency[row + word];
    result.adjacency[row + stride - 1] &= -1 >>> -order;
    result.adjacency[row + (vertex >>> 5)] &= ~(1 << vertex);
  }
  return result;
}
