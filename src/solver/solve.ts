import { InputError } from "../core/errors.js";
import { checkOptions, settle } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { checkInteger } from "../core/validate.js";
import type { Graph } from "../graph/graph.js";
import { findViolation } from "./feasibility.js";
import { checkLimits, checkLimitsOnGraph, checkVertices, findConflict } from "./limits.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS } from "./options.js";
import { rootBound } from "./proof/branch-and-bound.js";
import { LagrangianRelaxation } from "./proof/lagrangian-relaxation.js";
import { type Budget, budgetFor, openingOf, relaxationWork } from "./search/budget.js";
import { searchForFit } from "./search/fit.js";
import { Search } from "./search/search.js";
import { runBatch } from "./search/strategies.js";
import { extendGreedily } from "./state/greedy.js";
import { Incumbent } from "./state/incumbent.js";
import { createProblem, originalsOf, renumbered, totalScore } from "./state/problem.js";
import { now, stopAt } from "./state/stop-condition.js";
import type { Solution, SolveOptions } from "./types.js";

/** Bounds add up multiples of the scores, so their total must stay well below the largest number, about 1.8e308. */
const MOST_TOTAL_SCORE = 1e300;

/** Refuses options that are wrong for any graph. */
export function checkSolveOptions(options: SolveOptions): void {
  checkOptions({ ...PROBLEM_OPTIONS, ...SEARCH_OPTIONS }, options);
  checkInteger("[[maxSize]]", options.maxSize, 1);
  checkInteger("The limit of [[groups]]", options.groups?.limit, 1);
  checkInteger("The limit of [[newcomers]]", options.newcomers?.limit, 0);
  checkInteger("[[size]]", options.size, 1);
  if (options.size === undefined || options.maxSize === undefined) return;
  throw new InputError(
    "[[size]] and [[maxSize]] cannot both be given.",
    "Give [[size]] for exactly so many vertices, or [[maxSize]] for at most so many.",
    "invalid-option",
  );
}

/**
 * Any set of exactly `size` vertices that keeps to k and the limits, ascending, if a short search finds one. It ignores
 * the scores, `starts` and the budget. `findCoKPlex` begins with the same search, so it succeeds whenever this does.
 * @example findFit(graph, { k: 2, size: 20 }) !== undefined
 */
export function findFit(graph: Graph, options: SolveOptions): number[] | undefined {
  const fit = findNearestFit(graph, options);
  return fit.length === options.size ? fit : undefined;
}

/** The same, but where the search falls short it gives the largest set that it found, which may be empty. */
export function findNearestFit(graph: Graph, options: SolveOptions): number[] {
  const { k, seed } = settle({ ...PROBLEM_OPTIONS, ...SEARCH_OPTIONS }, options);
  checkSolveOptions(options);
  if (options.size === undefined) throw new InputError("A fit needs a size.", "Give [[size]].", "invalid-option");
  checkLimitsOnGraph(graph, options);
  const fit = findConflict(graph, k, options) ? [] : searchForFit(graph, k, options, seed);
  if (fit.length === options.size) checkAnswer(graph, fit, k, options);
  return fit;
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
  if (options.size !== undefined) {
    const fit = findFit(graph, options) ?? options.starts?.find((start) => !findViolation(graph, start, k, options));
    if (fit) incumbent.offer(extendGreedily(problem, renumbered(problem, fit)));
    else if (!options.exact || incumbent.upperBound === -Infinity) throw noFit(incumbent, k, options);
  }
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

  if (incumbent.best.objective === -Infinity) throw noFit(incumbent, k, options);
  const vertices = originalsOf(problem, incumbent.best.vertices);
  checkAnswer(graph, vertices, k, options);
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

function checkAnswer(graph: Graph, vertices: readonly number[], k: number, options: SolveOptions): void {
  const violation = findViolation(graph, vertices, k, options);
  if (violation) throw new Error(`The solver's answer failed its check: ${violation}.`);
}

/** The refusal when no set of `size` vertices was found. It says that there is none only if that is proven. */
function noFit(incumbent: Incumbent, k: number, { size, exact }: SolveOptions): InputError {
  const set = `set of exactly ${size} ${size === 1 ? "vertex" : "vertices"} that keeps to k = ${k} and the limits`;
  const loosen = "Lower [[size]], raise [[k]], or loosen the limits.";
  if (incumbent.isOptimal()) return new InputError(`There is no ${set}.`, loosen, "conflicting-limits");
  const further = exact ? "The search was stopped early, so there may be one." : "Or search on with [[exact]].";
  return new InputError(`No ${set} was found.`, `${loosen} ${further}`, "conflicting-limits");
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
  const stop = stopAt(deadline);
  for (const [first, start] of starts.entries()) {
    const extended = extendGreedily(problem, renumbered(problem, start));
    incumbent.offer(extended);
    if (incumbent.isSettled()) continue;
    const elite = [extended, incumbent.best];
    const [polished] = runBatch({ problem, strategy: "polish", elite, seed, first, count: 1, stop });
    if (polished) incumbent.offer(polished);
  }
}
