import type { FeasibleSet, Problem } from "./problem.js";
import { withSelection } from "./selection.js";

/** The maximal solution that takes what it can of `vertices`, in their order, and then of all others, heaviest first. */
export function extendGreedily(problem: Problem, vertices: readonly number[] = []): FeasibleSet {
  return withSelection(problem, vertices, (selection) => {
    selection.addFitting(selection.fitting());
    return selection.toFeasibleSet();
  });
}
