/**
 * Work that may run on another thread: a function from plain data to plain data, with the address at which a thread
 * finds it. `module` is the `import.meta.url` of a file that exports `run` under the function's own name.
 */
export interface Task<Input, Output> {
  readonly module: string;
  readonly run: (input: Input) => Output | Promise<Output>;
}

/** Somewhere to run tasks. The lower layers are handed one, and never know which. */
export interface Executor {
  /** How many tasks make progress at once. */
  readonly threads: number;
  /** Starts `count` threads now, so that they are ready when the caller has prepared their tasks. */
  warm?(count: number): Promise<void>;
  /** An aborted `signal` rejects the call, and ends the task wherever that is possible. */
  run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output>;
}

/** The same executor, for work that goes on beside something else that keeps a core busy. */
export function withoutOneThread(executor: Executor): Executor {
  return { threads: Math.max(1, executor.threads - 1), run: executor.run.bind(executor) };
}

export interface Progress {
  /** What is going on, such as "searching". */
  stage: string;
  done: number;
  total: number;
  /** Such as the best objective so far. */
  detail?: string;
}

/** How a call runs. Nothing here changes the result of a call that is not interrupted. */
export interface RunContext {
  executor?: Executor;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Runs tasks on this thread, letting the event loop turn before each so that signals are heard. */
export const inProcess: Executor = {
  threads: 1,
  async run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    await new Promise(setImmediate);
    signal?.throwIfAborted();
    return task.run(input);
  },
};
