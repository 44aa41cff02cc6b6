import { sharedFloat64, sharedInt32 } from "../core/shared.js";
import { inProcess, type RunContext } from "../core/tasks.js";
import { listBits } from "./bits.js";
import { type Board, proofTask } from "./prover.js";
import type { Search } from "./search.js";
import { complete, type Standing } from "./standing.js";
import { halt, now, stopAt } from "./stop.js";

const WATCH_MS = 100;

/**
 * Runs the prover as a task, and takes over what it has found, however it ends. HiGHS may go long without looking at
 * the clock, so at the deadline or on a signal its thread is ended from here.
 */
export async function proveOptimum(
  standing: Standing,
  search: Search,
  deadline: number,
  context: RunContext,
): Promise<void> {
  const { problem, best, target } = standing;
  const { executor = inProcess, signal, onProgress } = context;
  const board: Board = {
    best: sharedInt32(problem.graph.stride),
    bound: sharedFloat64(1).fill(Infinity),
    foundAt: sharedFloat64(1).fill(now()),
  };
  const stop = stopAt(deadline);
  const ending = new AbortController();
  const began = now();
  const watch = setInterval(() => {
    if (signal?.aborted || now() >= deadline) ending.abort();
    standing.lowerBound(board.bound[0]);
    onProgress?.({
      stage: "proving",
      done: Math.min(now(), deadline) - began,
      total: deadline - began,
      detail: standing.describe(),
    });
  }, WATCH_MS);
  const input = { problem, best, place: search.place, target, board, stop };
  const proof = executor
    .run(proofTask, input, ending.signal)
    .catch((error) => {
      if (!ending.signal.aborted) throw error;
    })
    .finally(() => halt(stop));
  // Against the clock, the best solution matters as much as the proof, so the other threads search on.
  const searchesOn = deadline < Infinity && executor.threads > 1;
  const searching = searchesOn && search.runBeside(stop).finally(() => ending.abort());
  try {
    await Promise.all([proof, searching]);
  } finally {
    clearInterval(watch);
  }
  // The thread may have been ended halfway through writing, so only what fits is taken.
  standing.offer(complete(problem, listBits(board.best)), board.foundAt[0]);
  standing.lowerBound(board.bound[0]);
}
