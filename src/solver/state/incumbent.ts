import { type FeasibleSet, fixedSetOf, type Problem, roundingOf } from "./problem.js";

import { now } from "./stop-condition.js";

/** Whole scores let a bound be rounded down. This margin keeps a computed 6.9999999 from becoming 6. */
const FLOOR_MARGIN = 1e-6;

/** The best solution and the best bound so far, wherever they came from. */
export class Incumbent {
  /** At first only the fixed vertices. */
  best: FeasibleSet;
  upperBound = Infinity;
  /** By `now()`. */
  foundAt = now();
  private readonly wholeScores: boolean;

  constructor(
    readonly problem: Problem,
    readonly target: number = Infinity,
  ) {
    this.best = fixedSetOf(problem);
    this.wholeScores = problem.graph.scores.every(Number.isInteger);
  }

  /** Takes the solution if it is better than the best so far. */
  offer({ vertices, objective }: FeasibleSet, foundAt: number = now()): void {
    if (objective <= this.best.objective) return;
    this.best = { vertices, objective };
    this.foundAt = foundAt;
  }

  /** Takes `bound`, which no solution may exceed, if it is below the upper bound so far. */
  tightenUpperBound(bound: number): void {
    const rounded = this.wholeScores ? Math.floor(bound + FLOOR_MARGIN + roundingOf(this.problem, this.best)) : bound;
    if (rounded < this.upperBound) this.upperBound = rounded;
  }

  isOptimal(): boolean {
    return this.upperBound <= this.best.objective + roundingOf(this.problem, this.best);
  }

  /** Whether there is nothing left to look for. */
  isSettled(): boolean {
    return this.isOptimal() || this.best.objective + roundingOf(this.problem, this.best) >= this.target;
  }

  /** Such as "best 21.5675, bound 23.1". */
  describe(): string {
    if (this.best.objective === -Infinity) return "no solution yet";
    return `best ${Number(this.best.objective.toPrecision(6))}, bound ${Number(this.upperBound.toPrecision(6))}`;
  }
}
