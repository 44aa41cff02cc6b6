import { shareCount } from "../../core/share-count.js";
import { counted, fixed, grouped, listed, percent } from "../../core/text.js";
import type { AnyPortfolio, OwnHolding, OwnPortfolio } from "../../portfolio/types.js";
import { isRebalanced } from "../../report/change-words.js";
import { correlationInWords, limitsInWords, universeInWords } from "../../report/rules.js";
import { formatTable, paragraphs } from "../support/print.js";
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

function formatHoldings({ holdings, options }: AnyPortfolio): string {
  const withSector = <Cell>(cell: Cell): Cell[] => (options.sectors ? [cell] : []);
  const counts = holdings.flatMap((holding: OwnHolding) => holding.shares ?? []).map(shareCount);
  const withShares = (cell: string): string[] => (counts.length === holdings.length ? [cell] : []);
  const rows = holdings.map(({ ticker, score, totalReturn, volatility, weight, sector, movesWith }, at) => [
    ticker,
    ...withShares(counts[at]),
    fixed(score, 3),
    percent(totalReturn),
    percent(volatility),
    percent(weight),
    ...withSector(sector ?? "-"),
    listed(
      movesWith.map((link) => `${link.ticker} ${fixed(link.correlation)}`),
      4,
    ) || "-",
  ]);
  return formatTable(
    [
      [
        "Ticker",
        ...withShares("Shares"),
        "Score",
        "Return",
        "Volatility",
        "Weight",
        ...withSector("Sector"),
        "Moves with",
      ],
      ...rows,
    ],
    ["l", ...withShares("r"), "rrrrl"].join(""),
  );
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
