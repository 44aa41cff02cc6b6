import { type Notice, notice } from "../core/notices.js";
import { counted, fixed, listed } from "../core/text.js";
import { usablePrices, type Window } from "../market/window.js";
import { type Finding, findProblems } from "../prices/quality/findings.js";
import { findEdgeMove } from "../prices/quality/ticks.js";
import type { PriceTable } from "../prices/table.js";
import { findStocks } from "./tickers.js";

/** This many holdings get a notice each, among the warnings and again among the minor findings. */
const MOST_NAMED = 5;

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
    const edge = edgeFindings(ticker, prices, dates);
    const isEdge = ({ date, size }: Finding): boolean => size > 0 && date === edge[0]?.date;
    const own = [...edge, ...problems.filter((finding) => finding.ticker === ticker && !isEdge(finding))];
    if (own.length === 0) return [];
    // A holding that ends early has no price to be bought or valued at.
    const telling = own
      .filter(({ severity, kind }) => severity === "warning" || kind === "early-end")
      .sort((a, b) => b.size - a.size);
    const findings = [...new Set([...telling, ...own])];
    return [{ ticker, findings, severity: telling.length > 0 ? "warning" : "info", size: findings[0].size }];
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
  return [
    {
      ticker,
      date: dates[move.at],
      kind: "bad-tick",
      detail,
      severity: "warning",
      size: Math.abs(Math.log(move.ratio)),
    },
  ];
}

function noticesFor(flagged: readonly Flagged[]): Notice[] {
  const named = flagged.slice(0, MOST_NAMED).map(({ ticker, findings, severity }) => {
    const [{ date, detail, kind }, ...others] = findings;
    const more = others.length > 0 ? ` It has ${counted(others.length, "other finding")}; see coplex check.` : "";
    // A jump is as often news as a fault, and either way the figures rest on it.
    const doubt = kind === "jump" ? "owes much to one move" : `may have wrong prices (${kind.replaceAll("-", " ")})`;
    const lead = severity === "warning" ? `Holding ${ticker} ${doubt}. On` : `Holding ${ticker}, on`;
    return notice("data-findings", `${lead} ${date}: ${detail}.${more}`, {
      severity,
      tickers: [ticker],
      dates: findings.map((finding) => finding.date),
    });
  });
  const tickers = flagged.slice(MOST_NAMED).map(({ ticker }) => ticker);
  if (tickers.length === 0) return named;
  const [{ severity }] = flagged;
  const lead = severity === "warning" ? "More holdings have doubtful prices" : "More holdings have minor findings";
  const text = `${lead}: ${listed(tickers, tickers.length)}. See coplex check.`;
  return [...named, notice("data-findings", text, { severity, tickers })];
}
