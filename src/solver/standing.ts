import { type Candidate, type Problem, roundingOf } from "./problem.js";
import { selectionFor } from "./selection.js";
import { now } from "./stop.js";

/** The best solution and the best bound so far, wherever they came from. */
export class Standing {
  /** At first only the fixed vertices. */
  best: Candidate;
  bound = Infinity;
  /** By `now()`. */
  foundAt = now();
  private readonly wholeScores: boolean;

  constructor(
    readonly problem: Problem,
    readonly target: number = Infinity,
  ) {
    this.best = selectionFor(problem).candidate();
    this.wholeScores = problem.graph.scores.every(Number.isInteger);
  }

  offer({ vertices, objective }: Candidate, foundAt: number = now()): void {
    if (objective <= this.best.objective) return;
    this.best = { vertices, objective };
    this.foundAt = foundAt;
  }

  lowerBound(bound: number): void {
    const rounded = this.wholeScores ? Math.floor(bound + 1e-6 + roundingOf(this.problem, this.best)) : bound;
    if (rounded < this.bound) this.bound = rounded;
  }

  isOptimal(): boolean {
    return this.bound <= this.best.objective + roundingOf(this.problem, this.best);
  }

  /** Whether there is nothing left to look for. */
  isSettled(): boolean {
    return this.isOptimal() || this.best.objective + roundingOf(this.problem, this.best) >= this.target;
  }

  /** Such as "best 21.5675, bound 23.1". */
  describe(): string {
    return `best ${Number(this.best.objective.toPrecision(6))}, bound ${Number(this.bound.toPrecision(6))}`;
  }
}

/** The maximal solution that takes what it can of `vertices`, in their order, and then of all others. */
export function complete(problem: Problem, vertices: readonly number[] = []): Candidate {
  const selection = selectionFor(problem, vertices);
  selection.addFitting(selection.fitting());
  return selection.candidate();
}
