import type { RunContext } from "../../core/tasks.js";
import type { Universe } from "../../market/universe.js";
import { findCoKPlex } from "../../solver/solve.js";
import { preferAmongEquals } from "../../solver/ties.js";
import type { Solution } from "../../solver/types.js";
import { type PickSettings, searchOptions } from "../options.js";
import { type Misfit, type PickProblem, poseProblem } from "../problem.js";

export interface Solved {
  problem: PickProblem;
  solution: Solution;
  /** The stocks of the universe that it holds, and how many of them are new. */
  stocks: number[];
  changes: number;
}

/** The best holdings that at most `maxChanges` purchases reach from `held`, and the best with no such limit. */
export async function findNextHoldings(
  universe: Universe,
  held: readonly string[],
  { maxChanges = Infinity, ...settings }: PickSettings & { maxChanges?: number },
  context: RunContext,
  misfit: Misfit,
): Promise<{ limited: Solved; free: Solved }> {
  const isHeld = (stock: number): boolean => held.includes(universe.tickers[stock]);
  const solve = async (problem: PickProblem): Promise<Solved> => {
    const options = { ...searchOptions(settings), ...problem.limits };
    const preferred = [...problem.stocks.keys()].filter((vertex) => isHeld(problem.stocks[vertex]));
    const best = await findCoKPlex(problem.graph, options, context);
    const solution = await preferAmongEquals(problem.graph, options, best, preferred, context);
    const stocks = solution.vertices.map((vertex) => problem.stocks[vertex]);
    return { problem, solution, stocks, changes: stocks.filter((stock) => !isHeld(stock)).length };
  };
  const free = await solve(await poseProblem(universe, settings, context, misfit));
  if (free.changes <= maxChanges) return { limited: free, free };
  // Where θ is found, it goes no lower than without the limit. Changes would be spent on that, and not on the score.
  const rule = { ...settings, maxDensity: Number(free.problem.market.density.toFixed(2)) };
  const limited = await solve(await poseProblem(universe, rule, context, misfit, { held, limit: maxChanges }));
  return { limited, free };
}
