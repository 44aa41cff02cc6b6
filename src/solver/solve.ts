import { InputError } from "../core/errors.js";
import { checkOptions, settle } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { checkInteger } from "../core/validate.js";
import type { Graph } from "../graph/graph.js";
import { rootBound } from "./branch.js";
import { findViolation } from "./check.js";
import { checkLimits, checkVertices } from "./limits.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS } from "./options.js";
import { createProblem, type Problem, totalScore } from "./problem.js";
import { Relaxation } from "./relaxation.js";
import { type Budget, Search } from "./search.js";
import { complete, Standing } from "./standing.js";
import { now, stopAt } from "./stop.js";
import { runBatch } from "./strategies.js";
import type { Solution, SolveOptions } from "./types.js";

export const DEFAULT_K = PROBLEM_OPTIONS.k.default;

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
  const standing = new Standing(problem, options.target);
  standing.lowerBound(rootBound(problem));
  const search = new Search(standing, algorithm, seed, context);
  const deadline = began + 1000 * (options.timeLimit ?? Infinity);
  if (problem.graph.order > problem.fixedCount) {
    await searchAndBound(standing, search, budgetFor(problem, options, deadline), context);
    // GRASP may have been stopped before its first iteration.
    if (search.iterations === 0) standing.offer(complete(problem));
    if (options.exact && !standing.isSettled() && !context.signal?.aborted) {
      await (await import("./exact.js")).proveOptimum(standing, search, deadline, context);
    }
    takeStarts(standing, options.starts ?? [], seed, context.signal?.aborted ? 0 : deadline);
  }

  const vertices = standing.best.vertices.map((vertex) => problem.original[vertex]).sort((u, v) => u - v);
  const violation = findViolation(graph, vertices, k, options);
  if (violation) throw new Error(`The solver's answer failed its check: ${violation}.`);
  const objective = totalScore(graph, vertices);
  return {
    vertices,
    objective,
    upperBound: standing.isOptimal() ? objective : standing.bound,
    optimal: standing.isOptimal(),
    interrupted: context.signal?.aborted === true && !standing.isSettled(),
    algorithm,
    iterations: search.iterations,
    seconds: (now() - began) / 1000,
    secondsToBest: (standing.foundAt - began) / 1000,
    ...(algorithm === "grasp" && { statistics: search.graspTotals.statistics() }),
  };
}

/** How far the objective may be from the optimum, as a share of the greater of it and the bound. */
export function gapOf(objective: number, upperBound: number): number {
  return upperBound > objective ? (upperBound - objective) / Math.max(Math.abs(upperBound), Math.abs(objective)) : 0;
}

function checkScores({ order, scores }: Graph): void {
  if (scores.length === order && scores.reduce((sum, score) => sum + Math.abs(score), 0) < 1e300) return;
  throw new InputError(
    "The vertex weights are missing, not numbers, or too large to add up.",
    "Give each vertex a finite weight.",
  );
}

/** The default budget, in units of about a nanosecond: 0.05 s for 100 vertices, 0.7 s for 400, and at most 4 s. */
function defaultWork({ graph: { order } }: Problem): number {
  return Math.min(4e9, 1.8e6 * order, 1e6 + 5000 * order ** 2);
}

function budgetFor(problem: Problem, { iterations, timeLimit, exact }: SolveOptions, deadline: number): Budget {
  const byDefault = iterations === undefined && (timeLimit === undefined || exact);
  return {
    work: byDefault ? defaultWork(problem) : Infinity,
    iterations: iterations ?? Infinity,
    // A proof gets at least half of the time.
    deadline: exact ? (now() + deadline) / 2 : deadline,
  };
}

/** The relaxation waits for the opening of the search, since on easy problems that ends in a proof. */
async function searchAndBound(
  standing: Standing,
  search: Search,
  budget: Budget,
  { signal }: RunContext,
): Promise<void> {
  const { problem } = standing;
  const share = defaultWork(problem) / 10;
  await search.run({ ...budget, work: share, deadline: (now() + budget.deadline) / 2 }, budget);
  if (standing.isOptimal() || signal?.aborted) return;
  // It gets no more work than the search has had, nor more than a fraction of the time left.
  const work = Math.min(share, Math.max(1e7, search.work), 1e5 * (budget.deadline - now()));
  if (work > 0) standing.lowerBound(new Relaxation(problem).tighten(work, stopAt(budget.deadline)));
  await search.run(budget);
}

/** Starts come last, as extra work, so that they cannot lead the search away from what it finds without them. */
function takeStarts(standing: Standing, starts: readonly (readonly number[])[], seed: number, deadline: number): void {
  const { problem } = standing;
  const numbers = new Map(Array.from(problem.original, (original, vertex) => [original, vertex]));
  const stop = stopAt(deadline);
  for (const [first, start] of starts.entries()) {
    const vertices = start.flatMap((vertex) => numbers.get(vertex) ?? []);
    const candidate = complete(problem, vertices);
    standing.offer(candidate);
    if (standing.isSettled()) continue;
    const elite = [candidate, standing.best];
    const [polished] = runBatch({ problem, strategy: "polish", elite, seed, first, count: 1, stop });
    if (polished) standing.offer(polished);
  }
}
