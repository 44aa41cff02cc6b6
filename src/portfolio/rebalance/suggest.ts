import type { IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Noticed, noticed } from "../../core/notices.js";
import { numberOption, wholeNumbers } from "../../core/option-types.js";
import { type OptionsOf, settle } from "../../core/options.js";
import { only } from "../../core/plain.js";
import type { RunContext } from "../../core/tasks.js";
import { buildMarketGraph, buildMarketGraphs } from "../../market/graph.js";
import { MARKET_OPTIONS } from "../../market/options.js";
import { selectUniverse, type Universe } from "../../market/universe.js";
import type { Window } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import { allowedStocks, checkNamedStocks, leastScore } from "../candidates.js";
import { dataNotices } from "../data-notices.js";
import { describeHoldings } from "../holdings.js";
import { holdingNotices } from "../notices.js";
import { K_OPTIONS, PICK_OPTIONS, type PickSettings, pickSettings, SECTOR_OPTIONS } from "../options.js";
import { findStocks } from "../tickers.js";
import type { AnyPortfolio, Risk } from "../types.js";
import { weightsOn } from "./drift.js";
import { ruleUnder } from "./options.js";
import { ageNotices, flukeNotices } from "./suggestion-notices.js";
import { bestSwaps, NO_SALE, type Swap, salesThatFit, varianceAfter, weightsAfter } from "./swaps.js";

/** A variance that is lower by less than this share is the same but for rounding. */
const ROUNDING = 1e-9;

const COUNT_OPTIONS = {
  top: numberOption(wholeNumbers(1, 10_000), { help: "how many suggestions to list", default: 10 }),
};

/** The options of the rule default to the portfolio's own. */
export const SUGGEST_OPTIONS = {
  ...COUNT_OPTIONS,
  ...MARKET_OPTIONS,
  ...K_OPTIONS,
  ...only(PICK_OPTIONS, ["maxHoldings", "maxCorrelation", "topShare", "include", "exclude"]),
  ...SECTOR_OPTIONS,
  ...only(PICK_OPTIONS, ["maxPerSector"]),
};

export type SuggestOptions = OptionsOf<typeof SUGGEST_OPTIONS>;

/** One change, and the portfolio's risk after it. */
export interface Suggestion extends Risk {
  buy: string;
  /** Null for a purchase that sells nothing. */
  sell: string | null;
  /** The newcomer's share of the money, and its own return and volatility in the window. */
  weight: number;
  buyReturn: number | null;
  buyVolatility: number | null;
}

/** The portfolio's risk as it is, and the changes that lower it most. */
export interface Suggestions extends Risk, Noticed {
  asOf: IsoDate;
  window: Window;
  theta: number;
  k: number;
  /** How many purchases and swaps keep to the rule. */
  tried: number;
  /** By ascending volatility. Each is an alternative to the others, not a further step. */
  suggestions: Suggestion[];
}

/**
 * The single purchases and swaps that lower a portfolio's volatility most, of all that keep to its rule.
 * @example (await suggestSwaps(prices, portfolio, { mostTraded: 500 })).suggestions[0]
 */
export async function suggestSwaps(
  prices: PriceTable,
  portfolio: AnyPortfolio,
  options: SuggestOptions = {},
  context: RunContext = {},
): Promise<Suggestions> {
  const { top } = settle(COUNT_OPTIONS, options);
  const settings = pickSettings(ruleUnder(portfolio.options, { ...options, to: options.to ?? portfolio.asOf }));
  const named = checkNamedStocks(prices, settings);
  const tickers = portfolio.holdings.map(({ ticker }) => ticker);
  findStocks(prices, tickers, "The portfolio");
  // Holdings that are not eligible would shift a density, a ranking by traded value, and residuals.
  const eligible = selectUniverse(prices, settings);
  const universe = withHoldings(prices, eligible, tickers, settings);
  const held = tickers.map((ticker) => universe.tickers.indexOf(ticker));
  const weights = [...weightsOn(prices, portfolio, options.to ?? portfolio.asOf).values()];

  const { maxCorrelation = 1 } = settings;
  const theta = await thetaFor(eligible, portfolio, options, settings, context);
  const thresholds = [{ theta }, ...(maxCorrelation < 1 ? [{ theta: maxCorrelation }] : [])];
  const [market, ceiling] = await buildMarketGraphs(universe, thresholds, context);
  const { holdings: _, ...now } = await describeHoldings(market, held, weights, settings);
  if (now.volatility === null) throw tooFewPrices(universe.window);

  const stockOf = new Map(universe.tickers.map((ticker, stock) => [ticker, stock]));
  const { best, tried } = bestSwaps(
    newcomersOf(eligible, tickers, settings).flatMap((ticker) => stockOf.get(ticker) ?? []),
    salesThatFit(market, ceiling, held, settings),
    varianceAfter(universe, held, weights),
    { top, below: (now.volatility ** 2 / universe.periodsPerYear) * (1 - ROUNDING) },
  );
  const suggestions = await Promise.all(
    best.map((swap) => describeSwap({ universe, theta }, held, weights, swap, settings)),
  );

  const offered = [...new Set(suggestions.map(({ buy }) => buy))];
  return {
    asOf: universe.window.to,
    window: universe.window,
    theta,
    k: settings.k,
    ...now,
    tried,
    suggestions,
    ...noticed(
      market.notices,
      named,
      holdingNotices(universe, offered, settings),
      dataNotices(prices, offered, universe.window),
      flukeNotices(eligible, suggestions),
      ageNotices(prices, universe.window, options.to),
    ),
  };
}

function withHoldings(prices: PriceTable, eligible: Universe, tickers: string[], settings: PickSettings): Universe {
  return tickers.every((ticker) => eligible.tickers.includes(ticker))
    ? eligible
    : selectUniverse(prices, settings, tickers);
}

/** The portfolio's own θ, unless the options set another. */
async function thetaFor(
  eligible: Universe,
  portfolio: AnyPortfolio,
  { theta, density }: SuggestOptions,
  settings: PickSettings,
  context: RunContext,
): Promise<number> {
  const known = theta ?? (density === undefined ? portfolio.theta : null);
  return known ?? (await buildMarketGraph(eligible, settings, context)).theta;
}

function newcomersOf(eligible: Universe, held: readonly string[], settings: PickSettings): string[] {
  const least = leastScore(eligible, settings);
  return allowedStocks(eligible, settings)
    .filter((stock) => eligible.scores[stock] >= least)
    .map((stock) => eligible.tickers[stock])
    .filter((ticker) => !held.includes(ticker));
}

async function describeSwap(
  market: { universe: Universe; theta: number },
  held: readonly number[],
  weights: readonly number[],
  { buy, sell }: Swap,
  settings: PickSettings,
): Promise<Suggestion> {
  const { tickers } = market.universe;
  const stocks = [...held.filter((_, index) => index !== sell), buy];
  const { holdings, ...risk } = await describeHoldings(market, stocks, weightsAfter(weights, sell), settings);
  const [{ weight, totalReturn, volatility }] = holdings.filter(({ ticker }) => ticker === tickers[buy]);
  return {
    buy: tickers[buy],
    sell: sell === NO_SALE ? null : tickers[held[sell]],
    ...risk,
    weight,
    buyReturn: totalReturn,
    buyVolatility: volatility,
  };
}

function tooFewPrices({ from, to }: Window): InputError {
  return new InputError(
    `The holdings have too few prices from ${from} to ${to} to measure their volatility.`,
    "Choose another window with [[from]] and [[to]], or import more prices.",
    "too-few-prices",
  );
}
