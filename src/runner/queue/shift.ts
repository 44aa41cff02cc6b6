import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, UnrecoverableError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { isRecord } from "../../core/plain.js";
import type { Executor } from "../../core/tasks.js";
import { counted } from "../../core/text.js";
import { VERSION } from "../../core/version.js";
import { type Reply, replyOf } from "../thread.js";
import { type BulkCache, downloadBulk } from "./bulk.js";
import { putPart } from "./parts.js";
import { BULL_OPTIONS, HEARTBEAT_MS, keyOf, LEASE_MS, type QueueTask, renewLease, within } from "./protocol.js";
import { isForbidden, reasonOf } from "./server.js";

export interface ShiftOptions {
  tasks: readonly QueueTask[];
  /** Runs the tasks off this thread, which must stay free to renew their locks. */
  executor: Executor;
  onNotice?: (notice: string) => void;
}

/** Such as "Missing lock for job task-3" and "could not renew lock for job task-3": the task has gone to another. */
const LOST_TASK = /^(Missing (key|lock)|Lock mismatch|could not renew lock) for job|is not in the \w+ state/;

/** Whether BullMQ gets over the error by itself: a lost task, or a socket's error, after which it connects again. */
function mendsItself(error: Error): boolean {
  return LOST_TASK.test(error.message) || "syscall" in error || error instanceof AggregateError;
}

/** How long a silent worker keeps its task, and how often the others look for such tasks. */
const LOCK_MS = 6000;
const STALL_CHECK_MS = 1000;

/** One worker's service to one run. */
export class Shift {
  /** The error that has stopped the shift from taking tasks. It is then to be ended. */
  fault: Error | undefined;
  private readonly said = new Set<string>();
  private readonly name = randomUUID();
  private worker: Worker<unknown, Reply> | undefined;
  private readonly over = new AbortController();
  private done = 0;

  constructor(
    private readonly redis: Redis,
    private readonly run: string,
    private readonly cache: BulkCache,
    private readonly options: ShiftOptions,
  ) {
    setMaxListeners(0, this.over.signal);
  }

  get begun(): boolean {
    return this.worker !== undefined;
  }

  begin(): void {
    const { redis, run, options } = this;
    this.worker = new Worker<unknown, Reply>(run, (job) => this.perform(job), {
      ...BULL_OPTIONS,
      connection: redis,
      concurrency: options.executor.threads,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: 5,
      drainDelay: 1,
      runRetryDelay: 500,
    });
    this.worker.on("error", (error) => this.hear(error));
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

  private hear(error: Error): void {
    if (this.fault) return;
    if (!mendsItself(error)) {
      this.fault = error;
      // At once: BullMQ tries again without a pause, and may never let the event loop turn.
      this.worker?.close(true).catch((failure) => this.say(failure));
    } else this.say(error);
  }

  private say(error: unknown): void {
    const reason = reasonOf(error);
    if (!this.said.has(reason)) this.options.onNotice?.(`Going on after an error of the queue: ${reason}.`);
    this.said.add(reason);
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
      if (isForbidden(error)) this.hear(error as Error);
      if (signal.aborted || this.fault) return new Promise(() => {});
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
