import { isInputError } from "../core/errors.js";
import type { RunContext } from "../core/tasks.js";
import { createGraph, inducedSubgraph } from "../graph/graph.js";
import type { GraphCutter } from "../market/graph.js";
import { findConflict } from "../solver/limits.js";
import { findCoKPlex, findFit } from "../solver/solve.js";
import { type PickSettings, searchOptions } from "./options.js";
import type { PickProblem } from "./problem.js";

/** Densities are tried in hundredths. */
const STEPS = 100;

const densestStep = ({ maxDensity = 1 }: PickSettings): number =>
  Math.min(STEPS - 1, Math.floor(maxDensity * STEPS + 1e-9));

/**
 * The step to try between one that fits and one that does not. It halves the ratio of the shares of pairs that are
 * not joined, since large markets end near a density of 1, and that is where each try costs most.
 */
function stepBetween(fits: number, fails: number): number {
  const middle = Math.round(STEPS - Math.sqrt((STEPS - fits) * Math.max(1, STEPS - fails)));
  return Math.min(Math.max(middle, fits + 1), fails - 1);
}

/** The density that the search for θ tries first. A limit on it usually fits, which ends the search at once. */
export function firstProbe(settings: PickSettings): number {
  return (settings.maxDensity === undefined ? stepBetween(-1, STEPS) : densestStep(settings)) / STEPS;
}

/**
 * The problem with exactly `holdings` stocks. If θ `isGiven` and they fit, it is the one that was asked for. Otherwise
 * it is at the highest density at which they fit; and if there is none, it has as many holdings as do fit.
 */
export async function fitHoldings(
  asked: PickProblem,
  isGiven: boolean,
  settings: PickSettings,
  cut: GraphCutter,
  context: RunContext,
): Promise<PickProblem> {
  const fitted =
    withFit(asked, settings) ?? (isGiven && settings.exact ? await withProvenFit(asked, settings, context) : undefined);
  if (fitted && isGiven) return fitted;
  const at = async (step: number): Promise<PickProblem> => {
    const [market] = await cut([{ density: step / STEPS }]);
    return { ...asked, market, graph: inducedSubgraph(market.graph, asked.stocks) };
  };
  const tried = isGiven
    ? Math.max(1, Math.ceil(asked.market.density * STEPS - 1e-9))
    : Math.round(firstProbe(settings) * STEPS);
  let best = fitted;
  let [fits, fails] = fitted ? [tried, densestStep(settings) + 1] : [-1, tried];
  while (fails - fits > 1) {
    const step = stepBetween(fits, fails);
    const problem = withFit(await at(step), settings);
    if (problem) [best, fits] = [problem, step];
    else fails = step;
  }
  if (best) return { ...best, ...(isGiven && { eased: "theta" }) };

  const size = mostThatFit(await at(0), settings);
  if (size === 0) return { ...asked, stocks: [], graph: createGraph(0), limits: {}, eased: "holdings" };
  const fewer = { ...asked, limits: { ...asked.limits, size } };
  return { ...(await fitHoldings(fewer, isGiven, settings, cut, context)), eased: "holdings" };
}

/** The most holdings that fit in a problem whose own number does not, by bisection. 0 if the included ones do not. */
function mostThatFit(problem: PickProblem, settings: PickSettings): number {
  const { size: wanted = 0, fixed = [] } = problem.limits;
  let most = 0;
  for (let [low, high] = [Math.max(1, fixed.length), Math.min(wanted - 1, problem.stocks.length)]; low <= high; ) {
    const size = Math.ceil((low + high) / 2);
    if (withFit({ ...problem, limits: { ...problem.limits, size } }, settings)) [most, low] = [size, size + 1];
    else high = size - 1;
  }
  return most;
}

/** The problem with a portfolio of the right size to start from, if a quick search finds one. */
function withFit(problem: PickProblem, settings: PickSettings): PickProblem | undefined {
  const { graph, limits } = problem;
  if (graph.order < (limits.size ?? 0) || findConflict(graph, settings.k, limits)) return undefined;
  const fit = findFit(graph, { ...searchOptions(settings), ...limits });
  return fit && { ...problem, limits: { ...limits, starts: [fit] } };
}

/** The same by a search that goes on until it finds one, or proves that there is none. */
async function withProvenFit(
  problem: PickProblem,
  settings: PickSettings,
  context: RunContext,
): Promise<PickProblem | undefined> {
  const { graph, limits } = problem;
  try {
    const unweighted = { ...graph, scores: graph.scores.map(() => 1) };
    const { vertices } = await findCoKPlex(unweighted, { ...searchOptions(settings), ...limits }, context);
    return { ...problem, limits: { ...limits, starts: [vertices] } };
  } catch (error) {
    if (isInputError(error) && error.code === "conflicting-limits") return undefined;
    throw error;
  }
}
