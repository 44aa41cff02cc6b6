import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../core/errors.js";
import { checkOptions } from "../../core/options.js";
import type { Executor, Task } from "../../core/tasks.js";
import { VERSION } from "../../core/version.js";
import type { Reply } from "../thread.js";
import { type Bulk, encodeBulk, hasBulk, isBulky, uploadBulk } from "./bulk.js";
import { QUEUE_OPTIONS } from "./options.js";
import { takeParts } from "./parts.js";
import {
  BULL_OPTIONS,
  type Envelope,
  eraseRun,
  HEARTBEAT_MS,
  isServed,
  keyOf,
  LEASE_MS,
  leaseEnds,
  RUNS,
  renewLease,
  within,
} from "./protocol.js";
import { cannotUse, connectRedis, isForbidden, parseServer, reasonOf, type Server } from "./server.js";

export interface QueueOptions {
  /** Seconds without Redis, or without any worker, after which the tasks fail. Default 30. */
  timeout?: number;
  /** Told when the queue is waiting for something. */
  onNotice?: (notice: string) => void;
}

export interface QueueExecutor extends Executor {
  /** Removes all that the queue has put in Redis, and disconnects. */
  close(): Promise<void>;
}

/** An executor whose tasks run on `coplex worker` processes. Pass it to a study as `stepExecutor`. */
export async function connectQueue(url: string, options: QueueOptions = {}): Promise<QueueExecutor> {
  checkOptions(QUEUE_OPTIONS, options);
  const server = parseServer(url);
  const redis = await connectRedis(server);
  try {
    return new Coordinator(redis, server, await leaseEnds(redis, RUNS), options);
  } catch (error) {
    redis.disconnect();
    throw cannotUse(server, error);
  }
}

interface Pending {
  name: string;
  envelope: Envelope;
  bulks: Bulk[];
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

const POLL_MS = 40;
const NOTICE_MS = 2000;
const ATTEMPTS = 3;

/**
 * It trusts Redis to remember nothing. Each round it compares what should be there with what is, and sends what is
 * missing. So a server that has lost everything is no special case.
 */
class Coordinator implements QueueExecutor {
  /** How many tasks to keep in the queue: more than any likely number of workers. */
  readonly threads = 1000;
  private readonly name = randomUUID();
  private readonly pending = new Map<string, Pending>();
  private readonly encoded = new WeakMap<object, Bulk>();
  private readonly queue: Queue<Envelope, Reply>;
  private readonly rounds: Promise<void>;
  private readonly watchdog: NodeJS.Timeout;
  private jobs = 0;
  private closing = false;
  private renewedAt = Number.NEGATIVE_INFINITY;
  private served = false;
  private fault: unknown;

  constructor(
    private readonly redis: Redis,
    private readonly server: Server,
    /** The runs that were listed when this one began. */
    private readonly earlier: ReadonlyMap<string, number>,
    private readonly options: QueueOptions,
  ) {
    this.queue = new Queue(this.name, { ...BULL_OPTIONS, connection: redis, skipMetasUpdate: true });
    this.queue.on("error", (error) => this.noteFault(error));
    this.rounds = this.keepInStep();
    this.watchdog = this.watch(options);
  }

  run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    const { rest, parts } = takeParts(input as object, isBulky);
    const bulks = parts.map(({ part }) => {
      const bulk = this.encoded.get(part) ?? encodeBulk(part);
      this.encoded.set(part, bulk);
      return bulk;
    });
    const bulk = parts.map(({ path }, index) => ({ path, fingerprint: bulks[index].fingerprint }));
    const envelope: Envelope = { version: VERSION, input: rest, bulk };
    const id = `task-${++this.jobs}`;
    return new Promise<Output>((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
      this.pending.set(id, { name: task.run.name, envelope, bulks, resolve, reject });
    }).finally(() => this.pending.delete(id));
  }

  async close(): Promise<void> {
    this.closing = true;
    clearInterval(this.watchdog);
    const say = (error: unknown): void =>
      this.options.onNotice?.(`The study's keys may be left in Redis: ${reasonOf(error)}.`);
    await within(this.redis.status === "ready" ? LEASE_MS : NOTICE_MS, this.cleanUp().catch(say));
    await within(HEARTBEAT_MS, this.queue.close().catch(say));
    this.redis.disconnect();
  }

