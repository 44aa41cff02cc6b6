import type { Executor } from "../../core/tasks.js";

/** Work for an executor, and what to do with its result. */
export type Job = (executor: Executor) => Promise<() => void>;

export interface Planner {
  /** The next job, given that `pending` are planned but not absorbed; undefined if there is none for now. */
  next(pending: number): Job | undefined;
  executor(): Executor;
  isOver(): boolean;
}

/** Each thread but the first has this many jobs started for it, so that it stays busy while the oldest is awaited. */
const JOBS_PER_EXTRA_THREAD = 3;

/**
 * Runs jobs side by side, but absorbs their results strictly in the order planned, and plans only between two
 * absorptions. So what is planned and absorbed depends on neither the number of threads nor their timing.
 * Returns the jobs that were still running at the end, whose results are not wanted.
 */
export async function runInOrder(planner: Planner): Promise<Promise<unknown>[]> {
  const waiting: Job[] = [];
  const running: Promise<() => void>[] = [];
  const planNext = (): Job | undefined => planner.next(waiting.length + running.length);
  while (!planner.isOver()) {
    for (let job = planNext(); job; job = planNext()) waiting.push(job);
    const executor = planner.executor();
    const mostRunning = 1 + JOBS_PER_EXTRA_THREAD * (executor.threads - 1);
    for (const job of waiting.splice(0, mostRunning - running.length)) {
      const started = job(executor);
      // A failure is thrown when its turn comes; until then it must not count as unhandled.
      started.catch(() => {});
      running.push(started);
    }
    const absorb = await running.shift();
    if (!absorb) break;
    absorb();
  }
  return running;
}
