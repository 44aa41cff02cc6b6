import { sharedInt32 } from "../../core/shared.js";
import type { RunContext, Task } from "../../core/tasks.js";
import type { Settings } from "./options.js";
import { readSource } from "./source-reader.js";
import type { Source } from "./sources.js";
import { newJob, type ReadAttempt } from "./text-file.js";

interface Workload {
  sources: Source[];
  settings: Settings;
  /** The number of the next source that no thread has taken. */
  next: Int32Array;
}

/** A thread takes about as long to start and warm up as this much takes to read. */
const BYTES_PER_THREAD = 24 * 2 ** 20;
/** Less is enough within one file, as the helpers load little, and as a file of this size is often gzipped. */
const BYTES_TO_SHARE = 16 * 2 ** 20;
const BYTES_BETWEEN_TURNS = 4 * 2 ** 20;

/** The source that is most of the work, if it is large enough for other threads to help with it. */
function worthSharing(sources: Source[]): Source | undefined {
  const total = sources.reduce((sum, { bytes }) => sum + bytes, 0);
  return sources.find(({ bytes }) => bytes > Math.max(total / 2, BYTES_TO_SHARE));
}

/** Takes sources until none is left, and gives each one's attempts with its number. */
export async function readShare(
  { sources, settings, next }: Workload,
  context: RunContext = {},
): Promise<[number, ReadAttempt[]][]> {
  const job = newJob(settings);
  const results: [number, ReadAttempt[]][] = [];
  const largest = worthSharing(sources);
  let bytes = 0;
  let turnAt = BYTES_BETWEEN_TURNS;
  for (let at = Atomics.add(next, 0, 1); at < sources.length; at = Atomics.add(next, 0, 1)) {
    const onBytes = (count: number): void => {
      bytes += count;

      context.onProgress?.({
        stage: "reading",
        done: at,
        total: sources.length,
        detail: `${Math.round(bytes / 1e6)} MB`,
      });
    };
    const executor = sources[at] === largest ? context.executor : undefined;
    const attempts = await readSource(sources[at], { ...job, onBytes, executor, signal: context.signal });
    results.push([at, attempts]);
    const fatal = attempts.some(({ problem, open }) => problem?.kind === "unreadable" && open.length === 0);
    if (fatal && !settings.skipBad) Atomics.store(next, 0, sources.length);
    // Small files are read without waiting, so signals and threads are heard only here.
    if (bytes > turnAt) {
      turnAt = bytes + BYTES_BETWEEN_TURNS;
      await new Promise(setImmediate);
    }
  }
  return results;
}

const task: Task<Workload, [number, ReadAttempt[]][]> = { module: import.meta.url, run: readShare };

/**
 * Reads the sources on this thread and as many others as are worth starting. The attempts are in the sources' order,
 * and may stop after one that ends the import.
 */
export async function readSources(
  sources: Source[],
  settings: Settings,
  context: RunContext,
): Promise<ReadAttempt[][]> {
  const { executor, signal } = context;
  const workload = { sources, settings, next: sharedInt32(1) };
  const bytes = sources.reduce((sum, source) => sum + source.bytes, 0);
  const worthwhile = sources.some(({ piped }) => piped)
    ? 1
    : Math.min(sources.length, Math.floor(bytes / BYTES_PER_THREAD));
  if (worthSharing(sources) && executor && executor.threads > 1) await executor.warm?.(executor.threads - 1);
  const threads = Math.min(executor?.threads ?? 1, worthwhile);
  const others = executor ? Array.from({ length: threads - 1 }, () => executor.run(task, workload, signal)) : [];
  try {
    const results = await Promise.all([readShare(workload, context), ...others]);
    return results
      .flat()
      .sort(([a], [b]) => a - b)
      .map(([, attempts]) => attempts);
  } finally {
    Atomics.store(workload.next, 0, sources.length);
  }
}
