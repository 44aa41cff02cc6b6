import { type Notice, notice } from "../core/notices.js";
import { counted, fixed, listed } from "../core/text.js";
import { usablePrices, type Window } from "../market/window.js";
import { type Finding, findProblems } from "../prices/quality/findings.js";
import { findEdgeMove, firstFalseMove, STALE_SHARE } from "../prices/quality/ticks.js";
import type { PriceTable } from "../prices/table.js";
import { findStocks } from "./tickers.js";

/** This many holdings get a notice each, among the warnings and again among the minor findings. */
const MOST_NAMED = 5;
/** A day with this share of a stock's variance lowers all its correlations by an eighth. */
const TELLING_SHARE = 0.25;

/** The log returns between a stock's usable prices, by the place of the later price. NaN where there is none. */
function movesOf(prices: Float64Array): Float64Array {
  let before = Number.NaN;
  return prices.map((price) => {
    const move = Math.log(price / before);
    if (price > 0) before = price;
    return move;
  });
}

/** Whether the finding could change the stock's score or correlations. `at` is its place among the window's `prices`. */
function bearsOnResult({ kind }: Finding, prices: Float64Array, at: number): boolean {
  const moves = movesOf(prices);
  const known = moves.filter((move) => !Number.isNaN(move));
  if (kind === "gap" || kind === "late-listing") return false;
  if (kind === "stale") return known.filter((move) => move === 0).length > STALE_SHARE * known.length;
  if (kind !== "split" || firstFalseMove(Float64Array.of(1, Math.exp(moves[at]))) !== undefined) return true;
  // Many a real day looks like a 3-for-2 split, so it is worth a warning only where the figures rest on it.
  return moves[at] ** 2 > TELLING_SHARE * known.reduce((total, move) => total + move * move, 0);
}

interface Flagged {
  ticker: string;
  /** The one to quote comes first. */
  findings: Finding[];
  severity: Notice["severity"];
  /** Its largest move, to rank by. */
  size: number;
}

/** Notices of holdings whose prices look wrong inside the window, worst first. Those that change little are "info". */
export function dataNotices(table: PriceTable, tickers: readonly string[], { from, to }: Window): Notice[] {
  const columns = [...table.dates.keys()].filter((column) => table.dates[column] >= from && table.dates[column] <= to);
  const dates = columns.map((column) => table.dates[column]);
  const problems = findProblems(table, { tickers, from, to });
  const flagged = findStocks(table, tickers, "The portfolio").flatMap((stock, index): Flagged[] => {
    const ticker = tickers[index];
    const prices = usablePrices(table, stock, columns);
    const own = [...edgeFindings(ticker, prices, dates), ...problems.filter((finding) => finding.ticker === ticker)];
    if (own.length === 0) return [];
    const moves = movesOf(prices);
    const sizeOf = ({ date }: Finding): number => Math.abs(moves[dates.indexOf(date)]) || 0;
    const telling = own
      .filter((finding) => bearsOnResult(finding, prices, dates.indexOf(finding.date)))
      .sort((a, b) => sizeOf(b) - sizeOf(a));
    const findings = [...new Set([...telling, ...own])];
    return [{ ticker, findings, severity: telling.length > 0 ? "warning" : "info", size: sizeOf(findings[0]) }];
  });
  flagged.sort((a, b) => b.size - a.size);
  return (["warning", "info"] as const).flatMap((severity) =>
    noticesFor(flagged.filter((each) => each.severity === severity)),
  );
}

function edgeFindings(ticker: string, prices: Float64Array, dates: readonly string[]): Finding[] {
  const move = findEdgeMove(prices);
  if (!move) return [];
  const detail = `its score rests on a move of ×${fixed(move.ratio)} at the window's edge, which may be a bad tick`;
  return [{ ticker, date: dates[move.at], kind: "bad-tick", detail }];
}

function noticesFor(flagged: readonly Flagged[]): Notice[] {
  const named = flagged.slice(0, MOST_NAMED).map(({ ticker, findings, severity }) => {
    const [{ date, detail, kind }, ...others] = findings;
    const more = others.length > 0 ? ` It has ${counted(others.length, "other finding")}; see coplex check.` : "";
    const lead =
      severity === "warning"
        ? `Holding ${ticker} may have wrong prices (${kind.replaceAll("-", " ")}). On`
        : `Holding ${ticker}, on`;
    return notice("data-findings", `${lead} ${date}: ${detail}.${more}`, {
      severity,
      tickers: [ticker],
      dates: findings.map((finding) => finding.date),
    });
  });
  const tickers = flagged.slice(MOST_NAMED).map(({ ticker }) => ticker);
  if (tickers.length === 0) return named;
  const [{ severity }] = flagged;
  const lead = severity === "warning" ? "More holdings may have wrong prices" : "More holdings have minor findings";
  const text = `${lead}: ${listed(tickers, tickers.length)}. See coplex check.`;
  return [...named, notice("data-findings", text, { severity, tickers })];
}
