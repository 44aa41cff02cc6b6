import { type Noticed, notice, noticed } from "../core/notices.js";
import { choiceOption, switchOption } from "../core/option-types.js";
import { type OptionsOf, settle } from "../core/options.js";
import { complement, countEdges } from "../graph/graph.js";
import { readDimacs } from "../graph/read.js";
import { type Weighting, withWeights } from "../graph/weights.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS } from "../solver/options.js";
import { findCoKPlex, gapOf } from "../solver/solve.js";
import type { Solution } from "../solver/types.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";

const WEIGHTINGS: Record<Weighting, { help: string }> = {
  file: { help: "those on the file's n lines, else 1" },
  unit: { help: "1 for every vertex" },
  mod200: { help: "(i mod 200) + 1 for vertex i" },
};

export const SOLVE_FILE_OPTIONS = {
  ...PROBLEM_OPTIONS,
  complement: switchOption({ help: "solve the complement, which finds a k-plex (for k = 1, a clique)" }),
  weights: choiceOption(WEIGHTINGS, { help: "the weights of the vertices", default: "file" }),
  ...THREAD_OPTIONS,
  ...SEARCH_OPTIONS,
};

export type SolveFileOptions = OptionsOf<typeof SOLVE_FILE_OPTIONS>;

/** Vertices are numbered from 1, as in the file. */
export interface Solved extends Solution, Noticed {
  k: number;
  size: number;
  gap: number;
  graph: { vertices: number; edges: number; complement: boolean };
}

const INTERRUPTED = notice("interrupted", "The search was interrupted: this is the best solution found so far.");

/**
 * Runs the solver alone on a DIMACS graph.
 * @example await solveFile("brock200_2.clq", { k: 1, complement: true })
 */
export async function solveFile(
  path: string,
  given: SolveFileOptions = {},
  context: OperationContext = {},
): Promise<Solved> {
  const options = settle(SOLVE_FILE_OPTIONS, takeOptions(SOLVE_FILE_OPTIONS, given));
  const read = withWeights(await readDimacs(path), options.weights);
  const graph = options.complement ? complement(read) : read;
  const solution = await withThreads(options.threads, context, (threaded) => findCoKPlex(graph, options, threaded));
  return {
    ...solution,
    vertices: solution.vertices.map((vertex) => vertex + 1),
    k: options.k,
    size: solution.vertices.length,
    gap: gapOf(solution.objective, solution.upperBound),
    graph: { vertices: graph.order, edges: countEdges(graph), complement: options.complement === true },
    ...noticed(solution.interrupted ? [INTERRUPTED] : []),
  };
}
