import { InputError } from "../core/errors.js";
import type { Notice } from "../core/notices.js";
import { notice, noticed } from "../core/notices.js";
import { flagOf } from "../core/option-names.js";
import type { RunContext } from "../core/tasks.js";
import { counted, listed, percent } from "../core/text.js";
import { provenance } from "../market/fingerprint.js";
import { buildMarketGraph, type MarketGraph } from "../market/graph.js";
import type { Exclusion } from "../market/screens.js";
import { selectUniverse, type Universe } from "../market/universe.js";
import type { PriceTable } from "../prices/table.js";
import { findCoKPlex, gapOf } from "../solver/solve.js";
import type { Solution } from "../solver/types.js";
import { allocate } from "./allocation/allocate.js";
import { checkNamedStocks, requireCandidates, selectCandidates } from "./candidates.js";
import { dataNotices, describeHoldings, summariseUniverse } from "./holdings.js";
import { type PickOptions, type PickSettings, pickSettings, searchOptions, sectorOf } from "./options.js";
import type { Portfolio } from "./types.js";

/** The best-performing stocks among which none moves with more than k − 1 others. */
export async function pickPortfolio(
  prices: PriceTable,
  options: PickOptions = {},
  context: RunContext = {},
): Promise<Portfolio> {
  const settings = pickSettings(options);
  const universe = pickableUniverse(prices, settings);
  const market = await buildMarketGraph(universe, settings, context);
  const { graph, limits, stocks } = selectCandidates(market, settings);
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

/** Shares the money among `stocks`, and writes down all that is known of them. */
export async function describePortfolio(
  prices: PriceTable,
  market: MarketGraph,
  stocks: readonly number[],
  { objective, upperBound, optimal, interrupted, iterations, statistics }: SearchSummary,
  settings: PickSettings,
): Promise<Portfolio> {
  const { universe, theta } = market;
  requireRoomForWeights(stocks.length, settings);
  const weights = await allocate(universe.returns, stocks, settings);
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
    options: settings,
    ...provenance(prices, universe.window),
    ...noticed(
      market.notices,
      sectorNotices(tickers, settings),
      dataNotices(prices, tickers, universe.window),
      interrupted ? [INTERRUPTED] : [],
    ),
  };
}

/** The ineligible stocks, and the eligible ones that `exclude` names. */
export function allExclusions({ excluded, tickers }: Universe, { exclude = [] }: PickSettings): Exclusion[] {
  const named = tickers.filter((ticker) => exclude.includes(ticker));
  return [
    ...excluded,
    ...named.map((ticker): Exclusion => ({ ticker, kind: "excluded", reason: `named by ${flagOf("exclude")}` })),
  ];
}

export function sectorNotices(held: readonly string[], settings: PickSettings): Notice[] {
  const tickers = settings.maxPerSector ? held.filter((ticker) => !sectorOf(settings, ticker)) : [];
  if (tickers.length === 0) return [];
  return [
    notice("no-sector", `[[maxPerSector]] does not limit holdings with no known sector: ${listed(tickers)}.`, {
      tickers,
    }),
  ];
}

/** Whether `count` holdings can take all of the money under `maxWeight`. */
export function hasRoomForWeights(count: number, { maxWeight = 1 }: PickSettings): boolean {
  return count * maxWeight >= 1 - 1e-12;
}

export function requireRoomForWeights(count: number, settings: PickSettings): void {
  if (hasRoomForWeights(count, settings)) return;
  const { maxWeight = 1 } = settings;
  throw new InputError(
    `${counted(count, "holding")} at [[maxWeight=${maxWeight}]] can take only ${percent(count * maxWeight)} of the money.`,
    `Raise [[maxWeight]] to ${Math.ceil(1000 / count) / 1000} or more, or get more holdings with a higher [[theta]], [[k]] or [[maxHoldings]].`,
    "conflicting-limits",
  );
}
