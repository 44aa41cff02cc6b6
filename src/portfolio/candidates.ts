import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { listed } from "../core/text.js";
import type { Exclusion } from "../market/exclusions.js";
import { requireTradedValue } from "../market/liquidity.js";
import { spellsOf } from "../market/members.js";
import { scoreRows } from "../market/own-scores.js";
import { spellerFor } from "../market/spelling.js";
import { byScore, requireEligibleStocks, type Universe } from "../market/universe.js";
import type { PriceTable } from "../prices/table.js";
import type { PickSettings } from "./options.js";
import { findStocks, lookalike } from "./tickers.js";

/** Dead stocks that are padded with their last price. As with `exclude`, they stay in the graph, so θ is the same. */
export function paddedStocks({ pinned }: Universe, { screens }: PickSettings): Exclusion[] {
  return screens ? pinned.filter(({ kind }) => kind === "ended") : [];
}

/** A universe's stocks by descending score, without those that may never be held. */
export function allowedStocks(universe: Universe, settings: PickSettings): number[] {
  const barred = new Set([
    ...(settings.exclude ?? []),
    ...paddedStocks(universe, settings).map(({ ticker }) => ticker),
  ]);
  return byScore(universe).filter((stock) => !barred.has(universe.tickers[stock]));
}

/** The lowest score that `topShare` admits. It always admits as many stocks as must be held. */
export function leastScore(universe: Universe, settings: PickSettings): number {
  if (settings.topShare === undefined) return -Infinity;
  const ranked = allowedStocks(universe, settings);
  const count = Math.max(Math.ceil(settings.topShare * ranked.length - 1e-9), settings.holdings ?? 0);
  return universe.scores[ranked[count - 1]] ?? -Infinity;
}

/**
 * The stocks that the search chooses among, ascending. One that scores 0 or less can only help to make up a number.
 * Those that are `held` under a limit on changes may stay outside `topShare`: it would use up all the changes.
 */
export function holdableStocks(universe: Universe, settings: PickSettings, held: readonly string[] = []): number[] {
  const { tickers, scores } = universe;
  const included = new Set(settings.include);
  const least = leastScore(universe, settings);
  const worthHolding = (stock: number): boolean =>
    (scores[stock] >= least || held.includes(tickers[stock])) && (scores[stock] > 0 || settings.holdings !== undefined);
  return allowedStocks(universe, settings)
    .filter((stock) => worthHolding(stock) || included.has(tickers[stock]))
    .sort((a, b) => a - b);
}

/** Refuses a misspelt ticker or sector file, and returns notices about what may be meant as it is. */
export function checkNamedStocks(table: PriceTable, settings: PickSettings): Notice[] {
  requireTradedValue(table, settings);
  requireKnownTickers(table, settings);
  findStocks(table, settings.include ?? [], "[[include]]");
  const known = new Set(table.tickers);
  const absent = settings.exclude?.filter((ticker) => !known.has(ticker)) ?? [];
  // A standing list may name stocks of other markets, but a near miss would let the stock in.
  findStocks(
    table,
    absent.filter((ticker) => lookalike(table.tickers, ticker)),
    "[[exclude]]",
  );
  if (absent.length === 0) return [];
  return [
    notice("unknown-excluded", `[[exclude]] names ${listed(absent)}, which the dataset does not have.`, {
      tickers: absent,
    }),
  ];
}

/** Refuses a list that names none of the table's stocks: it is spelled otherwise, or is another market's. */
function requireKnownTickers(table: PriceTable, { sectors, members, scores }: PickSettings): void {
  const known = new Set(table.tickers);
  const spell = spellerFor(table.tickers);
  const lists = {
    sectors: sectors && Object.keys(sectors).filter((ticker) => sectors[ticker]),
    members: members && spellsOf(members).map(({ ticker }) => spell(ticker)),
    scores: scores && scoreRows(scores).map(({ ticker }) => spell(ticker)),
  };
  for (const [name, tickers] of Object.entries(lists)) {
    if (!tickers || tickers.some((ticker) => known.has(ticker))) continue;
    throw new InputError(
      `The tickers in [[${name}]] name none of the dataset's stocks.`,
      `Spell the tickers as the prices do, such as ${listed(table.tickers.slice(0, 3))}.`,
      "unknown-ticker",
    );
  }
}

/** Refuses a window in which there is nothing to pick, or in which an included stock is not eligible. */
export function requireCandidates(universe: Universe, settings: PickSettings): void {
  requireEligibleStocks(universe);
  const barred = [...universe.excluded, ...paddedStocks(universe, settings)].find(({ ticker }) =>
    settings.include?.includes(ticker),
  );
  if (barred) {
    throw new InputError(
      `[[include]] names ${barred.ticker}, which is not eligible: ${barred.reason}.`,
      "Leave it out, choose another window, or relax the rule that bars it.",
      "conflicting-limits",
    );
  }
  if (holdableStocks(universe, settings).length > 0) return;
  const { from, to } = universe.window;
  throw new InputError(
    `No stock${settings.exclude?.length ? " outside [[exclude]]" : ""} has a positive score from ${from} to ${to}, so there is nothing to pick.`,
    "Choose another window, ask for a number of stocks with [[holdings]], or use [[score=equal]] to pick for diversification alone.",
    "nothing-to-pick",
  );
}
