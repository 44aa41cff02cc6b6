import { deriveSeed, Random } from "../../core/random.js";
import type { Graph } from "../../graph/graph.js";
import { rootBound } from "../proof/branch-and-bound.js";
import { createProblem, isNewcomer, originalsOf } from "../state/problem.js";
import { withSelection } from "../state/selection.js";
import { stopAt } from "../state/stop-condition.js";
import type { Limits } from "../types.js";
import { Iteration } from "./iteration.js";
import { TabuSearch } from "./tabu-search.js";

/** A caller may try many graphs, so a failure must be cheap: about 20 ms for 500 vertices, and at most 60 ms. */
const WORK_PER_VERTEX = 4e4;
const MOST_WORK = 6e7;

/** The largest solution of up to `limits.size` vertices that a short search finds; none if so many cannot fit. */
export function searchForFit(graph: Graph, k: number, limits: Limits, seed: number): number[] {
  const problem = createProblem({ ...graph, scores: new Float64Array(graph.order).fill(1) }, k, limits);
  if (rootBound(problem) === -Infinity) return [];
  const { order } = problem.graph;
  const budget = Math.min(MOST_WORK, WORK_PER_VERTEX * order);
  // The vertices with fewest neighbours are numbered last. Newcomers are scarce, so they wait for the others.
  const start = [...problem.graph.scores.keys()]
    .reverse()
    .sort((u, v) => Number(isNewcomer(problem, u)) - Number(isNewcomer(problem, v)));
  return withSelection(problem, start, (selection) => {
    const iteration = new Iteration(selection, new Random(deriveSeed(seed)), stopAt(Infinity));
    for (let run = 0; !selection.isFull() && selection.work < budget; run++) {
      new TabuSearch(iteration, run % 2 === 1).run(budget - selection.work);
    }
    return originalsOf(problem, selection.members());
  });
}
