import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { counted } from "../../core/text.js";
import { BulkCache } from "./bulk.js";
import { eraseRun, HEARTBEAT_MS, isRunName, isServed, LEASE_MS, RUNS, readLeases, within } from "./protocol.js";
import { cannotUse, connectRedis, isForbidden, parseServer, reasonOf } from "./server.js";
import { Shift, type ShiftOptions } from "./shift.js";

export interface WorkerOptions extends ShiftOptions {
  /** Ends the worker. Tasks that it has begun go to another. */
  signal: AbortSignal;
}

/** How long a worker that is ending tries to give up its leases. After that they lapse by themselves. */
const LEAVING_MS = 2000;
/** How long a worker stays away from a run after a fault. It doubles each time, so that the run's timeout can pass. */
const FIRST_REST_MS = 1000;

/** Serves every study that comes to the Redis server at `url`, until `signal` is aborted or Redis forbids something. */
export async function serveQueue(url: string, options: WorkerOptions): Promise<void> {
  const { executor, signal, onNotice } = options;
  const server = parseServer(url);
  const { address } = server;
  const redis = await connectRedis(server);
  onNotice?.(`Waiting for tasks from ${address}, with ${counted(executor.threads, "thread")}.`);
  redis.on("ready", () => onNotice?.(`Connected to ${address} again.`));
  const roster = new Roster(redis, options);
  const stopped = new Promise<void>((resolve) => signal.addEventListener("abort", () => resolve(), { once: true }));
  let said = "";
  try {
    while (!signal.aborted) {
      const round = Promise.race([roster.follow().catch((error: unknown) => error), stopped]);
      if (!(await within(LEASE_MS / 2, round))) onNotice?.(`Redis at ${address} does not answer. Waiting for it.`);
      const fault = await round;
      if (isForbidden(fault)) throw cannotUse(server, fault);
      const reason = fault ? reasonOf(fault) : "";
      if (reason && reason !== said) onNotice?.(`Redis at ${address} says: ${reason}. Trying again.`);
      said = reason;
      await Promise.race([sleep(HEARTBEAT_MS), stopped]);
    }
  } finally {
    await within(LEAVING_MS, roster.leave());
    redis.disconnect();
  }
}

/** A worker's shifts: one for each run that it can serve. It holds a run's lease only while it has that shift. */
class Roster {
  private readonly shifts = new Map<string, Shift>();
  private readonly rests = new Map<string, { length: number; until: number }>();
  private readonly cache = new BulkCache();
  private leaving = false;

  constructor(
    private readonly redis: Redis,
    private readonly options: ShiftOptions,
  ) {}

  /** Joins the runs that have begun, and leaves those that have ended. Throws the fault of a shift that has one. */
  async follow(): Promise<void> {
    const { redis, shifts, rests } = this;
    for (const [run, { fault }] of shifts) {
      if (!fault) continue;
      const length = 2 * (rests.get(run)?.length ?? FIRST_REST_MS / 2);
      rests.set(run, { length, until: performance.now() + length });
      await Promise.allSettled([this.end(run)]);
      throw fault;
    }
    const { live, lapsed } = await readLeases(redis, RUNS);
    for (const run of live.filter(isRunName)) {
      if (performance.now() >= (rests.get(run)?.until ?? 0)) await this.serve(run);
    }
    for (const run of new Set([...lapsed, ...shifts.keys(), ...rests.keys()].filter((each) => !live.includes(each)))) {
      rests.delete(run);
      await this.end(run);
      // The last to leave erases the run, unless its coordinator is back, as after a restart of Redis.
      if (!(await isServed(redis, run)) && !(await this.isLive(run))) await eraseRun(redis, run);
    }
  }

  leave(): Promise<unknown> {
    this.leaving = true;
    return Promise.allSettled([...this.shifts.keys()].map((run) => this.end(run)));
  }

  private async serve(run: string): Promise<void> {
    if (this.leaving) return;
    const shift = this.shifts.get(run) ?? new Shift(this.redis, run, this.cache, this.options);
    this.shifts.set(run, shift);
    // Signing in comes before the check, so a coordinator that is erasing its run either waits for this worker or is seen.
    await shift.renew();
    if (!shift.begun && (await this.isLive(run)) && !this.leaving) shift.begin();
  }

  private async end(run: string): Promise<void> {
    const shift = this.shifts.get(run);
    this.shifts.delete(run);
    await shift?.end();
  }

  private async isLive(run: string): Promise<boolean> {
    return (await readLeases(this.redis, RUNS)).live.includes(run);
  }
}
