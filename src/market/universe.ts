import { InputError } from "../core/errors.js";
import type { Noticed } from "../core/notices.js";
import { notice, noticed } from "../core/notices.js";
import { settle } from "../core/options.js";
import { counted } from "../core/text.js";
import type { PriceTable } from "../prices/table.js";
import { CORRELATIONS } from "./comovement.js";
import { UNIVERSE_OPTIONS, type UniverseOptions } from "./options.js";
import { createReturns, logReturns, type Returns, returnsOf, selectReturns } from "./returns.js";
import { syntheticNotices } from "./sample.js";
import { SCORES } from "./scores.js";
import { countExclusions, type Exclusion, screen } from "./screens.js";
import { resolveWindow, usablePrices, type Window } from "./window.js";

/** The stocks that are fit to choose from in one window. Stock i here is vertex i of the market graph. */
export interface Universe extends Noticed {
  window: Window;
  tickers: string[];
  /** Log returns. */
  returns: Returns;
  /** What is correlated: the returns, their ranks or their residuals. */
  comovement: Returns;
  /** Each stock's last price in the window over its first. */
  growth: Float64Array;
  scores: Float64Array;
  excluded: Exclusion[];
}

/** With fewer returns, the 95% interval of a correlation near 0 is wider than ±0.25. */
const TRUSTED_RETURNS = 60;

/** Finds the window's eligible stocks, with their returns and scores. Stocks named in `keep` pass regardless. */
export function selectUniverse(
  table: PriceTable,
  options: UniverseOptions = {},
  keep: readonly string[] = [],
): Universe {
  const settings = settle(UNIVERSE_OPTIONS, options);
  const { window, columns, notices } = resolveWindow(table, settings);
  const dates = columns.map((column) => table.dates[column]);
  const room = createReturns(table.tickers.length, columns.length - 1);
  const prices = new Float64Array(columns.length);
  const kept = new Set(keep);
  const tickers: string[] = [];
  const growth: number[] = [];
  const excluded: Exclusion[] = [];
  for (const [stock, ticker] of table.tickers.entries()) {
    const series = returnsOf(room, tickers.length);
    logReturns(usablePrices(table, stock, columns, prices), series);
    const verdict = kept.has(ticker) ? undefined : screen(prices, series, dates, settings);
    if (verdict) {
      excluded.push({ ticker, ...verdict });
      continue;
    }
    tickers.push(ticker);
    growth.push((prices.findLast((price) => price > 0) ?? Number.NaN) / (prices.find((price) => price > 0) ?? 1));
  }
  const returns = { ...room, stocks: tickers.length, values: room.values.subarray(0, tickers.length * room.days) };
  if (returns.days < TRUSTED_RETURNS) {
    notices.push(
      notice(
        "short-window",
        `The window has only ${counted(returns.days, "return")}, too few to trust a correlation: chance alone moves one by about ±${(2 / Math.sqrt(returns.days + 1)).toFixed(2)}. Use a window with ${TRUSTED_RETURNS} or more.`,
      ),
    );
  }
  const scored = { returns, growth: Float64Array.from(growth), periodsPerYear: window.periodsPerYear };
  return {
    window,
    tickers,
    returns,
    comovement: CORRELATIONS[settings.correlation].series(returns),
    growth: scored.growth,
    scores: SCORES[settings.score].of(scored),
    excluded,
    ...noticed(syntheticNotices(table), notices),
  };
}

/** The universe of `stocks` alone. Residuals stay those against the whole market. */
export function narrowUniverse(universe: Universe, stocks: readonly number[]): Universe {
  const returns = selectReturns(universe.returns, stocks);
  return {
    ...universe,
    tickers: stocks.map((stock) => universe.tickers[stock]),
    returns,
    comovement: universe.comovement === universe.returns ? returns : selectReturns(universe.comovement, stocks),
    growth: Float64Array.from(stocks, (stock) => universe.growth[stock]),
    scores: Float64Array.from(stocks, (stock) => universe.scores[stock]),
  };
}

export function requireEligibleStocks({ tickers, window, excluded }: Universe): void {
  if (tickers.length > 0) return;
  throw new InputError(
    `No stock is eligible from ${window.from} to ${window.to}: ${countExclusions(excluded).join("; ")}.`,
    "Choose another window with [[from]] and [[to]], lower [[minCoverage]] or [[minPrice]], or pass [[screens=false]].",
    "nothing-to-pick",
  );
}
