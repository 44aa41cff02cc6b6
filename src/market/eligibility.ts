import type { IsoDate } from "../core/dates.js";
import type { Notice } from "../core/notices.js";
import type { PriceTable } from "../prices/table.js";
import { calendarNotices, datingNotices } from "./asynchrony.js";
import type { Exclusion, Verdict } from "./exclusions.js";
import type { Histories } from "./histories.js";
import { findIlliquid } from "./liquidity.js";
import type { ListsOnDate } from "./lists.js";
import { unpricedMemberNotices } from "./members.js";
import type { UniverseSettings } from "./options.js";
import { findPinned } from "./pinned.js";
import { screen } from "./screens.js";
import type { ResolvedWindow } from "./window.js";

/** Which of a table's stocks are fit to choose from in a window. */
export interface Eligibility {
  /** Rows of the table, ascending. */
  stocks: number[];
  excluded: Exclusion[];
  /** Eligible stocks whose prices have stopped moving. */
  pinned: Exclusion[];
  notices: Notice[];
}

/** What a window's stocks are judged on. */
export interface Evidence {
  table: PriceTable;
  resolved: ResolvedWindow;
  dates: readonly IsoDate[];
  histories: Histories;
  lists: ListsOnDate;
}

/**
 * Judges each stock by itself, and then those that are left against each other: for stillness, and last for liquidity.
 * Stocks named in `keep` pass regardless, without changing the verdict on any other.
 */
export function judgeStocks(evidence: Evidence, settings: UniverseSettings, keep: ReadonlySet<string>): Eligibility {
  const { table, resolved, dates, histories, lists } = evidence;
  const { tickers } = table;
  const { to } = resolved.window;
  const { members, scores: ownScores } = lists;
  const verdicts = tickers.map((ticker, stock): Verdict => {
    const outsider: Verdict =
      members?.has(ticker) === false ? { kind: "not-member", reason: `not a member on ${to}` } : undefined;
    if (outsider && !keep.has(ticker)) return outsider;
    const unscored: Verdict =
      ownScores?.has(ticker) === false ? { kind: "unscored", reason: `no score on or before ${to}` } : undefined;
    const history = histories.read(stock);
    const verdict = outsider ?? screen(history, dates, histories.periodsPerYear, settings) ?? unscored;
    if (!verdict || keep.has(ticker)) histories.keep(stock);
    return verdict;
  });
  const where = (test: (verdict: Verdict, stock: number) => boolean): number[] =>
    [...tickers.keys()].filter((stock) => test(verdicts[stock], stock));

  const screened = where((verdict) => !verdict);
  const still = [...findPinned(screened.map((stock) => histories.dailyReturnsOf(stock)))].map(
    ([index, verdict]) => [screened[index], verdict] as const,
  );
  if (settings.skipPinned) for (const [stock, verdict] of still) verdicts[stock] = verdict;
  const left = where((verdict) => !verdict);
  for (const [stock, verdict] of findIlliquid(table, left, resolved.columns, settings)) verdicts[stock] = verdict;

  const passes = (verdict: Verdict, stock: number): boolean => !verdict || keep.has(tickers[stock]);
  const named = (stock: number, verdict: Verdict): Exclusion => ({
    ticker: tickers[stock],
    ...(verdict as NonNullable<Verdict>),
  });
  const priced = tickers.filter((_, stock) => !["not-member", "no-prices"].includes(verdicts[stock]?.kind ?? ""));
  // Another market's holidays may be the very reason for too few prices.
  const trading = where((verdict) => !verdict || verdict.kind === "coverage");
  const sparse = where((verdict) => verdict?.kind === "coverage");
  return {
    stocks: where(passes),
    excluded: where((verdict, stock) => !passes(verdict, stock)).map((stock) => named(stock, verdicts[stock])),
    pinned: still.filter(([stock]) => !verdicts[stock]).map(([stock, verdict]) => named(stock, verdict)),
    notices: [
      ...(members ? unpricedMemberNotices(members, priced, to) : []),
      ...(settings.interval === "daily" ? calendarNotices(table, trading, resolved) : []),
      ...(settings.interval === "daily" ? datingNotices(table, sparse, resolved.window, settings.minCoverage) : []),
    ],
  };
}
