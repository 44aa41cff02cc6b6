import { textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import { STUDY_TASKS } from "../study/queue-tasks.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";

export const WORKER_OPTIONS = {
  queue: textOption({ help: "the Redis server that the studies are given too", placeholder: "url", required: true }),
  ...THREAD_OPTIONS,
};

export type RunWorkerOptions = OptionsOf<typeof WORKER_OPTIONS>;

/**
 * Takes study tasks from a queue until the context's `signal` is aborted.
 * @example await runWorker({ queue: "redis://localhost:6379" }, { signal })
 */
export async function runWorker(given: RunWorkerOptions, context: OperationContext = {}): Promise<void> {
  const { queue, threads } = takeOptions(WORKER_OPTIONS, given);
  const { serveQueue } = await import("../runner/queue/worker.js");
  await withThreads(threads, { signal: new AbortController().signal, ...context }, (threaded) =>
    serveQueue(queue, { ...(threaded as Required<RunContext>), tasks: STUDY_TASKS, onNotice: context.onStatus }),
  );
}
