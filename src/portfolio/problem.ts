import { InputError } from "../core/errors.js";
import { only } from "../core/plain.js";
import type { RunContext } from "../core/tasks.js";
import { counted, fixed, listed } from "../core/text.js";
import { type Graph, inducedSubgraph } from "../graph/graph.js";
import { graphCutter, type MarketGraph } from "../market/graph.js";
import type { Threshold } from "../market/options.js";
import type { Universe } from "../market/universe.js";
import { findConflict } from "../solver/limits.js";
import type { Limits, SolveOptions } from "../solver/types.js";
import { holdableStocks } from "./candidates.js";
import { type ChangeLimit, tooFewChanges, withFewestChanges } from "./fewest-changes.js";
import { firstProbe, fitHoldings } from "./lowest-theta.js";
import { type PickSettings, sectorOf } from "./options.js";

/** A pick in the solver's terms. */
export interface PickProblem {
  market: MarketGraph;
  /** The graph at the threshold that was asked for, which is `market` unless θ was found or raised. */
  asked: MarketGraph;
  /** The stock of the universe behind each vertex. */
  stocks: number[];
  graph: Graph;
  limits: Limits & Pick<SolveOptions, "starts">;
  /** Where the number of holdings did not fit as it was asked for: θ or the limit on changes was raised, or fewer are held. */
  eased?: "theta" | "changes" | "holdings";
}

/** Where `holdings` do not fit, a study eases a limit, and a pick refuses. */
export type Misfit = "ease" | "refuse";

/** One pick's problem. */
export async function poseProblem(
  universe: Universe,
  settings: PickSettings,
  context: RunContext,
  misfit: Misfit = "refuse",
  changes?: ChangeLimit,
): Promise<PickProblem> {
  const [problem] = await poseProblems(
    universe,
    [only(settings, ["theta", "density"])],
    [settings.k],
    settings,
    context,
    misfit,
    changes,
  );
  return problem;
}

/** The problem of each threshold and k, row by row. An empty threshold stands for the lowest θ at which `holdings` fit. */
export async function poseProblems(
  universe: Universe,
  thresholds: readonly Threshold[],
  ks: readonly number[],
  settings: PickSettings,
  context: RunContext,
  misfit: Misfit,
  changes?: ChangeLimit,
): Promise<PickProblem[]> {
  const { maxCorrelation = 1, holdings } = settings;
  const cut = await graphCutter(universe, context);
  const given = (threshold: Threshold): boolean => (threshold.theta ?? threshold.density) !== undefined;
  const firsts = thresholds.map((threshold) => (given(threshold) ? threshold : { density: firstProbe(settings) }));
  const markets = await cut([...firsts, ...(maxCorrelation < 1 ? [{ theta: maxCorrelation }] : [])]);
  const stocks = holdableStocks(universe, settings, changes?.held);
  const limits = limitsOf(universe, stocks, markets[thresholds.length], settings, changes);

  const problems: PickProblem[] = [];
  for (const [row, threshold] of thresholds.entries()) {
    const asked: PickProblem = {
      market: markets[row],
      asked: markets[row],
      stocks,
      graph: inducedSubgraph(markets[row].graph, stocks),
      limits,
    };
    for (const k of ks) {
      const rule = { ...settings, k };
      // A higher θ can part included stocks that move together, so that is no fault where θ may be raised.
      const fixedTheta = holdings === undefined || (given(threshold) && misfit === "refuse");
      requireIncludesFit(asked, fixedTheta ? k : Infinity, rule);
      const problem =
        holdings === undefined
          ? await withRoomForIncludes(asked, rule, context)
          : await fitHoldings(asked, given(threshold), rule, cut, context);
      if (problem.eased && misfit === "refuse") {
        const fewest = given(threshold) ? await withFewestChanges(asked, rule, context) : problem;
        if (changes && fewest?.eased === "changes") throw tooFewChanges(fewest, problem, changes, rule);
        throw misfitError(problem, stocks.length, rule);
      }
      problems.push(problem);
    }
  }
  return problems;
}

/** With no exact number of holdings, only included stocks can break a limit on changes. */
async function withRoomForIncludes(asked: PickProblem, rule: PickSettings, context: RunContext): Promise<PickProblem> {
  if (!findConflict(asked.graph, rule.k, asked.limits)) return asked;
  return (await withFewestChanges(asked, rule, context)) ?? asked;
}

