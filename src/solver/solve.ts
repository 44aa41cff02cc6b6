import { DEFAULT_SEED, deriveSeed, Random } from "../core/random.js";
import type { RunContext } from "../core/tasks.js";
import { checkChoice, checkInteger, checkNumber } from "../core/validate.js";
import type { Graph } from "../graph/graph.js";
import { findViolation } from "./check.js";
import { addFitting, construct, exchangeUntilStuck } from "./grasp.js";
import { checkLimits } from "./limits.js";
import { createProblem, totalScore } from "./problem.js";
import { Selection } from "./selection.js";
import { ALGORITHMS, type Solution, type SolveOptions } from "./types.js";

export const DEFAULT_K = 2;

/** Refuses options that are wrong for any graph. */
export function checkSolveOptions(options: SolveOptions): void {
  checkInteger("-k", options.k, 1);
  checkChoice("--algorithm", options.algorithm, ALGORITHMS);
  checkInteger("--iterations", options.iterations, 1);
  checkNumber("--time-limit", options.timeLimit, "a number of seconds above 0", (seconds) => seconds > 0);
  checkInteger("--seed", options.seed, 0);
  checkNumber("--target", options.target, "a number", () => true);
  checkInteger("--max-holdings", options.maxSize, 1);
  checkInteger("--max-per-sector", options.groups?.limit, 1);
}

/** The heaviest set of vertices found in which none has more than k − 1 neighbours, with a bound on the optimum. */
export async function findCoKPlex(
  graph: Graph,
  options: SolveOptions = {},
  context: RunContext = {},
): Promise<Solution> {
  const { k = DEFAULT_K, seed = DEFAULT_SEED, iterations = 100, algorithm = "hybrid" } = options;
  const began = performance.now();
  checkSolveOptions(options);
  checkLimits(graph, k, options);
  const problem = createProblem(graph, k, options);
  const greedy = new Selection(problem);
  addFitting(greedy, problem.original.keys());
  let best = greedy.candidate();
  for (let iteration = 0; iteration < iterations && !context.signal?.aborted; iteration++) {
    const random = new Random(deriveSeed(seed, iteration));
    const selection = new Selection(problem);
    construct(selection, random.next(), random);
    exchangeUntilStuck(selection);
    if (selection.objective > best.objective) best = selection.candidate();
  }
  const vertices = best.vertices.map((vertex) => problem.original[vertex]).sort((u, v) => u - v);
  const violation = findViolation(graph, vertices, k, options);
  if (violation) throw new Error(`The solver's answer failed its check: ${violation}.`);
  const objective = totalScore(graph, vertices);
  const upperBound = Math.max(
    objective,
    problem.graph.scores.slice(0, problem.maxSize).reduce((a, b) => a + b, 0),
  );
  const seconds = (performance.now() - began) / 1000;
  const interrupted = context.signal?.aborted ?? false;
  return {
    vertices,
    objective,
    upperBound,
    optimal: upperBound === objective,
    interrupted,
    algorithm,
    iterations,
    seconds,
    secondsToBest: seconds,
  };
}
