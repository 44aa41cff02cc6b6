import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, UnrecoverableError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf } from "../../core/errors.js";
import { isRecord } from "../../core/plain.js";
import type { Executor } from "../../core/tasks.js";
import { counted } from "../../core/text.js";
import { VERSION } from "../../core/version.js";
import { type Reply, replyOf } from "../thread.js";
import { downloadBulk } from "./bulk.js";
import { putPart } from "./parts.js";
import {
  addressOf,
  connectRedis,
  eraseRun,
  HEARTBEAT_MS,
  isRunName,
  isServed,
  keyOf,
  LEASE_MS,
  PREFIX,
  type QueueTask,
  RUNS,
  readLeases,
  renewLease,
  within,
} from "./protocol.js";

export interface WorkerOptions {
  tasks: readonly QueueTask[];
  /** Runs the tasks off this thread, which must stay free to renew their locks. */
  executor: Executor;
  /** Ends the worker. Tasks that it has begun go to another. */
  signal: AbortSignal;
  onNotice?: (notice: string) => void;
}

/** Serves every study that comes to the Redis server at `url`, until `signal` is aborted. */
export async function serveQueue(url: string, options: WorkerOptions): Promise<void> {
  const { executor, signal, onNotice } = options;
  const redis = await connectRedis(url);
  const address = addressOf(url);
  onNotice?.(`Waiting for tasks from ${address}, with ${counted(executor.threads, "thread")}.`);
  redis.on("ready", () => onNotice?.(`Connected to ${address} again.`));
  const shifts = new Map<string, Shift>();
  const cache = new BulkCache();

  const isLive = async (run: string): Promise<boolean> => (await readLeases(redis, RUNS)).live.includes(run);
  const follow = async (): Promise<void> => {
    const { live, lapsed } = await readLeases(redis, RUNS);
    for (const run of live.filter(isRunName)) {
      const shift = shifts.get(run) ?? new Shift(redis, run, cache, options);
      shifts.set(run, shift);
      // Signing in comes before the check, so a coordinator that is erasing its run either waits for this worker or is seen.
      await shift.renew();
      if (!shift.begun && (await isLive(run))) shift.begin();
    }
    for (const run of new Set([...lapsed, ...shifts.keys()].filter((each) => !live.includes(each)))) {
      await shifts.get(run)?.end();
      shifts.delete(run);
      // The last to leave erases the run, unless its coordinator is back, as after a restart of Redis.
      if (!(await isServed(redis, run)) && !(await isLive(run))) await eraseRun(redis, run);
    }
  };
  const stopped = new Promise<void>((resolve) => signal.addEventListener("abort", () => resolve(), { once: true }));
  let said = "";
  while (!signal.aborted) {
    const round = follow().then(() => "", messageOf);
    const prompt = await within(LEASE_MS / 2, Promise.race([round, stopped]));
    if (!prompt) onNotice?.(`Redis at ${address} does not answer. Waiting for it.`);
    const fault = (await Promise.race([round, stopped])) ?? "";
    if (fault && fault !== said) onNotice?.(`Redis at ${address} says: ${fault}`);
    said = fault;
    await Promise.race([sleep(HEARTBEAT_MS), stopped]);
  }
  await within(2000, Promise.allSettled([...shifts.values()].map((shift) => shift.end())));
  redis.disconnect();
}

/** How long a silent worker keeps its task, and how often the others look for such tasks. */
const LOCK_MS = 6000;
const STALL_CHECK_MS = 1000;

/** One worker's service to one run. */
class Shift {
  private readonly name = randomUUID();
  private worker: Worker<unknown, Reply> | undefined;
  private readonly over = new AbortController();
  private done = 0;

  constructor(
    private readonly redis: Redis,
    private readonly run: string,
    private readonly cache: BulkCache,
    private readonly options: WorkerOptions,
  ) {
    setMaxListeners(0, this.over.signal);
  }

  get begun(): boolean {
    return this.worker !== undefined;
  }

  begin(): void {
    const { redis, run, options } = this;
    this.worker = new Worker<unknown, Reply>(run, (job) => this.perform(job), {
      connection: redis,
      prefix: PREFIX,
      concurrency: options.executor.threads,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: 5,
      drainDelay: 1,
      runRetryDelay: 500,
    });
    // Lost connections and locks mend themselves, and the loop above reports a server that stays away.
    this.worker.on("error", () => {});
    this.worker.on("failed", (_, error) => options.onNotice?.(`A task failed: ${error.message}`));
    options.onNotice?.("Joined a study.");
  }

  renew(): Promise<void> {
    return renewLease(this.redis, keyOf(this.run, "workers"), this.name);
  }

  async end(): Promise<void> {
    if (this.worker) await within(LEASE_MS / 2, this.worker.close(true));
    this.over.abort();
    this.options.onNotice?.(`Left a study after ${counted(this.done, "task")}.`);
    await this.redis.zrem(keyOf(this.run, "workers"), this.name);
  }

  private async perform({ name, data }: Job<unknown>): Promise<Reply> {
    const { tasks, executor } = this.options;
    const malformed = new UnrecoverableError("the task does not have the shape that a worker expects");
    if (!isRecord(data) || !isRecord(data.input)) throw malformed;
    if (data.version !== VERSION) {
      throw new UnrecoverableError(
        `a worker runs coplex ${VERSION}, and the study ${data.version}. Use one version everywhere.`,
      );
    }
    const entry = tasks.find(({ task }) => task.run.name === name);
    if (!entry || !Array.isArray(data.bulk)) throw malformed;
    const { signal } = this.over;
    try {
      const input = structuredClone(data.input);
      for (const { path, fingerprint } of data.bulk) putPart(input, path, await this.fetch(String(fingerprint)));
      if (!entry.accepts(input)) throw malformed;
      const reply = await replyOf(() => executor.run(entry.task, input as never, signal));
      this.done++;
      return reply;
    } catch (error) {
      // Reporting a task that was cut short would use up one of its attempts; left alone, it goes to another worker.
      if (signal.aborted) return new Promise(() => {});
      throw error;
    }
  }

  /** The coordinator sends again whatever Redis has lost, so missing data is worth a wait. */
  private fetch(fingerprint: string): Promise<unknown> {
    return this.cache.get(fingerprint, async () => {
      for (let waited = 0; waited < LEASE_MS && !this.over.signal.aborted; waited += HEARTBEAT_MS) {
        const value = await downloadBulk(this.redis, keyOf(this.run, "data"), fingerprint);
        if (value) return value;
        await sleep(HEARTBEAT_MS);
      }
      throw new Error("its data is missing from Redis, which may be short of memory");
    });
  }
}

/** Enough for all that one task needs: its prices or graphs, and its lists. */
const CACHED = 8;

/** The bulk values used last, by fingerprint, so that prices reach a worker once however many tasks use them. */
class BulkCache {
  private readonly values = new Map<string, Promise<unknown>>();

  get(fingerprint: string, load: () => Promise<unknown>): Promise<unknown> {
    const value = this.values.get(fingerprint) ?? load();
    this.values.delete(fingerprint);
    this.values.set(fingerprint, value);
    for (const stale of [...this.values.keys()].slice(0, -CACHED)) this.values.delete(stale);
    value.catch(() => this.values.delete(fingerprint));
    return value;
  }
}
