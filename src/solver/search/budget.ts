import type { SearchOptions } from "../options.js";
import type { Problem } from "../state/problem.js";
import { now } from "../state/stop-condition.js";

/** A run ends at the first of these that it reaches. All count from the start of the search. */
export interface Budget {
  work: number;
  iterations: number;
  /** By `now()`. */
  deadline: number;
}

/** The default budget lets even a tiny problem be proven, and grows with the pairs of vertices while they are few. */
const BASE_WORK = 1e6;
const WORK_PER_PAIR = 5000;
/** From a few hundred vertices on it grows only with their number, and then not at all, to keep the wait short. */
const WORK_PER_VERTEX = 1.8e6;
const MOST_WORK = 4e9;

/** An exact size gets less, to leave time for finding a graph in which it fits: 0.1 s for 400, and at most 0.5 s. */
const SIZED_BASE_WORK = 4e7;
const SIZED_WORK_PER_VERTEX = 1.6e5;
const MOST_SIZED_WORK = 5e8;
/** A limit on newcomers makes sets of an exact size rarer still, and proofs nearer, so more work pays. */
const NEWCOMER_WORK_FACTOR = 4;

/** The opening of the search gets the default budget divided by this, and the relaxation at most as much. */
const OPENING_DIVISOR = 10;
/** What the relaxation needs for a useful bound, even after a very short search. */
const LEAST_RELAXATION_WORK = 1e7;
/** A millisecond holds about a million units of work, so this gives the relaxation a tenth of the time left. */
const RELAXATION_WORK_PER_MS = 1e5;

/** In units of about a nanosecond: 0.05 s for 100 vertices, 0.7 s for 400, and at most 4 s. */
function defaultWork({ graph: { order }, minSize, newcomers }: Problem): number {
  const sized = Math.min(MOST_SIZED_WORK, SIZED_BASE_WORK + SIZED_WORK_PER_VERTEX * order);
  const most = minSize > 0 ? sized * (newcomers ? NEWCOMER_WORK_FACTOR : 1) : MOST_WORK;
  return Math.min(most, WORK_PER_VERTEX * order, BASE_WORK + WORK_PER_PAIR * order ** 2);
}

function halfwayTo(deadline: number): number {
  return (now() + deadline) / 2;
}

/** The budget of the whole search. It leaves at least half of the time for a proof, if one is wanted. */
export function budgetFor(problem: Problem, { iterations, timeLimit, exact }: SearchOptions, deadline: number): Budget {
  const byDefault = iterations === undefined && (timeLimit === undefined || exact);
  return {
    work: byDefault ? defaultWork(problem) : Infinity,
    iterations: iterations ?? Infinity,
    deadline: exact ? halfwayTo(deadline) : deadline,
  };
}

/** The first part of `budget`, which is spent before the relaxation. */
export function openingOf(problem: Problem, budget: Budget): Budget {
  return { ...budget, work: defaultWork(problem) / OPENING_DIVISOR, deadline: halfwayTo(budget.deadline) };
}

/** The relaxation gets about as much work as the opening has used, if there is time for that before `deadline`. */
export function relaxationWork(opening: Budget, workUsed: number, deadline: number): number {
  return Math.min(opening.work, Math.max(LEAST_RELAXATION_WORK, workUsed), RELAXATION_WORK_PER_MS * (deadline - now()));
}
