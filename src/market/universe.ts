import { InputError } from "../core/errors.js";
import { remembered } from "../core/memo.js";
import { type Notice, type Noticed, notice, noticed } from "../core/notices.js";
import { counted } from "../core/text.js";
import { currencyNotices } from "../prices/currencies.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { CORRELATIONS } from "./comovement.js";
import { judgeStocks } from "./eligibility.js";
import { countExclusions, type Exclusion } from "./exclusions.js";
import { Histories } from "./histories.js";
import { listsOn } from "./lists.js";
import { type UniverseOptions, type UniverseSettings, universeSettings } from "./options.js";
import { type Returns, selectReturns } from "./returns.js";
import { syntheticNotices } from "./sample.js";
import { SCORES } from "./scores.js";
import { minPriceNotices } from "./screens.js";

import { resolveWindow, usablePrices, type Window } from "./window.js";

/** The stocks that are fit to choose from in one window. Stock i here is vertex i of the market graph. */
export interface Universe extends Noticed {
  window: Window;
  tickers: string[];
  /** Log returns, at the chosen interval. */
  returns: Returns;
  /** How many of them make a year. */
  periodsPerYear: number;
  /** What is correlated: the returns, their ranks or their residuals. */
  comovement: Returns;
  /** Each stock's last price in the window over its first. */
  growth: Float64Array;
  scores: Float64Array;
  excluded: Exclusion[];
  /** Those of `tickers` whose prices have stopped moving. The kind "ended" marks a dead stock that is padded. */
  pinned: Exclusion[];
}

/** With fewer returns, the 95% interval of a correlation near 0 is wider than ±0.25. */
const TRUSTED_RETURNS = 60;

/** Finds the window's eligible stocks, with their returns and scores. Stocks named in `keep` pass regardless. */
export function selectUniverse(
  table: PriceTable,
  options: UniverseOptions = {},
  keep: readonly string[] = [],
): Universe {
  const settings = universeSettings(options);
  return remembered(table, ["universe", settings, keep], () => buildUniverse(table, settings, keep));
}

function buildUniverse(table: PriceTable, settings: UniverseSettings, keep: readonly string[]): Universe {
  const resolved = resolveWindow(table, settings);
  const { window, columns } = resolved;
  const dates = columns.map((column) => table.dates[column]);
  const histories = new Histories(table, resolved, settings.interval);
  const lists = listsOn(table, window.to, settings);
  const { stocks, excluded, pinned, notices } = judgeStocks(
    { table, resolved, dates, histories, lists },
    settings,
    new Set(keep),
  );

  const tickers = stocks.map((stock) => table.tickers[stock]);
  const returns = histories.finish(stocks);
  const measured = {
    returns,
    periodsPerYear: histories.periodsPerYear,
    comovement: CORRELATIONS[settings.correlation].series(returns),
    growth: Float64Array.from(stocks, (stock) => growthOf(seriesOf(table, stock), columns)),
  };
  const scores = SCORES[settings.score].of({
    ...measured,
    dates,
    pricesOf: (index: number): Float64Array => usablePrices(table, stocks[index], columns),
    ownScoreOf: (index: number): number => lists.scores?.get(tickers[index]) ?? Number.NaN,
  });
  return {
    window,
    tickers,
    ...measured,
    scores,
    excluded,
    pinned,
    ...noticed(
      syntheticNotices(table),
      resolved.notices,
      shortWindowNotices(returns.days),
      notices,
      minPriceNotices(table, window.to, settings),
      lists.notices,
      currencyNotices(table, tickers),
    ),
  };
}

function growthOf(series: Float64Array, columns: readonly number[]): number {
  const priced = (column: number): boolean => series[column] > 0;
  return series[columns.findLast(priced) ?? -1] / series[columns.find(priced) ?? -1];
}

function shortWindowNotices(returns: number): Notice[] {
  if (returns >= TRUSTED_RETURNS) return [];
  const text = `The window has only ${counted(returns, "return")}, too few to trust a correlation: chance alone moves one by about ±${(2 / Math.sqrt(returns + 1)).toFixed(2)}. Use a window with ${TRUSTED_RETURNS} or more.`;
  return [notice("short-window", text)];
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

export function requireEligibleStocks({ tickers, window, excluded, notices }: Universe): void {
  if (tickers.length > 0) return;
  if (notices.some(({ code }) => code === "no-members")) {
    throw new InputError(
      `The list in [[members]] has no member on ${window.to}.`,
      "Give a list that covers that day, or pick on one that it covers with [[to]].",
      "nothing-to-pick",
    );
  }
  const calendars = notices.find(({ code }) => code === "other-dating" || code === "other-calendar");
  throw new InputError(
    `No stock is eligible from ${window.from} to ${window.to}: ${countExclusions(excluded).join("; ")}.`,
    calendars?.template ?? "Choose another window with [[from]] and [[to]], or relax the rule that leaves them out.",
    "nothing-to-pick",
  );
}

/** A universe's stocks by descending score. */
export function byScore({ scores }: Universe): number[] {
  return [...scores.keys()].filter((stock) => !Number.isNaN(scores[stock])).sort((a, b) => scores[b] - scores[a]);
}
