import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { sharedFloat64, sharedInt32 } from "../../core/shared.js";
import { inProcess, type RunContext } from "../../core/tasks.js";
import type { Search } from "../search/search.js";
import { listBits } from "../state/bit-set.js";
import { extendGreedily } from "../state/greedy.js";
import type { Incumbent } from "../state/incumbent.js";
import { halt, now, stopAt } from "../state/stop-condition.js";
import { type ProofInput, proofTask, type SharedResults } from "./prover.js";

/** How often to look for a signal or the deadline, and to report progress: soon enough to feel immediate. */
const WATCH_MS = 100;

/**
 * Runs the prover as a task, and takes over what it has found, however it ends. HiGHS may go long without looking at
 * the clock, so at the deadline or on a signal its thread is ended from here. If either can come, it never runs on
 * this thread, even where there is no executor to provide another.
 */
export async function proveOptimum(
  incumbent: Incumbent,
  search: Search,
  deadline: number,
  context: RunContext,
): Promise<void> {
  const { problem, best, target } = incumbent;
  const { executor = inProcess, signal, onProgress } = context;
  const shared: SharedResults = {
    best: sharedInt32(problem.graph.stride),
    bound: sharedFloat64(1).fill(Infinity),
    foundAt: sharedFloat64(1).fill(now()),
  };
  const stop = stopAt(deadline);
  const ending = new AbortController();
  const began = now();
  const watch = setInterval(() => {
    if (signal?.aborted || now() >= deadline) ending.abort();
    incumbent.tightenUpperBound(shared.bound[0]);
    onProgress?.({
      stage: "proving",
      done: Math.min(now(), deadline) - began,
      total: deadline - began,
      detail: incumbent.describe(),
    });
  }, WATCH_MS);
  const input = { problem, best, position: search.position, target, shared, stop };
  const needsThread = executor === inProcess && (deadline < Infinity || signal !== undefined);
  const proof = (needsThread ? proveOnOwnThread(input, ending.signal) : executor.run(proofTask, input, ending.signal))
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
  incumbent.offer(extendGreedily(problem, listBits(shared.best)), shared.foundAt[0]);
  incumbent.tightenUpperBound(shared.bound[0]);
}

/** An aborted `signal` ends the thread, and rejects the call. */
async function proveOnOwnThread(workerData: ProofInput, signal: AbortSignal): Promise<void> {
  const script = new URL("../../../dist/solver/proof/prover-thread.js", import.meta.url);
  const thread = new Worker(script, { workerData, execArgv: [] });
  try {
    await once(thread, "exit", { signal });
  } finally {
    await thread.terminate();
  }
}
