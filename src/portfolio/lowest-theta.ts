import { isInputError } from "../core/errors.js";
import type { RunContext } from "../core/tasks.js";
import { createGraph, inducedSubgraph } from "../graph/graph.js";
import type { GraphCutter } from "../market/graph.js";
import { findConflict } from "../solver/limits.js";
import { findCoKPlex, findNearestFit } from "../solver/solve.js";
import { withFewestChanges } from "./fewest-changes.js";
import { type PickSettings, searchOptions } from "./options.js";
import type { PickProblem } from "./problem.js";

/** Densities are tried in hundredths. */
const STEPS = 100;

const densestStep = ({ maxDensity = 1 }: PickSettings): number =>
  Math.min(STEPS - 1, Math.floor(maxDensity * STEPS + 1e-9));

/** Each try is a pass over all pairs. So many follow the estimate below, and any more bisect, in case it misleads. */
const GUIDED_PROBES = 4;

/** It halves the ratio of the shares of pairs that are not joined, since markets often end near a density of 1. */
function middleStep(fits: number, fails: number): number {
  return Math.round(STEPS - Math.sqrt((STEPS - fits) * Math.max(1, STEPS - fails)));
}

/**
 * In a random graph, the number that fit goes as 1 / ln(1 / the share of pairs not joined). In markets it changes
 * faster, so the step is damped by this power. It mainly bears on how many tries are needed.
 */
const DAMPING = 0.7;

/** Where all the holdings should fit, if the share `reached` of them did at step `fails`. */
function stepByShortfall(fails: number, reached: number): number {
  return Math.round(STEPS * (1 - (1 - Math.min(fails, STEPS - 1) / STEPS) ** (reached ** DAMPING)));
}

/** The density that the search for θ tries first. A limit on it usually fits, which ends the search at once. */
export function firstProbe(settings: PickSettings): number {
  return (settings.maxDensity === undefined ? middleStep(-1, STEPS) : densestStep(settings)) / STEPS;
}

/**
 * The problem with exactly `holdings` stocks. If θ `isGiven` and they fit, it is the one that was asked for. Otherwise
 * it is at the highest density at which they fit; and if there is none, it has as few changes, or failing that as many
 * holdings, as do fit.
 */
export async function fitHoldings(
  asked: PickProblem,
  isGiven: boolean,
  settings: PickSettings,
  cut: GraphCutter,
  context: RunContext,
): Promise<PickProblem> {
  const first = tryFit(asked, settings);
  const fitted = first.problem ?? (isGiven ? await tryHarder(asked, settings, context) : undefined);
  if (fitted && isGiven) return fitted;
  const at = async (step: number): Promise<PickProblem> => {
    const [market] = await cut([{ density: step / STEPS }]);
    const whole = asked.stocks.length === market.graph.order;
    return { ...asked, market, graph: whole ? market.graph : inducedSubgraph(market.graph, asked.stocks) };
  };
  const tried = isGiven
    ? Math.max(1, Math.ceil(asked.market.density * STEPS - 1e-9))
    : Math.round(firstProbe(settings) * STEPS);
  let best = fitted;
  let [fits, fails] = fitted ? [tried, densestStep(settings) + 1] : [-1, tried];
  let reached = fitted ? 0 : first.reached;
  for (let probe = 0; fails - fits > 1; probe++) {
    const guided = reached > 0 && probe < GUIDED_PROBES;
    const aim = guided ? stepByShortfall(fails, reached) : middleStep(fits, fails);
    const step = Math.min(Math.max(aim, fits + 1), fails - 1);
    const attempt = tryFit(await at(step), settings);
    if (attempt.problem) [best, fits] = [attempt.problem, step];
    else [fails, reached] = [step, attempt.reached];
  }
  if (best) return { ...best, ...(isGiven && { eased: "theta" }) };

  const loosest = await at(0);
  const fewest = await withFewestChanges(loosest, settings, context);
  if (fewest) {
    // With that many changes, a lower θ may do too.
    const refitted =
      fewest.eased && (await fitHoldings({ ...asked, limits: fewest.limits }, isGiven, settings, cut, context));
    return refitted ? { ...refitted, eased: "changes" } : { ...fewest, ...(isGiven && { eased: "theta" }) };
  }
  const size = mostThatFit({ ...loosest, limits: { ...loosest.limits, newcomers: undefined } }, settings);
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
    if (tryFit({ ...problem, limits: { ...problem.limits, size } }, settings).problem) [most, low] = [size, size + 1];
    else high = size - 1;
  }
  return most;
}

/** What a quick search gives: the share of the holdings that it fitted, and if all, the problem with them as a start. */
function tryFit(problem: PickProblem, settings: PickSettings): { reached: number; problem?: PickProblem } {
  const { graph, limits } = problem;
  const { size = 0 } = limits;
  if (graph.order < size || findConflict(graph, settings.k, limits)) return { reached: 0 };
  const fit = findNearestFit(graph, { ...searchOptions(settings), ...limits });
  // Room for part of one more is likelier than none.
  if (fit.length < size) return { reached: fit.length && (fit.length + 0.5) / size };
  return { reached: 1, problem: { ...problem, limits: { ...limits, starts: [fit] } } };
}

/** For a θ that was given, and at which the quick search fitted too few. */
async function tryHarder(
  problem: PickProblem,
  settings: PickSettings,
  context: RunContext,
): Promise<PickProblem | undefined> {
  if (!problem.limits.newcomers) return settings.exact ? withProvenFit(problem, settings, context) : undefined;
  const fewest = await withFewestChanges(problem, settings, context);
  return fewest?.eased ? undefined : fewest;
}

/** The problem with a start, by a search that goes on until it finds one or proves that there is none. */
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
