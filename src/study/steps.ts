import { setMaxListeners } from "node:events";
import { inProcess, type RunContext, type Task } from "../core/tasks.js";

/** Keeps a study's finished steps, so that an interrupted study can go on. */
export interface Journal {
  /** The result of a step that has finished before, if it has. */
  recall(key: string): unknown;
  /** `preview` is the result as a reader of the unfinished study should see it. */
  record(key: string, result: unknown, preview?: unknown): void;
}

export interface StudyContext extends RunContext {
  journal?: Journal;
  /** Where the study's steps run, if not on `executor`: a queue, say. */
  stepExecutor?: RunContext["executor"];
  /** Called once with the id of a stored study, as soon as it has one. */
  onStudy?: (id: number) => void;
}

export interface Step<Input, Output> {
  key: string;
  input: Input;
  preview?: (output: Output) => unknown;
}

/** Runs the steps that the journal lacks, as many at once as there are threads, and returns every result in order. */
export async function runSteps<Input, Output>(
  stage: string,
  task: Task<Input, Output>,
  steps: readonly Step<Input, Output>[],
  { executor: local = inProcess, stepExecutor: executor = local, journal, signal, onProgress }: StudyContext,
): Promise<Output[]> {
  const results = steps.map(({ key }) => journal?.recall(key) as Output);
  const waiting = [...steps.keys()].filter((index) => results[index] === undefined);
  const failure = new AbortController();
  const stop = signal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
  setMaxListeners(0, stop);
  let done = steps.length - waiting.length;
  onProgress?.({ stage, done, total: steps.length });
  const work = async (): Promise<void> => {
    for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
      results[index] = await executor.run(task, steps[index].input, stop);
      journal?.record(steps[index].key, results[index], steps[index].preview?.(results[index]));
      onProgress?.({ stage, done: ++done, total: steps.length });
    }
  };
  // One more than the threads, so that none idles while a result is being stored.
  const lanes = Math.min(waiting.length, executor === inProcess ? 1 : executor.threads + 1);
  await Promise.all(Array.from({ length: lanes }, () => work().catch((error) => failure.abort(error))));
  failure.signal.throwIfAborted();
  return results;
}
