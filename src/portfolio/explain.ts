import { InputError } from "../core/errors.js";
import { type Noticed, notice, noticed } from "../core/notices.js";
import { flagOf } from "../core/option-names.js";
import { counted, fixed, listed, percent } from "../core/text.js";
import { PRICES_CHANGED, pricesChanged } from "../market/fingerprint.js";
import { syntheticNotices } from "../market/sample.js";
import { selectUniverse, type Universe } from "../market/universe.js";
import type { PriceTable } from "../prices/table.js";
import { leastScore } from "./candidates.js";
import { linksTo } from "./holdings.js";
import { sectorOf } from "./options.js";
import { findStocks } from "./tickers.js";
import type { AnyPortfolio, Link } from "./types.js";

/** Something that stops a stock from being added to the portfolio as it is. */
export interface Blocker {
  kind:
    | "ineligible"
    | "score"
    | "neighbours"
    | "saturated"
    | "max-correlation"
    | "max-holdings"
    | "max-changes"
    | "sector";
  /** The holdings in its way. */
  tickers: string[];
  reason: string;
}

export interface Explanation extends Noticed {
  ticker: string;
  held: boolean;
  score: number | null;
  /** Among the eligible stocks, from 1. */
  rank: number | null;
  /** The holdings that it correlates with above θ. */
  movesWith: Link[];
  blockers: Blocker[];
  summary: string;
}

/** The universe of a portfolio's window, from today's copy of the prices, with every holding in it. */
export function universeOf(prices: PriceTable, { window, options, holdings, asOf }: AnyPortfolio): Universe {
  if (!window) {
    throw new InputError(
      `There were too few prices up to ${asOf} to judge these holdings.`,
      "Import earlier prices, and add them again.",
      "too-few-prices",
    );
  }
  const tickers = holdings.map(({ ticker }) => ticker);
  findStocks(prices, tickers, "The portfolio");
  return selectUniverse(prices, { ...options, lookback: undefined, from: window.from, to: window.to }, tickers);
}

/** Why a stock is in the portfolio, or what keeps it out. */
export function explainStock(prices: PriceTable, portfolio: AnyPortfolio, ticker: string): Explanation {
  findStocks(prices, [ticker], "explain");
  const explanation = explainIn(universeOf(prices, portfolio), portfolio, ticker);
  const changed = pricesChanged(prices, portfolio)
    ? [notice(PRICES_CHANGED.code, `${PRICES_CHANGED.text} These figures use today's prices.`)]
    : [];
  return { ...explanation, ...noticed(syntheticNotices(prices), changed) };
}

export function explainIn(universe: Universe, portfolio: AnyPortfolio, ticker: string): Explanation {
  const holdings = new Set(portfolio.holdings.map((holding) => holding.ticker));
  const held = holdings.has(ticker);
  const stock = universe.tickers.indexOf(ticker);
  const base = { ticker, held, score: null, rank: null, movesWith: [], blockers: [], ...noticed() };
  const exclusion = [...portfolio.excluded, ...universe.excluded].find((each) => each.ticker === ticker);
  if (exclusion) {
    const blockers: Blocker[] = [{ kind: "ineligible", tickers: [], reason: exclusion.reason }];
    return { ...base, blockers, summary: `${ticker} was left out before the search: ${exclusion.reason}.` };
  }
  const score = universe.scores[stock];
  if (Number.isNaN(score))
    return { ...base, summary: `${ticker} is held, but has too few prices in the window to judge.` };

  const others = [...universe.tickers.keys()].filter(
    (other) => other !== stock && holdings.has(universe.tickers[other]),
  );
  const allLinks = linksTo(universe, stock, others);
  const movesWith = above(allLinks, portfolio.theta ?? 1);
  const rank = 1 + universe.scores.filter((other) => other > score).length;
  const standing = `It scores ${fixed(score, 3)}, rank ${rank} of ${universe.tickers.length}`;
  const known = { ...base, score, rank, movesWith };
  if (held) {
    const why = portfolio.options.include?.includes(ticker) ? ` because ${flagOf("include")} names it` : "";
    const links = movesWith.length > 0 ? describeLinks(movesWith) : "no other holding";
    return { ...known, summary: `${ticker} is held${why}. ${standing}, and moves with ${links}.` };
  }
  const blockers = findBlockers(universe, portfolio, ticker, score, allLinks);
  const reasons = blockers.map(({ reason }) => reason).join("; ") || "nothing in the portfolio blocks it";
  return { ...known, blockers, summary: `${ticker} is not held. ${standing}; ${reasons}.` };
}

function describeLinks(links: readonly Link[]): string {
  return listed(
    links.map(
      ({ ticker, correlation }) =>
        `${ticker} (${correlation === null ? "too few common returns" : fixed(correlation)})`,
    ),
  );
}

/** A pair that cannot be judged counts as moving as one. */
function above(links: readonly Link[], limit: number): Link[] {
  return links.filter(({ correlation }) => (correlation ?? 1) > limit);
}

function findBlockers(
  universe: Universe,
  portfolio: AnyPortfolio,
  ticker: string,
  score: number,
  allLinks: Link[],
): Blocker[] {
  const { holdings, k, theta, options } = portfolio;
  const links = above(allLinks, theta ?? 1);
  const blockers: Blocker[] = [];
  const block = (kind: Blocker["kind"], by: readonly { ticker: string }[], reason: string): void => {
    blockers.push({ kind, tickers: by.map((holding) => holding.ticker), reason });
  };
  if (score <= 0 && options.holdings === undefined) block("score", [], "its score is not positive");
  else if (score < leastScore(universe, options))
    block("score", [], `its score is not among the best ${percent(options.topShare, 0)}`);
  const twins = above(allLinks, options.maxCorrelation ?? 1);
  if (twins.length > 0)
    block(
      "max-correlation",
      twins,
      `it correlates above the ceiling of ${options.maxCorrelation} with ${describeLinks(twins)}`,
    );
  const full = links.filter((link) =>
    holdings.some((each) => each.ticker === link.ticker && each.movesWith.length >= k - 1),
  );
  if (links.length >= k) {
    block(
      "neighbours",
      links,
      `it moves with ${describeLinks(links)}, and k = ${k} allows ${k === 1 ? "none" : k - 1}`,
    );
  } else if (full.length > 0) {
    const already = `${full.length > 1 ? "each already moves" : "which already moves"} with ${counted(k - 1, "other holding")}`;
    block("saturated", full, `it moves with ${describeLinks(full)}, ${already}`);
  }
  if (holdings.length >= (options.holdings ?? options.maxHoldings ?? Infinity)) {
    block("max-holdings", [], `the portfolio is at its limit of ${counted(holdings.length, "holding")}`);
  }
  if (portfolio.source === "pick" && portfolio.limit && !portfolio.sold?.some((sale) => sale.ticker === ticker)) {
    const { bought = [], limit } = portfolio;
    if (bought.length >= limit.maxChanges)
      block("max-changes", bought, `the limit of ${counted(limit.maxChanges, "change")} is used up`);
  }
  const sector = sectorOf(options, ticker);
  const peers = holdings.filter((holding) => holding.sector === sector);
  if (peers.length >= (options.maxPerSector ?? Infinity)) {
    block("sector", peers, `${sector} is at its limit with ${listed(peers.map((peer) => peer.ticker))}`);
  }
  return blockers;
}
