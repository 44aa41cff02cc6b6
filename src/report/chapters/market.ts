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
import { sectorOf } from "../../portfolio/options.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { FROM_TODAYS_PRICES, isChart, marked, present, type Section } from "../chapter.js";
import { bars } from "../charts/bars.js";
import type { Chart } from "../charts/chart.js";
import { COLOUR } from "../charts/colours.js";
import { distributionChart, heatMap } from "../charts/correlations.js";
import { marketGraphChart } from "../charts/network.js";
import { riskReturnChart } from "../charts/risk-return.js";
import { decimals, nameColumn, note, numberColumn, table, textColumn } from "../table.js";

interface MarketView {
  sections: Section[];
  /** The top scorers' mean correlation, in words. */
  comparison?: string;
  notices: Notice[];
}

/** What a portfolio's report works out anew from the prices, since the store keeps only the result. */
export async function describeMarket(
  portfolio: AnyPortfolio,
  prices: PriceTable,
  context: RunContext,
): Promise<MarketView> {
  const sectorsAlone = present<Section>(
    portfolio.options.sectors && { title: "Sectors", blocks: present(sectorChart(portfolio, [])) },
  );
  const { theta } = portfolio;
  if (theta === null) return { sections: sectorsAlone, notices: [] };
  let universe: Universe;
  try {
    universe = universeOf(prices, portfolio);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return {
      sections: sectorsAlone,
      notices: [notice("not-drawn", `The market cannot be drawn: ${error.fault.cause}`)],
    };
  }

  const { charts, comparison } = await heatMaps(universe, portfolio, theta, context);
  const bins = await correlationDistribution(universe, context);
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
        riskReturnChart(universe, portfolio),
        distributionChart(bins, theta),
        sectorChart(portfolio, universe.tickers),
      ),
    },
    whyNot(universe, portfolio),
  );
  if (!pricesChanged(prices, portfolio)) return { sections, comparison, notices: [] };
  const redrawn = sections.map(({ blocks, ...section }) => ({
    ...section,
    blocks: blocks.some(isChart)
      ? marked(blocks, FROM_TODAYS_PRICES)
      : [note(`This is ${FROM_TODAYS_PRICES}.`), ...blocks],
  }));
  return { sections: redrawn, notices: [] };
}

/** Beyond this, a cell is smaller than a pixel. */
const MOST_MAPPED = 300;

async function heatMaps(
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

const MOST_SECTORS = 14;

function sectorChart({ holdings, options }: AnyPortfolio, eligible: readonly string[]): Chart | undefined {
  if (!options.sectors) return undefined;
  const sectors = new Map<string, { label: string; value: number; reference: number }>();
  const add = (label: string, value: number, reference: number): void => {
    const before = sectors.get(label) ?? { value: 0, reference: 0 };
    sectors.set(label, { label, value: before.value + value, reference: before.reference + reference });
  };
  for (const { sector, weight } of holdings) add(sector ?? "(unknown)", weight, 0);
  for (const ticker of eligible) add(sectorOf(options, ticker) ?? "(unknown)", 0, 1 / eligible.length);
  const ranked = [...sectors.values()].sort((a, b) => b.value - a.value || b.reference - a.reference);
  const rest = ranked.length > MOST_SECTORS ? ranked.splice(MOST_SECTORS - 1) : [];
  if (rest.length > 0) {
    const total = (key: "value" | "reference"): number => rest.reduce((sum, sector) => sum + sector[key], 0);
    ranked.push({ label: `(${rest.length} others)`, value: total("value"), reference: total("reference") });
  }
  const compared = eligible.length > 0;
  return {
    name: "sectors",
    title: "Sectors",
    caption: "The figures are each sector's share of the money.",
    draw: bars(
      compared ? ranked : ranked.map(({ label, value }) => ({ label, value })),
      "Share, %",
      present(
        { label: "of the money", shape: "block", colour: COLOUR.blue, opacity: 0.85 },
        compared && { label: "of the eligible stocks", shape: "tick", colour: COLOUR.ink },
      ),
    ),
  };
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
    blockers.map(({ reason }) => reason).join("; ") || "nothing in the portfolio blocks it";
  return (
    best.length > 0 && {
      title: "Why not these?",
      intro: "The best scorers that are not held, and what stops each from being added. Correlations are in brackets.",
      blocks: [
        table("why not", explanations, [
          nameColumn("Ticker", ({ ticker }) => ticker),
          numberColumn("Rank", ({ rank }) => rank, decimals(0)),
          numberColumn("Score", ({ score }) => score, decimals(3)),
          textColumn("Why not", reasons),
        ]),
      ],
    }
  );
}
