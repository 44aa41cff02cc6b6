import { isInputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, fixed, grouped } from "../../core/text.js";
import {
  type CorrelationMatrix,
  correlationDistribution,
  correlationsAmong,
  summariseCorrelations,
} from "../../market/correlations.js";
import { pricesChanged } from "../../market/fingerprint.js";
import { byScore, type Universe } from "../../market/universe.js";
import { type Explanation, explainIn, universeOf } from "../../portfolio/explain.js";
import { breakDownRisk, type RiskBreakdown } from "../../portfolio/risk.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { FROM_TODAYS_PRICES, isChart, marked, present, type Section } from "../chapter.js";
import type { Chart } from "../charts/chart.js";
import { distributionChart, heatMap } from "../charts/correlations.js";
import { marketGraphChart } from "../charts/network.js";
import { riskReturnChart } from "../charts/risk-return.js";
import { type MarketRisk, riskAgainstMarket } from "../market-risk.js";
import { forReader } from "../reader-words.js";
import { decimals, note, numberColumn, table, textColumn } from "../table.js";
import { stockColumn } from "./holdings.js";
import { sectorChart } from "./shares.js";

interface MarketView {
  /** With its shares of risk, if it was stored without them. */
  portfolio: AnyPortfolio;
  /** Absent where the prices cannot give figures to set beside the stored ones. */
  risk?: MarketRisk;
  /** The top scorers' mean correlation, in words. */
  comparison?: string;
  /** It is among the sections too, unless it was asked for apart. */
  riskReturn?: Chart;
  sections: Section[];
  notices: Notice[];
}

/** What a portfolio's report works out anew from the prices, since the store keeps only the result. */
export async function describeMarket(
  portfolio: AnyPortfolio,
  prices: PriceTable,
  context: RunContext,
  { riskReturnApart }: { riskReturnApart: boolean },
): Promise<MarketView> {
  const sectorsAlone = present<Section>(
    portfolio.options.sectors && { title: "Sectors", blocks: present(sectorChart(portfolio, [])) },
  );
  const { theta, holdings } = portfolio;
  if (theta === null) return { portfolio, sections: sectorsAlone, notices: [] };
  let universe: Universe;
  try {
    universe = universeOf(prices, portfolio);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const notices = [notice("not-drawn", `The market cannot be drawn: ${error.fault.cause}`)];
    return { portfolio, sections: sectorsAlone, notices };
  }

  const changed = pricesChanged(prices, portfolio);
  const stocks = holdings.map(({ ticker }) => universe.tickers.indexOf(ticker));
  const weights = holdings.map(({ weight }) => weight);
  const risk = changed || portfolio.volatility === null ? undefined : riskAgainstMarket(universe, stocks, weights);
  const riskReturn = riskReturnChart(universe, portfolio, risk);
  const { charts, comparison } = await heatMaps(universe, portfolio, theta, context);
  const distribution = distributionChart(await correlationDistribution(universe, context), theta);
  const sections = present<Section>(
    charts.length > 0 && {
      title: "Diversification",
      intro:
        "Each square is a pair of stocks, in order of cluster. Orange pairs move together: they correlate above θ.",
      blocks: charts,
    },
    {
      title: "The market around it",
      blocks: present(
        await marketGraphChart(universe, portfolio, theta, context),
        !riskReturnApart && riskReturn,
        distribution && { ...distribution, wide: !portfolio.options.sectors },
        sectorChart(portfolio, universe.tickers),
      ),
    },
    whyNot(universe, portfolio),
  );
  if (!changed) {
    const complete = portfolio.diversificationRatio !== undefined;
    const shared = complete ? portfolio : withRiskShares(portfolio, breakDownRisk(universe, stocks, weights));
    return { portfolio: shared, risk, comparison, riskReturn, sections, notices: [] };
  }
  const redrawn = sections.map(({ blocks, ...section }) => ({
    ...section,
    blocks: blocks.some(isChart)
      ? marked(blocks, FROM_TODAYS_PRICES)
      : [note(`This is ${FROM_TODAYS_PRICES}.`), ...blocks],
  }));
  return {
    portfolio,
    riskReturn: riskReturn && { ...riskReturn, marks: [FROM_TODAYS_PRICES] },
    sections: redrawn,
    notices: [],
  };
}

