import type { Redis } from "ioredis";
import type { Task } from "../../core/tasks.js";
import type { Path } from "./parts.js";

// Each coordinator opens a run: a BullMQ queue of its own, whose keys all begin `coplex:<run>:`. It lists the run in
// RUNS under a lease that it keeps renewing. Workers serve the runs that are listed, and own no key otherwise.

const PREFIX = "coplex";
export const RUNS = `${PREFIX}:runs`;
export const LEASE_MS = 10_000;
export const HEARTBEAT_MS = 250;

/** For BullMQ. Its check of the version runs INFO, which many users may not. */
export const BULL_OPTIONS = { prefix: PREFIX, skipVersionCheck: true };

export const keyOf = (run: string, part: "data" | "workers" | "*"): string => `${PREFIX}:${run}:${part}`;

/** What a job holds. Inputs too large for a job travel apart, and are named here by their fingerprints. */
export interface Envelope {
  version: string;
  input: object;
  bulk: { path: Path; fingerprint: string }[];
}

/** A task that a worker may run. Nothing that comes from Redis says which code to load. */
export interface QueueTask {
  task: Task<never, unknown>;
  accepts(input: Record<string, unknown>): boolean;
}

/** Whether `work` ended in time. Commands to a server that has gone never end by themselves. */
export async function within(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, milliseconds, false);
  });
  return Promise.race([work.then(() => true), late]).finally(() => clearTimeout(timer));
}

/** Leases go by the server's clock, since the machines' clocks may differ. */
async function serverTime(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}

export async function renewLease(redis: Redis, key: string, member: string): Promise<void> {
  await redis.zadd(key, String((await serverTime(redis)) + LEASE_MS), member);
}

export async function leaseEnds(redis: Redis, key: string): Promise<Map<string, number>> {
  const fields = (await redis.zrange(key, "0", "-1", "WITHSCORES")).flat();
  return new Map(fields.flatMap((member, index) => (index % 2 === 0 ? [[member, Number(fields[index + 1])]] : [])));
}

export async function readLeases(redis: Redis, key: string): Promise<{ live: string[]; lapsed: string[] }> {
  const [now, ends] = await Promise.all([serverTime(redis), leaseEnds(redis, key)]);
  const live = [...ends].filter(([, end]) => end >= now).map(([member]) => member);
  return { live, lapsed: [...ends.keys()].filter((member) => !live.includes(member)) };
}

export async function isServed(redis: Redis, run: string): Promise<boolean> {
  return (await readLeases(redis, keyOf(run, "workers"))).live.length > 0;
}

/** Deletes every key of a run, and then its listing. */
export async function eraseRun(redis: Redis, run: string): Promise<void> {
  if (isRunName(run)) {
    for await (const keys of redis.scanStream({ match: keyOf(run, "*"), count: 1000 })) {
      if (keys.length > 0) await redis.unlink(...keys);
    }
  }
  await redis.zrem(RUNS, run);
}

export function isRunName(run: string): boolean {
  return /^[0-9a-f-]+$/.test(run);
}
