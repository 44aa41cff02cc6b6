import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { addressSpaceLimit, blameAddressSpace, threadsWithin } from "../core/address-space.js";
import { InputError } from "../core/errors.js";
import { numberOption, wholeNumbers } from "../core/option-types.js";
import { checkOptions } from "../core/options.js";
import { type Executor, inProcess, type RunContext, type Task } from "../core/tasks.js";
import type { Reply } from "./thread.js";

export const THREAD_OPTIONS = {
  threads: numberOption(wholeNumbers(1, 256), {
    help: "how many threads to use; the result is the same with any number",
    otherwise: "one for each core",
  }),
};

/** A thread runs JavaScript, so a task defined in a source file is found in its built twin. */
function builtModule(url: string): string {
  return url.replace(/^(.*)\/src\/(.*)\.ts$/, "$1/dist/$2.js");
}

/** Runs tasks on worker threads, which start with the first task. */
export class ThreadPool implements Executor {
  /** Its threads stay for long, and so collect their garbage after a task. */
  protected readonly lasting: boolean = false;
  private pool: Promise<Piscina> | undefined;

  constructor(readonly threads: number) {}

  async run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    this.pool ??= this.start();
    const message = { module: builtModule(task.module), name: task.run.name, input, lasting: this.lasting };
    const reply: Reply = await (await this.pool).run(message, { signal });
    if ("refusal" in reply) throw InputError.from(reply.refusal);
    return reply.output as Output;
  }

  async warm(count: number): Promise<void> {
    this.pool ??= this.start(count);
    await this.pool;
  }

  private async start(minThreads: number = 0): Promise<Piscina> {
    const { Piscina } = await import("piscina");
    const filename = new URL("../../dist/runner/thread.js", import.meta.url).href;
    const pool = new Piscina({ filename, minThreads, maxThreads: this.threads, idleTimeout: 60_000, execArgv: [] });
    // A task's own failure rejects its call. What comes here concerns no task, such as the answer to an aborted one.
    pool.on("error", () => {});
    return pool;
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }
}

/** Calls `work` with a context that has `threads` threads (by default one a core), unless it has an executor already. */
export async function withThreads<Result>(
  threads: number | undefined,
  context: RunContext,
  work: (context: RunContext) => Promise<Result>,
): Promise<Result> {
  checkOptions(THREAD_OPTIONS, { threads });
  if (context.executor) return work(context);
  const count = Math.min(threads ?? availableParallelism(), threadsWithin(addressSpaceLimit()));
  // With a signal to hear, even one thread is a worker: a long task would deafen this one.
  if (count === 1 && !context.signal) return work({ ...context, executor: inProcess });
  const pool = new ThreadPool(count);
  try {
    return await work({ ...context, executor: pool });
  } catch (error) {
    throw blameAddressSpace(error);
  } finally {
    await pool.close();
  }
}