function limitsOf(
  { tickers: all }: Universe,
  stocks: readonly number[],
  ceiling: MarketGraph | undefined,
  settings: PickSettings,
  changes: ChangeLimit | undefined,
): Limits {
  const tickers = stocks.map((stock) => all[stock]);
  const included = new Set(settings.include);
  const limits: Limits = {
    maxSize: settings.maxHoldings,
    size: settings.holdings,
    fixed: [...tickers.keys()].filter((vertex) => included.has(tickers[vertex])),
    conflicts: ceiling && inducedSubgraph(ceiling.graph, stocks),
  };
  if (changes) {
    const held = [...tickers.keys()].filter((vertex) => changes.held.includes(tickers[vertex]));
    limits.newcomers = { held, limit: changes.limit };
  }
  if (settings.maxPerSector !== undefined) {
    const sectors = tickers.map((ticker) => sectorOf(settings, ticker));
    const names: unknown[] = [...new Set(sectors.filter(Boolean))];
    limits.groups = { of: Int32Array.from(sectors, (sector) => names.indexOf(sector)), limit: settings.maxPerSector };
  }
  return limits;
}

/** Refuses included stocks that cannot all be held. */
function requireIncludesFit({ market, graph, stocks, limits }: PickProblem, k: number, settings: PickSettings): void {
  const conflict = findConflict(graph, k, limits);
  if (!conflict || conflict.kind === "newcomers") return;
  const { tickers, window } = market.universe;
  const clash = conflict.vertices.map((vertex) => tickers[stocks[vertex]]);
  const count = settings.holdings === undefined ? "[[maxHoldings]]" : "[[holdings]]";
  const [cause, limit] = {
    size: [
      `${clash.length} stocks (${listed(clash, 20)}), but ${count} is ${settings.holdings ?? settings.maxHoldings}`,
      count,
    ],
    degree: [
      `stocks that move together: up to ${window.to}, ${clash[0]} correlates above θ = ${fixed(market.theta, 3)} with ${listed(clash.slice(1), 20)}, and k = ${k} allows ${counted(k - 1, "such holding")}`,
      "[[k]] or [[theta]]",
    ],
    group: [
      `${listed(clash, 20)}, all in ${sectorOf(settings, clash[0])}, but [[maxPerSector]] is ${settings.maxPerSector}`,
      "[[maxPerSector]]",
    ],
    conflict: [
      `${clash.join(" and ")}, which up to ${window.to} correlate above [[maxCorrelation=${settings.maxCorrelation}]]`,
      "[[maxCorrelation]]",
    ],
  }[conflict.kind];
  throw new InputError(
    `[[include]] names ${cause}.`,
    `Include fewer of them, or raise ${limit}.`,
    "conflicting-limits",
  );
}

function misfitError(eased: PickProblem, candidates: number, settings: PickSettings): InputError {
  const { holdings = 0, k, maxPerSector, maxCorrelation } = settings;
  const wanted = counted(holdings, "holding does", "holdings do");
  if (eased.eased === "theta") {
    return new InputError(
      `${wanted} not fit at θ = ${eased.asked.theta} with k = ${k}: the search found no ${holdings} that move together so little.`,
      `Give [[theta=${eased.market.theta}]], at which they fit, or leave out [[theta]] and [[density]] to have it found.`,
      "conflicting-limits",
    );
  }
  const limits = [
    maxPerSector && `[[maxPerSector=${maxPerSector}]]`,
    maxCorrelation !== undefined && `[[maxCorrelation=${maxCorrelation}]]`,
  ].filter(Boolean);
  const { size: most = 0 } = eased.limits;
  const cause =
    candidates < holdings
      ? `only ${counted(candidates, "stock")} may be held`
      : `the search found room for only ${most} under ${limits.join(" and ") || "the limits"}`;
  return new InputError(
    `${wanted} not fit at any θ: ${cause}.`,
    most > 0
      ? `Give [[holdings=${most}]] or fewer, or relax the limits.`
      : "Include fewer stocks, or relax the limits.",
    "conflicting-limits",
  );
}
