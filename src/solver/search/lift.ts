import type { Random } from "../../core/random.js";
import type { FeasibleSet, Problem } from "../state/problem.js";

/**
 * What the lightest member is worth after a lift, in spreads. A low lift lets heavy vertices pay for a loss of size,
 * and a high one puts size first. None suits all graphs, so each iteration draws its own.
 */
const LIFTS = [0.5, 1, 2, 4, 8, 16];
/** No vertex is worth less than this share of the lightest member, since the moves need scores above zero. */
const LEAST_WORTH = 0.1;
/** Nor is one worth more spreads than this, so that rounding in the sums stays far below a spread. */
const MOST_WORTH = 1e6;

/** How far the members of `set` that are not fixed score above the lightest of them, on average; always above zero. */
function spreadOf({ graph, fixedCount }: Problem, { vertices }: FeasibleSet): number {
  const { scores, order } = graph;
  const chosen = vertices.slice(fixedCount);
  const lightest = scores[chosen[chosen.length - 1]];
  const spread = chosen.reduce((sum, member) => sum + (scores[member] - lightest), 0) / chosen.length;
  return spread || scores[fixedCount] - scores[order - 1] || 1;
}

/**
 * A problem of exact size as one of "at most", for the moves to work on. A constant is added to the scores, which keeps
 * the order of full sets and makes each vertex worth holding. One large enough to make every full set beat every
 * smaller one would drown the differences that guide the search. So it is of the scale of the scores in `best`, and the
 * search passes through smaller sets on its way from one full set to the next.
 */
export function lifted(problem: Problem, best: FeasibleSet, random: Random): Problem {
  const { graph, fixedCount } = problem;
  const lightest = graph.scores[best.vertices[best.vertices.length - 1]];
  const spread = spreadOf(problem, best);
  const lift = LIFTS[random.below(LIFTS.length)];
  const scores = graph.scores.map((score, vertex) =>
    vertex < fixedCount ? lift : Math.max(LEAST_WORTH * lift, lift + Math.min(MOST_WORTH, (score - lightest) / spread)),
  );
  return { ...problem, graph: { ...graph, scores }, minSize: 0 };
}
