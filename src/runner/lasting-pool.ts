import { availableParallelism } from "node:os";
import { addressSpaceLimit, threadsWithin } from "../core/address-space.js";
import type { Task } from "../core/tasks.js";
import { ThreadPool } from "./threads.js";

/**
 * Threads that serve one call after another. A signal ends none of them: starting another would take longer than most
 * tasks do, and a dying thread could still write to memory that the next call uses.
 */
export class LastingPool extends ThreadPool {
  protected override readonly lasting: boolean = true;
  private readonly running = new Set<Promise<unknown>>();

  constructor() {
    super(Math.min(availableParallelism(), threadsWithin(addressSpaceLimit())));
  }

  override async run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    signal?.throwIfAborted();
    const output = super.run(task, input);
    this.running.add(output);
    return output.finally(() => this.running.delete(output));
  }

  /** Waits for the tasks that a cancelled call has left running. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.running);
  }
}
