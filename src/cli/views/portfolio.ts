import { shareCount } from "../../core/share-count.js";
import { counted, fixed, grouped, listed, percent } from "../../core/text.js";
import type { AnyPortfolio, Link, OwnHolding, OwnPortfolio } from "../../portfolio/types.js";
import { isRebalanced } from "../../report/change-words.js";
import { present } from "../../report/chapter.js";
import { correlationInWords, limitsInWords, universeInWords } from "../../report/rules.js";
import { formatTable, paragraphs } from "../support/print.js";
import { fitsUnwrapped } from "../support/table.js";
import { unbroken } from "../support/wrap.js";
import { formatChanges } from "./changes.js";
import { formatCorrelations, formatExclusions, formatThreshold, formatWindow } from "./market.js";
import { formatObjective, formatStatistics } from "./search.js";

export function formatPortfolio(portfolio: AnyPortfolio): string {
  return paragraphs(
    formatSetting(portfolio),
    formatHoldings(portfolio),
    formatSummary(portfolio),
    formatLeftOut(portfolio),
    isRebalanced(portfolio) && formatChanges(portfolio),
  );
}

function formatSetting({ source, window, asOf, theta, k, universe, options }: AnyPortfolio): string {
  if (!window || !universe || theta === null) return `As of ${asOf}`;
  const allocation = source === "own" && options.allocation === "equal" ? "" : `, ${options.allocation} allocation`;
  const rule =
    k === 1
      ? "k = 1: no two holdings move together"
      : `k = ${k}: no holding moves with more than ${counted(k - 1, "other")}`;
  const rows = [
    ["Window", formatWindow(window)],
    ["Universe", universeInWords(options).join("; ")],
    ["Graph", `${counted(universe.stocks, "eligible stock")}; ${formatThreshold(theta, universe)}`],
    [source === "own" ? "Judged by" : "Rule", rule],
    ["Limits", limitsInWords(options).join("; ")],
    ["Method", `${correlationInWords(options)}, ${options.score} score${allocation}`],
  ];
  return formatTable(
    rows.filter(([, text]) => text),
    "l",
  );
}

const MOST_PAIRS = 30;

function formatHoldings({ holdings, options }: AnyPortfolio): string {
  type Column = [heading: string, align: "l" | "r", cell: (holding: OwnHolding) => string];
  const all: readonly OwnHolding[] = holdings;
  const columns = present<Column>(
    ["Ticker", "l", ({ ticker }): string => ticker],
    all.every(({ shares }) => shares !== undefined) && ["Shares", "r", ({ shares = 0 }): string => shareCount(shares)],
    ["Score", "r", ({ score }): string => fixed(score, 3)],
    ["Return", "r", ({ totalReturn }): string => percent(totalReturn)],
    ["Volatility", "r", ({ volatility }): string => percent(volatility)],
    ["Weight", "r", ({ weight }): string => percent(weight)],
    all.some(({ riskShare }) => riskShare) && ["Of risk", "r", ({ riskShare }): string => percent(riskShare)],
    options.sectors && ["Sector", "l", ({ sector }): string => sector ?? "-"],
    ["Moves with", "l", ({ movesWith }): string => listed(movesWith.map(linkInWords), 4) || "-"],
  );
  const align = columns.map(([, side]) => side).join("");
  const rows = [columns.map(([heading]) => heading), ...all.map((held) => columns.map(([, , cell]) => cell(held)))];
  if (fitsUnwrapped(rows)) return formatTable(rows, align);

  // With no room for the last column, each pair is named once, under the table.
  const pairs = all
    .flatMap(({ ticker, movesWith }) =>
      movesWith.filter((link) => ticker < link.ticker).map((link) => ({ ticker, link })),
    )
    .sort((a, b) => (b.link.correlation ?? 1) - (a.link.correlation ?? 1))
    .map(({ ticker, link }) => unbroken(`${ticker} & ${linkInWords(link)}`));
  return paragraphs(
    formatTable(
      rows.map((row) => row.slice(0, -1)),
      align,
    ),
    pairs.length > 0 && `These move together: ${listed(pairs, MOST_PAIRS)}`,
  );
}

function linkInWords({ ticker, correlation }: Link): string {
  return `${ticker} ${fixed(correlation)}`;
}

function formatSummary(portfolio: AnyPortfolio): string {
  const rows = [
    ["Holdings", `${portfolio.holdings.length}; together their volatility is ${percent(portfolio.volatility)} a year`],
  ];
  if (portfolio.source === "own") rows.push(...moneyRows(portfolio));
  if (portfolio.universe)
    rows.push([
      "Correlation",
      `${formatCorrelations(portfolio)} (all eligible: ${formatCorrelations(portfolio.universe)})`,
    ]);
  if (portfolio.source === "own") return formatTable([...rows, ["Objective", fixed(portfolio.objective, 6)]], "l");
  const { options, iterations, interrupted, statistics } = portfolio;
  rows.push(["Objective", formatObjective(portfolio)]);
  rows.push([
    "Search",
    `${options.algorithm}, ${counted(iterations, "iteration")}, seed ${options.seed}${interrupted ? ", interrupted" : ""}`,
  ]);
  if (statistics) rows.push(["GRASP", formatStatistics(statistics)]);
  return formatTable(rows, "l");
}

function moneyRows({ holdings, cash, asOf }: OwnPortfolio): string[][] {
  const value = holdings.reduce((total, holding) => total + (holding.value ?? Number.NaN), 0);
  const parts = [value >= 0 && `${grouped(value, 2)} in stocks`, cash !== undefined && `${grouped(cash, 2)} in cash`];
  return parts.some(Boolean) ? [["Value", `${parts.filter(Boolean).join(" and ")}, on ${asOf}`]] : [];
}

function formatLeftOut(portfolio: AnyPortfolio): string | undefined {
  if (portfolio.source === "own") return undefined;
  const { excluded, universe } = portfolio;
  // With an exact number of holdings, a stock may be held whatever its score.
  const losers = portfolio.options.holdings === undefined ? universe.stocks - universe.candidates : 0;
  return [
    `Left out before the search: ${counted(excluded.length, "stock")}`,
    ...formatExclusions(excluded),
    ...(losers > 0 ? [`Eligible, but with no positive score: ${counted(losers, "stock")}`] : []),
  ].join("\n");
}
