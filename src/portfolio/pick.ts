import { notice, noticed } from "../core/notices.js";
import { flagOf } from "../core/option-names.js";
import type { RunContext } from "../core/tasks.js";
import type { Exclusion } from "../market/exclusions.js";
import { provenance } from "../market/fingerprint.js";
import type { MarketGraph } from "../market/graph.js";
import { selectUniverse, type Universe } from "../market/universe.js";
import type { PriceTable } from "../prices/table.js";
import { findCoKPlex, gapOf } from "../solver/solve.js";
import type { Solution } from "../solver/types.js";
import { allocate } from "./allocation/allocate.js";
import { checkNamedStocks, paddedStocks, requireCandidates } from "./candidates.js";
import { dataNotices } from "./data-notices.js";
import { describeHoldings, summariseUniverse } from "./holdings.js";
import { holdingNotices } from "./notices.js";
import { type PickOptions, type PickSettings, pickSettings, recordedOn, searchOptions } from "./options.js";
import { poseProblem } from "./problem.js";
import type { Portfolio } from "./types.js";
import { requireRoomForWeights } from "./weights.js";

/** The best-performing stocks among which none moves with more than k − 1 others. */
export async function pickPortfolio(
  prices: PriceTable,
  options: PickOptions = {},
  context: RunContext = {},
): Promise<Portfolio> {
  const settings = pickSettings(options);
  const universe = pickableUniverse(prices, settings);
  const { market, graph, limits, stocks } = await poseProblem(universe, settings, context);
  const solution = await findCoKPlex(graph, { ...searchOptions(settings), ...limits }, context);
  const held = solution.vertices.map((vertex) => stocks[vertex]);
  return describePortfolio(prices, market, held, solution, settings);
}

/** The window's universe, or an error if no portfolio can come of it. */
export function pickableUniverse(prices: PriceTable, settings: PickSettings): Universe {
  const named = checkNamedStocks(prices, settings);
  const universe = selectUniverse(prices, settings);
  requireCandidates(universe, settings);
  return { ...universe, ...noticed(universe.notices, named) };
}

export type SearchSummary = Pick<
  Solution,
  "objective" | "upperBound" | "optimal" | "interrupted" | "iterations" | "statistics"
>;

const INTERRUPTED = notice("interrupted", "The search was interrupted: this is the best portfolio found so far.");

/** Shares the money among `stocks`, unless their weights are `given`, and writes down all that is known of them. */
export async function describePortfolio(
  prices: PriceTable,
  market: MarketGraph,
  stocks: readonly number[],
  { objective, upperBound, optimal, interrupted, iterations, statistics }: SearchSummary,
  settings: PickSettings,
  given?: readonly number[],
): Promise<Portfolio> {
  const { universe, theta } = market;
  requireRoomForWeights(stocks.length, settings);
  const weights = given ?? (await allocate(universe.returns, stocks, settings));
  const { holdings, ...risk } = await describeHoldings(market, stocks, weights, settings);
  const tickers = holdings.map((holding) => holding.ticker);
  return {
    kind: "portfolio",
    source: "pick",
    asOf: universe.window.to,
    window: universe.window,
    theta,
    k: settings.k,
    objective,
    upperBound,
    gap: gapOf(objective, upperBound),
    optimal,
    interrupted,
    holdings,
    ...risk,
    universe: summariseUniverse(market),
    excluded: allExclusions(universe, settings),
    iterations,
    ...(statistics && { statistics }),
    options: recordedOn([universe.window.to], settings),
    ...provenance(prices, universe.window),
    ...noticed(
      market.notices,
      holdingNotices(universe, tickers, settings),
      dataNotices(prices, tickers, universe.window),
      interrupted ? [INTERRUPTED] : [],
    ),
  };
}

/** The ineligible stocks, and those that are in the graph but may not be held. */
export function allExclusions(universe: Universe, settings: PickSettings): Exclusion[] {
  const named = universe.tickers.filter((ticker) => settings.exclude?.includes(ticker));
  return [
    ...universe.excluded,
    ...paddedStocks(universe, settings).filter(({ ticker }) => !named.includes(ticker)),
    ...named.map((ticker): Exclusion => ({ ticker, kind: "excluded", reason: `named by ${flagOf("exclude")}` })),
  ];
}
