import { InputError } from "../core/errors.js";
import { checkOptions, settle } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { checkInteger } from "../core/validate.js";
import type { Graph } from "../graph/graph.js";
import { findViolation } from "./feasibility.js";
import { checkLimits, checkVertices } from "./limits.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS } from "./options.js";
import { rootBound } from "./proof/branch-and-bound.js";
import { LagrangianRelaxation } from "./proof/lagrangian-relaxation.js";
import { type Budget, budgetFor, openingOf, relaxationWork } from "./search/budget.js";
import { Search } from "./search/search.js";
import { runBatch } from "./search/strategies.js";
import { extendGreedily } from "./state/greedy.js";
import { Incumbent } from "./state/incumbent.js";
import { createProblem, totalScore } from "./state/problem.js";
import { now, stopAt } from "./state/stop-condition.js";
import type { Solution, SolveOptions } from "./types.js";

export const DEFAULT_K = PROBLEM_OPTIONS.k.default;

/** Bounds add up multiples of the scores, so their total must stay well below the largest number, about 1.8e308. */
const MOST_TOTAL_SCORE = 1e300;

/** Refuses options that are wrong for any graph. */
export function checkSolveOptions(options: SolveOptions): void {
  checkOptions({ ...PROBLEM_OPTIONS, ...SEARCH_OPTIONS }, options);
  checkInteger("[[maxSize]]", options.maxSize, 1);
  checkInteger("The limit of [[groups]]", options.groups?.limit, 1);
}

/** The heaviest set of vertices found in which none has more than k − 1 neighbours, with a bound on the optimum. */
export async function findCoKPlex(
  graph: Graph,
  options: SolveOptions = {},
  context: RunContext = {},
): Promise<Solution> {
  const { k, seed, algorithm } = settle({ ...PROBLEM_OPTIONS, ...SEARCH_OPTIONS }, options);
  const began = now();
  checkSolveOptions(options);
  checkScores(graph);
  checkLimits(graph, k, options);
  for (const start of options.starts ?? []) checkVertices(graph, start, "A vertex of a start");

  const problem = createProblem(graph, k, options);
  const incumbent = new Incumbent(problem, options.target);
  incumbent.tightenUpperBound(rootBound(problem));
  const search = new Search(incumbent, algorithm, seed, context);
  const deadline = began + 1000 * (options.timeLimit ?? Infinity);
  if (problem.graph.order > problem.fixedCount) {
    await searchAndBound(incumbent, search, budgetFor(problem, options, deadline), context);
    // GRASP may have been stopped before its first iteration.
    if (search.iterations === 0) incumbent.offer(extendGreedily(problem));
    if (options.exact && !incumbent.isSettled() && !context.signal?.aborted) {
      await (await import("./proof/prove-optimum.js")).proveOptimum(incumbent, search, deadline, context);
    }
    takeStarts(incumbent, options.starts ?? [], seed, context.signal?.aborted ? 0 : deadline);
  }

  const vertices = incumbent.best.vertices.map((vertex) => problem.original[vertex]).sort((u, v) => u - v);
  const violation = findViolation(graph, vertices, k, options);
  if (violation) throw new Error(`The solver's answer failed its check: ${violation}.`);
  const objective = totalScore(graph, vertices);
  return {
    vertices,
    objective,
    upperBound: incumbent.isOptimal() ? objective : incumbent.upperBound,
    optimal: incumbent.isOptimal(),
    interrupted: context.signal?.aborted === true && !incumbent.isSettled(),
    algorithm,
    iterations: search.iterations,
    seconds: (now() - began) / 1000,
    secondsToBest: (incumbent.foundAt - began) / 1000,
    ...(algorithm === "grasp" && { statistics: search.graspTotals.statistics() }),
  };
}

/** How far the objective may be from the optimum, as a share of the greater of it and the bound. */
export function gapOf(objective: number, upperBound: number): number {
  return upperBound > objective ? (upperBound - objective) / Math.max(Math.abs(upperBound), Math.abs(objective)) : 0;
}

function checkScores({ order, scores }: Graph): void {
  if (scores.length === order && scores.reduce((sum, score) => sum + Math.abs(score), 0) < MOST_TOTAL_SCORE) return;
  throw new InputError(
    "The vertex weights are missing, not numbers, or too large to add up.",
    "Give each vertex a finite weight.",
    "invalid-input",
  );
}

/** The relaxation waits for the opening of the search, since on easy problems that ends in a proof. */
async function searchAndBound(
  incumbent: Incumbent,
  search: Search,
  budget: Budget,
  { signal }: RunContext,
): Promise<void> {
  const { problem } = incumbent;
  const opening = openingOf(problem, budget);
  await search.run(opening, budget);
  if (incumbent.isOptimal() || signal?.aborted) return;
  const work = relaxationWork(opening, search.work, budget.deadline);
  if (work > 0) incumbent.tightenUpperBound(new LagrangianRelaxation(problem).tighten(work, stopAt(budget.deadline)));
  await search.run(budget);
}

/** Starts come last, as extra work, so that they cannot lead the search away from what it finds without them. */
function takeStarts(
  incumbent: Incumbent,
  starts: readonly (readonly number[])[],
  seed: number,
  deadline: number,
): void {
  const { problem } = incumbent;
  const numbers = new Map(Array.from(problem.original, (original, vertex) => [original, vertex]));
  const stop = stopAt(deadline);
  for (const [first, start] of starts.entries()) {
    const vertices = start.flatMap((vertex) => numbers.get(vertex) ?? []);
    const extended = extendGreedily(problem, vertices);
    incumbent.offer(extended);
    if (incumbent.isSettled()) continue;
    const elite = [extended, incumbent.best];
    const [polished] = runBatch({ problem, strategy: "polish", elite, seed, first, count: 1, stop });
    if (polished) incumbent.offer(polished);
  }
}
