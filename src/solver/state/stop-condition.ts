import { sharedInt32 } from "../../core/shared.js";

/** When work on any thread must end, whatever its budget. */
export interface StopCondition {
  /** By `now()`. */
  deadline: number;
  /** In shared memory: not zero once the search is over. */
  flag: Int32Array;
}

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

export function isStopped({ deadline, flag }: StopCondition): boolean {
  return Atomics.load(flag, 0) !== 0 || now() >= deadline;
}

export function stopAt(deadline: number): StopCondition {
  return { deadline, flag: sharedInt32(1) };
}

export function halt({ flag }: StopCondition): void {
  Atomics.store(flag, 0, 1);
}
