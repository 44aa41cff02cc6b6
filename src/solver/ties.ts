import type { RunContext } from "../core/tasks.js";
import type { Graph } from "../graph/graph.js";
import { findCoKPlex } from "./solve.js";
import { RELATIVE_ROUNDING, totalScore } from "./state/problem.js";
import type { Solution, SolveOptions } from "./types.js";

/** A preferred vertex gains this share of the largest score: far above rounding, and far below a real difference. */
const BONUS = 1e-9;
/** Scores with no more digits than this were typed or rounded, so different sets of them may add up alike. */
const ROUND_DIGITS = 7;

/** Measured scores are all different, and so are their sums. */
function mayTie(scores: Float64Array): boolean {
  return new Set(scores).size < scores.length || scores.every((score) => +score.toPrecision(ROUND_DIGITS) === score);
}

/**
 * Of the solutions that are as good as `best`, one with as many of the `preferred` vertices as a second search finds.
 * @example await preferAmongEquals(graph, options, await findCoKPlex(graph, options), [3, 8])
 */
export async function preferAmongEquals(
  graph: Graph,
  options: SolveOptions,
  best: Solution,
  preferred: readonly number[],
  context: RunContext = {},
): Promise<Solution> {
  const count = (vertices: readonly number[]): number => preferred.filter((vertex) => vertices.includes(vertex)).length;
  if (best.interrupted || count(best.vertices) === preferred.length || !mayTie(graph.scores)) return best;
  const scale = graph.scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0) || 1;
  const scores = graph.scores.slice();
  // Without an exact size, a vertex that scores 0 is never held.
  for (const vertex of preferred) if (options.size !== undefined || scores[vertex] > 0) scores[vertex] += BONUS * scale;
  // The bonus is too small for a proof to see, so this search has the default budget.
  const second = { ...options, exact: false, timeLimit: undefined, starts: [best.vertices, preferred] };
  const { vertices } = await findCoKPlex({ ...graph, scores }, second, context);
  const objective = totalScore(graph, vertices);
  const isEqual = Math.abs(objective - best.objective) <= RELATIVE_ROUNDING * scale * vertices.length;
  return isEqual && count(vertices) > count(best.vertices) ? { ...best, vertices } : best;
}
