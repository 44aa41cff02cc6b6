import { InputError } from "../core/errors.js";
import { numbersOption } from "../core/option-types.js";
import { inGroup, type OptionsOf, settle } from "../core/options.js";
import { only } from "../core/plain.js";
import type { Task } from "../core/tasks.js";
import type { Graph } from "../graph/graph.js";
import { THRESHOLD_OPTIONS, type Threshold } from "../market/options.js";
import { type PickSettings, searchOptions } from "../portfolio/options.js";
import type { PickProblem } from "../portfolio/problem.js";
import { PROBLEM_OPTIONS } from "../solver/options.js";
import { findCoKPlex } from "../solver/solve.js";
import type { Limits, Solution, SolveOptions } from "../solver/types.js";

/** Thresholds by values of k, both ascending. Cell `row * ks.length + column` has `thresholds[row]` and `ks[column]`. */
export interface Grid {
  thresholds: Threshold[];
  ks: number[];
}

export const GRID_OPTIONS = inGroup("Grid", {
  theta: numbersOption(THRESHOLD_OPTIONS.theta, {
    help: "the values of θ: a list such as 0.2,0.3, or a range from:to:step",
  }),
  density: numbersOption(THRESHOLD_OPTIONS.density, {
    help: "densities in place of θ, written in the same way",
    default: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9],
    insteadOf: { option: "theta", both: "set the threshold" },
    spelledOut: true,
  }),
  k: numbersOption(PROBLEM_OPTIONS.k, { help: "the values of k", default: [1, 2, 3], spelledOut: true }),
});

export type GridOptions = OptionsOf<typeof GRID_OPTIONS>;

/** A larger grid is far more likely to be a mistyped step than a wish. */
const MOST_CELLS = 2000;

/** The grid, and its options in a settled form. Thresholds run from the strictest to the loosest. */
export function createGrid(
  options: GridOptions,
): Grid & { options: { theta?: number[]; density?: number[]; k: number[] } } {
  const { theta = [], density = [], k } = settle(GRID_OPTIONS, options);
  const ascending = (values: number | readonly number[]): number[] =>
    [...new Set([values].flat())].sort((a, b) => a - b);
  const ks = ascending(k);
  const thetas = ascending(theta);
  const densities = ascending(density);
  const thresholds = [
    ...thetas.map((value) => ({ theta: value })),
    ...densities.toReversed().map((value) => ({ density: value })),
  ];
  const cells = thresholds.length * ks.length;
  if (cells === 0 || cells > MOST_CELLS) {
    throw new InputError(
      `The grid has ${cells} cells.`,
      `Give from 1 to ${MOST_CELLS}, through [[theta]] or [[density]], and [[k]].`,
      "invalid-option",
    );
  }
  return { thresholds, ks, options: { ...(thetas.length > 0 ? { theta: thetas } : { density: densities }), k: ks } };
}

/** One cell's search, as plain data. */
export interface CellInput {
  graph: Graph;
  options: Omit<SolveOptions, "groups"> & { groups?: { of: number[]; limit: number } };
}

export type CellSolution = Pick<Solution, "vertices" | "objective" | "upperBound" | "optimal" | "iterations">;

export async function solveCell({ graph, options }: CellInput): Promise<CellSolution> {
  const groups: Limits["groups"] = options.groups && { ...options.groups, of: Int32Array.from(options.groups.of) };
  const solution = await findCoKPlex(graph, { ...options, groups });
  return only(solution, ["vertices", "objective", "upperBound", "optimal", "iterations"]);
}

export const cellTask: Task<CellInput, CellSolution> = { module: import.meta.url, run: solveCell };

/** A cell's search, exactly as a pick would run it. */
export function cellInput({ graph, limits }: PickProblem, k: number, settings: PickSettings): CellInput {
  const groups = limits.groups && { ...limits.groups, of: [...limits.groups.of] };
  return { graph, options: { ...searchOptions(settings), ...limits, groups, k } };
}

/**
 * A cell's solution is valid in every looser cell. Where a stricter neighbour did better, the cell searches on from
 * that solution, so the objective never falls as θ or k rises.
 */
export async function makeMonotone(
  inputs: readonly CellInput[],
  problems: readonly PickProblem[],
  found: readonly CellSolution[],
  columns: number,
): Promise<CellSolution[]> {
  const solutions = [...found];
  for (const [cell, { graph, options }] of inputs.entries()) {
    const own = solutions[cell];
    // A cell whose θ had to be raised may be the looser of the two.
    const stricter = [cell - columns, cell % columns > 0 ? cell - 1 : -1]
      .filter(
        (other) =>
          other >= 0 &&
          problems[other].market.theta <= problems[cell].market.theta &&
          inputs[other].options.size === options.size,
      )
      .map((other) => solutions[other]);
    const better = stricter.filter((other) => other.objective > own.objective);
    if (better.length === 0) continue;
    const starts = better.map(({ vertices }) => vertices);
    const polished = await solveCell({
      graph,
      options: { ...options, starts, iterations: 1, timeLimit: undefined, exact: false },
    });
    const best = better.reduce((a, b) => (b.objective > a.objective ? b : a), polished);
    const upperBound = Math.max(best.objective, Math.min(own.upperBound, polished.upperBound));
    solutions[cell] = {
      ...own,
      ...only(best, ["vertices", "objective"]),
      upperBound,
      optimal: own.optimal || polished.optimal,
    };
  }
  return solutions;
}
