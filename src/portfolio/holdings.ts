import { type Notice, notice } from "../core/notices.js";
import { finiteOrNull } from "../core/plain.js";
import { compareText, counted, fixed, listed } from "../core/text.js";
import { hasEdge } from "../graph/graph.js";
import { buildMarketGraph, type MarketGraph } from "../market/graph.js";
import { pearson } from "../market/pearson.js";
import { returnsOf, yearlyRisk } from "../market/returns.js";
import { narrowUniverse, type Universe } from "../market/universe.js";
import { usablePrices, type Window } from "../market/window.js";
import { type Finding, findProblems } from "../prices/quality/findings.js";
import { findEdgeMove } from "../prices/quality/ticks.js";
import type { PriceTable } from "../prices/table.js";
import { type PickSettings, sectorOf } from "./options.js";
import { breakDownRisk } from "./risk.js";
import { findStocks } from "./tickers.js";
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

const MOST_WARNED = 8;

/** Warnings about holdings whose prices look wrong inside the window. */
export function dataNotices(table: PriceTable, tickers: readonly string[], { from, to }: Window): Notice[] {
  const columns = [...table.dates.keys()].filter((column) => table.dates[column] >= from && table.dates[column] <= to);
  const edgeMoves = findStocks(table, tickers, "The portfolio").flatMap((stock, index): Finding[] => {
    const move = findEdgeMove(usablePrices(table, stock, columns));
    if (!move) return [];
    const detail = `its score rests on a move of ×${fixed(move.ratio)} at the window's edge, which may be a bad tick`;
    return [{ ticker: tickers[index], date: table.dates[columns[move.at]], kind: "bad-tick", detail }];
  });
  const findings = [...edgeMoves, ...findProblems(table, { tickers, from, to })];
  const found = new Set(findings.map(({ ticker }) => ticker));
  const flagged = tickers.filter((ticker) => found.has(ticker));
  const notices = flagged.slice(0, MOST_WARNED).map((ticker) => {
    const own = findings.filter((finding) => finding.ticker === ticker);
    const kinds = [...new Set(own.map((finding) => finding.kind))].join(", ");
    return notice(
      "data-findings",
      `Holding ${ticker} has ${counted(own.length, "data finding")} (${kinds}). On ${own[0].date}: ${own[0].detail}. See coplex check.`,
      { tickers: [ticker], dates: own.map(({ date }) => date) },
    );
  });
  const rest = flagged.slice(MOST_WARNED);
  if (rest.length === 0) return notices;
  return [
    ...notices,
    notice("data-findings", `More holdings have data findings: ${listed(rest, rest.length)}.`, { tickers: rest }),
  ];
}