  /**
   * Erases this run, and any whose coordinator has been silent for as long as this one has lived, such as that of the
   * study's own first attempt. Should one be alive after all, it sends its tasks again.
   */
  private async cleanUp(): Promise<void> {
    const { redis } = this;
    await this.rounds;
    const silent = [...(await leaseEnds(redis, RUNS))].filter(([run, end]) => this.earlier.get(run) === end);
    const runs = [this.name, ...silent.map(([run]) => run)];
    for (const run of runs) await redis.zadd(RUNS, "0", run);
    // A worker that was killed never lets go, and one that is late erases what it leaves.
    const deadline = performance.now() + NOTICE_MS;
    for (const run of runs) {
      while (performance.now() < deadline && (await isServed(redis, run))) await sleep(POLL_MS);
      await eraseRun(redis, run);
    }
  }

  private async keepInStep(): Promise<void> {
    for (; !this.closing; await sleep(POLL_MS)) {
      try {
        await this.renew();
        await this.collect();
        await this.send();
        this.fault = undefined;
      } catch (error) {
        this.noteFault(error);
      }
    }
  }

  /** What Redis forbids fails the tasks at once. Any other fault may pass, and is left to the watchdog. */
  private noteFault(error: unknown): void {
    this.fault = error;
    if (isForbidden(error)) for (const { reject } of this.pending.values()) reject(cannotUse(this.server, error));
  }

  private async renew(): Promise<void> {
    if (performance.now() - this.renewedAt < HEARTBEAT_MS) return;
    await renewLease(this.redis, RUNS, this.name);
    this.served = await isServed(this.redis, this.name);
    this.renewedAt = performance.now();
  }

  private async collect(): Promise<void> {
    for (const job of await this.queue.getJobs(["completed", "failed"])) {
      const pending = this.pending.get(job?.id ?? "");
      const reply = job?.returnvalue;
      this.pending.delete(job?.id ?? "");
      if (!reply) pending?.reject(new Error(`A task failed on the workers: ${job.failedReason}`));
      else if ("refusal" in reply) pending?.reject(InputError.from(reply.refusal));
      else pending?.resolve(reply.output);
      await job?.remove();
    }
  }

  private async send(): Promise<void> {
    const pending = [...this.pending];
    const data = keyOf(this.name, "data");
    for (const bulk of new Set(pending.flatMap(([, { bulks }]) => bulks))) {
      await this.renew();
      if (!(await hasBulk(this.redis, data, bulk))) await uploadBulk(this.redis, data, bulk);
    }
    const present = await Promise.all(pending.map(([id]) => this.redis.exists(this.queue.toKey(id))));
    const missing = pending.filter((_, index) => !present[index]);
    if (missing.length === 0) return;
    await this.queue.addBulk(
      missing.map(([jobId, { name, envelope }]) => ({ name, data: envelope, opts: { jobId, attempts: ATTEMPTS } })),
    );
  }

  /** Says what the tasks are waiting for, and fails them when that has gone on too long. */
  private watch({ timeout = QUEUE_OPTIONS.timeout.default, onNotice }: QueueOptions): NodeJS.Timeout {
    let waited = 0;
    let said: string | undefined;
    return setInterval(() => {
      const trouble = this.pending.size > 0 ? this.trouble() : undefined;
      waited = trouble ? waited + HEARTBEAT_MS : 0;
      if (waited >= timeout * 1000) {
        for (const { reject } of this.pending.values()) reject(new Error(`Gave up after ${timeout} s. ${trouble}`));
      } else if (!trouble || (waited >= NOTICE_MS && trouble !== said)) {
        if (trouble) onNotice?.(`${trouble} Waiting up to ${timeout} s.`);
        said = trouble;
      }
    }, HEARTBEAT_MS);
  }

  private trouble(): string | undefined {
    const { address } = this.server;
    if (this.fault && this.redis.status === "ready") return `Redis at ${address} says: ${reasonOf(this.fault)}.`;
    if (this.redis.status !== "ready" || performance.now() - this.renewedAt > LEASE_MS)
      return `Redis at ${address} does not answer.`;
    return !this.served
      ? `No worker is taking tasks. Start one with: coplex worker --queue ${address} (with its password, if any).`
      : undefined;
  }
}
