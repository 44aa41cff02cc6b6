import { readFileSync } from "node:fs";
import type { Problem } from "./problem.js";

/** The functions of `counters.as.ts`. Addresses are in bytes. */
export interface Kernel {
  configure(k: number, rowBytes: number, adjacencyAt: number, stateAt: number, planes: number): void;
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
  groupSizes: Int32Array;
  members: Int32Array;
  saturated: Int32Array;
  marked: Int32Array;
  /** Room for the kernel's lists. */
  near: Int32Array;
  adjacent: Int32Array;
}

const PAGE_WORDS = 16384;
let instance: { memory: WebAssembly.Memory; kernel: Kernel } | undefined;

/** One instance serves a thread for good: calls that have met several run at about half the speed. */
function instanceWith(words: number): NonNullable<typeof instance> {
  if (!instance) {
    const memory = new WebAssembly.Memory({ initial: 0 });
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
export function loadCounters({ graph, maxSize, groupCount }: Problem): Counters {
  const { order, stride } = graph;
  const wholeBlocks = (words: number): number => (words + 3) & ~3;
  const row = wholeBlocks(stride);
  const planes = 32 - Math.clz32(maxSize);
  const groupsAt = order * row;
  const outsideAt = groupsAt + wholeBlocks(groupCount);
  const markedAt = outsideAt + row * (3 + 2 * planes);
  const nearAt = markedAt + row;
  const adjacentAt = nearAt + order;
  const end = adjacentAt + 2 * order;

  const { memory, kernel } = instanceWith(end);
  const words = new Int32Array(memory.buffer).fill(0, 0, groupsAt);
  for (let vertex = 0; vertex < order; vertex++) {
    words.set(graph.adjacency.subarray(vertex * stride, (vertex + 1) * stride), vertex * row);
  }
  return {
    kernel,
    clear(k: number): void {
      kernel.configure(k, 4 * row, 0, 4 * outsideAt, planes);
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
