import type { Random } from "../../core/random.js";
import { type FeasibleSet, feasibleSetOf, isUnweighted, type Problem, RELATIVE_ROUNDING } from "../state/problem.js";
import type { Selection } from "../state/selection.js";
import { isStopped, type StopCondition } from "../state/stop-condition.js";
import { Push } from "./push-move.js";

/** Reading the clock costs more than a move, so it is read only about once a millisecond. */
const WORK_BETWEEN_POLLS = 1e6;

/** One iteration of a search: a selection, its own stream of random numbers, and the moves that all strategies use. */
export class Iteration {
  readonly push: Push;
  readonly unweighted: boolean;
  /** A gain this small may be rounding, and to chase it could cycle. */
  readonly tolerance: number;
  private nextPoll = WORK_BETWEEN_POLLS;
  private stopped = false;
  private bestFull: FeasibleSet | undefined;

  constructor(
    readonly selection: Selection,
    readonly random: Random,
    private readonly stop: StopCondition,
  ) {
    const { graph, fixedCount } = selection.problem;
    this.push = new Push(selection, random);
    this.unweighted = isUnweighted(selection.problem);
    this.tolerance = RELATIVE_ROUNDING * graph.scores[fixedCount];
  }

  /** From now on the outcome is the best full selection met, by the scores of `problem`. */
  keepBestFull(problem: Problem): void {
    let best = feasibleSetOf(problem, this.selection.members());
    this.bestFull = best;
    this.selection.onFull = (): void => {
      const full = feasibleSetOf(problem, this.selection.members());
      if (full.objective > best.objective) this.bestFull = best = full;
    };
  }

  /** Whether only a full selection counts, as under an exact size. */
  seeksFull(): boolean {
    return this.bestFull !== undefined;
  }

  /** What the iteration has found so far. */
  outcome(): FeasibleSet {
    return this.bestFull ?? this.selection.toFeasibleSet();
  }

  isStopped(): boolean {
    if (this.selection.work >= this.nextPoll) {
      this.nextPoll = this.selection.work + WORK_BETWEEN_POLLS;
      this.stopped = isStopped(this.stop);
    }
    return this.stopped;
  }

  /** Adds vertices until none fits: heaviest first, or in random order where all weigh the same. */
  fill(): void {
    const { selection, random } = this;
    const { near } = selection;
    const count = selection.isFull() ? 0 : selection.listOpen();
    for (let index = 0; index < count && !selection.isFull(); index++) {
      const drawn = this.unweighted ? index + random.below(count - index) : index;
      const vertex = near[drawn];
      near[drawn] = near[index];
      if (selection.fits(vertex)) selection.add(vertex);
    }
  }

  /** Fills and makes improving pushes until there are none, leaving out the marked vertices if asked to. */
  descend(skipMarked: boolean = false): void {
    const { selection, push } = this;
    const { near, scores } = selection;
    for (let improved = true; improved; ) {
      improved = false;
      this.fill();
      const lightest = push.lightest();
      if (this.unweighted || lightest < 0) return;
      const count = selection.listNear(1, skipMarked);
      // Vertices are numbered heaviest first, so those after the lightest member cannot gain by a push.
      for (let index = 0; index < count && near[index] < lightest; index++) {
        const vertex = near[index];
        if (scores[vertex] - push.plan(vertex) <= this.tolerance) continue;
        push.apply(vertex);
        improved = true;
      }
    }
  }

  /** The mean score of the members that are not fixed: the scale of a move. */
  meanScore(): number {
    const { problem, scores } = this.selection;
    const chosen = this.selection.members().slice(problem.fixedCount);
    return chosen.reduce((sum, member) => sum + scores[member], 0) / Math.max(1, chosen.length);
  }
}
