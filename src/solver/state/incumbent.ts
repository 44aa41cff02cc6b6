import { type FeasibleSet, type Problem, roundingOf } from "./problem.js";
import { selectionFor } from "./selection.js";
import { now } from "./stop-condition.js";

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
    this.best = selectionFor(problem).toFeasibleSet();
    this.wholeScores = problem.graph.scores.every(Number.isInteger);
  }

  offer({ vertices, objective }: FeasibleSet, foundAt: number = now()): void {
    if (objective <= this.best.objective) return;
    this.best = { vertices, objective };
    this.foundAt = foundAt;
  }

  tightenUpperBound(bound: number): void {
    const rounded = this.wholeScores ? Math.floor(bound + 1e-6 + roundingOf(this.problem, this.best)) : bound;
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
    return `best ${Number(this.best.objective.toPrecision(6))}, bound ${Number(this.upperBound.toPrecision(6))}`;
  }
}

/** The maximal solution that takes what it can of `vertices`, in their order, and then of all others. */
export function extendGreedily(problem: Problem, vertices: readonly number[] = []): FeasibleSet {
  const selection = selectionFor(problem, vertices);
  selection.addFitting(selection.fitting());
  return selection.toFeasibleSet();
}
