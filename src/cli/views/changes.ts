import { fixed, percent } from "../../core/text.js";
import type { Suggestions } from "../../portfolio/rebalance/suggest.js";
import type { Decision, Rebalanced } from "../../portfolio/types.js";
import { changesInWords, limitInWords, riskBeforeAndAfter, suggestionsInWords } from "../../report/change-words.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";

export function formatChanges(portfolio: Rebalanced): string {
  const row = (action: string, { ticker, weightBefore, weightAfter, reason }: Decision): string[] => [
    action,
    ticker,
    percent(weightBefore + weightAfter),
    reason,
  ];
  const rows = [
    ...portfolio.sold.map((each) => row("Sell", each)),
    ...portfolio.bought.map((each) => row("Buy", each)),
  ];
  return paragraphs(
    changesInWords(portfolio),
    rows.length > 0 && formatTable([["", "Ticker", "Weight", "Why"], ...rows], "llrl", { keys: 2 }),
    formatTable([["In this window", "Before", "After"], ...riskBeforeAndAfter(portfolio)], "lr"),
    limitInWords(portfolio),
  );
}

export function formatSuggestions(result: Suggestions): string {
  const rows = result.suggestions.map((each) => [
    each.buy,
    each.sell ?? "-",
    percent(each.weight),
    percent(each.volatility, 2),
    fixed(each.meanCorrelation, 3),
    percent(each.buyReturn),
    percent(each.buyVolatility),
  ]);
  const head = ["Buy", "Sell", "Weight", "Volatility after", "Correlation after", "Its return", "Its volatility"];
  return paragraphs(
    `Window: ${formatWindow(result.window)}`,
    suggestionsInWords(result),
    rows.length > 0
      ? formatTable([head, ...rows], "llr", { keys: 2 })
      : "A higher --theta or -k allows more changes, and coplex rebalance makes several at once.",
  );
}
