import { readFileSync } from "node:fs";
import { allocating } from "../../core/address-space.js";
import { degree, type Graph } from "../../graph/graph.js";
import type { Problem } from "./problem.js";

/** The functions of `counters.as.ts`. Addresses are in bytes. */
export interface Kernel {
  configure(
    k: number,
    rowBytes: number,
    adjacencyAt: number,
    conflictsAt: number,
    stateAt: number,
    planes: number,
  ): void;
  toggle(vertex: number, size: number): void;
  countNeighbours(vertex: number, size: number): number;
  isOpen(vertex: number, size: number): number;
  listNear(slack: number, skipMarked: boolean, size: number, out: number): number;
  markNear(slack: number, size: number): void;
  listNeighbours(vertex: number, out: number): number;
}

/** The kernel with one problem's graph in its memory, and views of that memory. */
export interface Counters {
  kernel: Kernel;
  /** Empties the selection, and sets the k that it keeps to. */
  clear(k: number): void;
  /** All that changes with the selection. Every view below, down to `saturated`, is a part of it. */
  state: Int32Array;
  /** How many members each group has. */
  groupSizes: Int32Array;
  /** The members, as a bit set. */
  members: Int32Array;
  /** The members that have exactly k − 1 neighbours among the members. Not kept for k = 1. */
  saturated: Int32Array;
  /** What `markNear` found last. */
  marked: Int32Array;
  /** Room for the kernel's lists. */
  near: Int32Array;
  adjacent: Int32Array;
}

/** The 32-bit words in a page of WebAssembly memory. */
const PAGE_WORDS = 16384;
/** The state has three bit sets (outside, members, saturated) and two tallies (neighbours, blockers). */
const STATE_SETS = 3;
const STATE_TALLIES = 2;

let instance: { memory: WebAssembly.Memory; kernel: Kernel } | undefined;

/** The graph stays loaded between loans, since loading it costs more than a short task. */
let loaded: { problemId: number; counters: Counters } | undefined;
let isLent = false;

/** Lends this thread's counters, loaded with `problem`, until `use` returns. They have one borrower at a time. */
export function withCounters<Result>(problem: Problem, use: (counters: Counters) => Result): Result {
  if (isLent) throw new Error("This thread's selection is already in use.");
  if (loaded?.problemId !== problem.id) loaded = { problemId: problem.id, counters: loadCounters(problem) };
  isLent = true;
  try {
    return use(loaded.counters);
  } finally {
    isLent = false;
  }
}

/** A thread keeps one instance for good: code that has called several instances runs at about half the speed. */
function instanceWith(words: number): NonNullable<typeof instance> {
  if (!instance) {
    const memory = allocating(() => new WebAssembly.Memory({ initial: 0 }));
    const module = new WebAssembly.Module(
      readFileSync(new URL("../../../dist/solver/state/counters.wasm", import.meta.url)),
    );
    instance = { memory, kernel: new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel };
  }
  const missing = Math.ceil((words - instance.memory.buffer.byteLength / 4) / PAGE_WORDS);
  if (missing > 0) instance.memory.grow(missing);
  return instance;
}

/** Takes the place of whatever this thread had loaded before. */
function loadCounters({ graph, conflicts, maxSize, groupCount }: Problem): Counters {
  const { order, stride } = graph;
  // The kernel reads blocks of four words. Offsets here are in words, and the adjacency matrix starts at 0.
  const wholeBlocks = (words: number): number => (words + 3) & ~3;
  const row = wholeBlocks(stride);
  const planes = 32 - Math.clz32(maxSize);
  const conflicted = conflicts ? [...graph.scores.keys()].filter((vertex) => degree(conflicts, vertex) > 0) : [];
  const conflictsAt = (order + conflicted.length) * row;
  const groupsAt = conflictsAt + wholeBlocks(order);
  const outsideAt = groupsAt + wholeBlocks(groupCount);
  const markedAt = outsideAt + row * (STATE_SETS + STATE_TALLIES * planes);
  const nearAt = markedAt + row;
  const adjacentAt = nearAt + order;
  const end = adjacentAt + 2 * order;

  const { memory, kernel } = instanceWith(end);
  const words = new Int32Array(memory.buffer).fill(0, 0, groupsAt);
  const loadRow = ({ adjacency }: Graph, vertex: number, at: number): void =>
    words.set(adjacency.subarray(vertex * stride, (vertex + 1) * stride), at);
  for (let vertex = 0; vertex < order; vertex++) loadRow(graph, vertex, vertex * row);
  for (const [index, vertex] of conflicted.entries()) {
    loadRow(conflicts as Graph, vertex, (order + index) * row);
    words[conflictsAt + vertex] = 4 * (order + index) * row;
  }
  return {
    kernel,
    clear(k: number): void {
      kernel.configure(k, 4 * row, 0, 4 * conflictsAt, 4 * outsideAt, planes);
      // Every vertex is outside. The shift clears the last word's bits beyond the last vertex.
      words.fill(0, groupsAt, nearAt).fill(-1, outsideAt, outsideAt + stride);
      if (order > 0) words[outsideAt + stride - 1] >>>= -order;
    },
    state: words.subarray(groupsAt, markedAt),
    groupSizes: words.subarray(groupsAt, outsideAt),
    members: words.subarray(outsideAt + row, outsideAt + 2 * row),
    saturated: words.subarray(outsideAt + 2 * row, outsideAt + 3 * row),
    marked: words.subarray(markedAt, markedAt + stride),
    near: words.subarray(nearAt, adjacentAt),
    adjacent: words.subarray(adjacentAt, end),
  };
}