function withRiskShares<Held extends AnyPortfolio>(portfolio: Held, risk: RiskBreakdown): Held {
  const holdings = portfolio.holdings.map((holding, index) => ({ ...holding, riskShare: risk.riskShares[index] }));
  return { ...portfolio, holdings, diversificationRatio: risk.diversificationRatio };
}

/** Beyond this, a cell is smaller than a pixel. */
const MOST_MAPPED = 300;

export async function heatMaps(
  universe: Universe,
  { holdings }: AnyPortfolio,
  theta: number,
  context: RunContext,
): Promise<{ charts: Chart[]; comparison?: string }> {
  if (holdings.length < 2) return { charts: [] };
  const largest = holdings.toSorted((a, b) => b.weight - a.weight).slice(0, MOST_MAPPED);
  const whole = largest.length === holdings.length;
  const stocks = largest.map(({ ticker }) => universe.tickers.indexOf(ticker));
  const held = await correlationsAmong(universe, stocks, context);
  const top = await correlationsAmong(universe, byScore(universe).slice(0, stocks.length), context);
  const chart = (name: string, title: string, matrix: CorrelationMatrix): Chart => ({
    name,
    title,
    caption: summarise(matrix, theta),
    draw: heatMap(matrix, theta, [...held.tickers, ...top.tickers]),
  });
  const rivals = `${grouped(top.tickers.length)} top scorers`;
  const own = whole
    ? `The ${stocks.length} holdings`
    : `The ${stocks.length} largest of ${counted(holdings.length, "holding")}`;
  return {
    charts: present(
      chart("correlations", own, held),
      top.tickers.length > 1 && chart("topScorerCorrelations", `The ${rivals}`, top),
    ),
    comparison: `${fixed(summariseCorrelations(top).meanCorrelation)} for the ${rivals}`,
  };
}

function summarise(matrix: CorrelationMatrix, theta: number): string {
  const size = matrix.tickers.length;
  const below = matrix.values.filter((_, cell) => cell % size < Math.floor(cell / size));
  const joined = below.filter((value) => value > theta).length;
  const unjudged = below.filter(Number.isNaN).length;
  const grey = unjudged > 0 ? ` Grey marks ${counted(unjudged, "pair")} with too few common returns to judge.` : "";
  return `Mean correlation ${fixed(summariseCorrelations(matrix).meanCorrelation)}; above θ: ${grouped(joined)} of ${counted(below.length, "pair")}.${grey}`;
}

const MOST_EXPLAINED = 10;

function whyNot(universe: Universe, portfolio: AnyPortfolio): Section | false {
  const held = new Set(portfolio.holdings.map(({ ticker }) => ticker));
  const best = byScore(universe).filter((stock) => !held.has(universe.tickers[stock]));
  const explanations: Explanation[] = [];
  for (const stock of best.slice(0, MOST_EXPLAINED)) {
    // A stock that --exclude names is explained without its standing.
    const score = universe.scores[stock];
    const rank = 1 + universe.scores.filter((other) => other > score).length;
    explanations.push({ ...explainIn(universe, portfolio, universe.tickers[stock]), score, rank });
  }
  const reasons = ({ blockers }: Explanation): string =>
    blockers.map(({ reason }) => forReader(reason)).join("; ") || "nothing in the portfolio blocks it";
  return (
    best.length > 0 && {
      title: "Why not these?",
      intro: "The best scorers that are not held, and what stops each from being added. Correlations are in brackets.",
      blocks: [
        table(
          "why not",
          explanations,
          [
            stockColumn(portfolio.options),
            numberColumn("Rank", ({ rank }) => rank, decimals(0)),
            numberColumn("Score", ({ score }) => score, decimals(3)),
            textColumn("Why not", reasons),
          ],
          { explained: true },
        ),
      ],
    }
  );
}
