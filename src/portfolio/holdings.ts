import { finiteOrNull } from "../core/plain.js";
import { compareText } from "../core/text.js";
import { hasEdge } from "../graph/graph.js";
import { buildMarketGraph, type MarketGraph } from "../market/graph.js";
import { pearson } from "../market/pearson.js";
import { returnsOf, yearlyRisk } from "../market/returns.js";
import { narrowUniverse, type Universe } from "../market/universe.js";
import { type PickSettings, sectorOf } from "./options.js";
import { breakDownRisk } from "./risk.js";
import type { Holding, Link, Risk, UniverseSummary } from "./types.js";

/** How `stock` correlates with each of `others`, the closest first. */
export function linksTo({ comovement, tickers }: Universe, stock: number, others: readonly number[]): Link[] {
  const own = returnsOf(comovement, stock);
  return others
    .map((other) => ({ ticker: tickers[other], correlation: finiteOrNull(pearson(own, returnsOf(comovement, other))) }))
    .sort((a, b) => (b.correlation ?? 1) - (a.correlation ?? 1));
}

/** What an analyst wants to know of `stocks` held at `weights`. The holdings come by descending score. */
export async function describeHoldings(
  { universe, theta }: Pick<MarketGraph, "universe" | "theta">,
  stocks: readonly number[],
  weights: readonly number[],
  settings: PickSettings,
): Promise<Risk & { holdings: Holding[] }> {
  const { graph, meanCorrelation, maxCorrelation } = await buildMarketGraph(narrowUniverse(universe, stocks), {
    theta,
  });
  const { riskShares, ...risk } = breakDownRisk(universe, stocks, weights);
  const holdings = stocks.map((stock, index) => ({
    ticker: universe.tickers[stock],
    score: universe.scores[stock],
    weight: weights[index],
    totalReturn: finiteOrNull(universe.growth[stock] - 1),
    volatility: finiteOrNull(yearlyRisk(returnsOf(universe.returns, stock), universe.periodsPerYear).volatility),
    riskShare: riskShares[index],
    sector: sectorOf(settings, universe.tickers[stock]) ?? null,
    movesWith: linksTo(
      universe,
      stock,
      stocks.filter((_, other) => hasEdge(graph, index, other)),
    ),
  }));
  holdings.sort((a, b) => b.score - a.score || compareText(a.ticker, b.ticker));
  return { holdings, meanCorrelation, maxCorrelation, ...risk };
}

export function summariseUniverse({
  universe,
  edges,
  density,
  meanCorrelation,
  maxCorrelation,
}: MarketGraph): UniverseSummary {
  const candidates = universe.scores.filter((score) => score > 0).length;
  return { stocks: universe.tickers.length, candidates, edges, density, meanCorrelation, maxCorrelation };
}
