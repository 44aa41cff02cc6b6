// A rebalance and suggestions in words, for the terminal, the report and the app.
import { counted, fixed, percent } from "../core/text.js";
import type { Suggestions } from "../portfolio/rebalance/suggest.js";
import type { AnyPortfolio, Rebalanced, Risk } from "../portfolio/types.js";

export function isRebalanced<Item extends AnyPortfolio>(portfolio: Item): portfolio is Item & Rebalanced {
  return portfolio.source === "pick" && portfolio.kept !== undefined;
}

/** Such as "From calm: 16 kept, 4 sold and 4 bought, which moves 21% of the money." */
export function changesInWords({ previousName, kept, sold, bought, turnover, inertia }: Rebalanced): string {
  const part = ` Weights move only ${percent(1 - inertia, 0)} of the way to those of the allocation.`;
  const weights =
    inertia === 0 || kept.length === 0
      ? ""
      : inertia === 1
        ? " The stocks that are kept are not weighted afresh."
        : part;
  const from = previousName === undefined ? "" : `From "${previousName}": `;
  return `${from}${kept.length} kept, ${sold.length} sold and ${bought.length} bought, which moves ${percent(turnover)} of the money.${weights}`;
}

/** What the limit on changes cost, if there was one. */
export function limitInWords({ limit, theta, objective }: Rebalanced): string | undefined {
  if (!limit) return undefined;
  const { maxChanges, cost, without } = limit;
  const subject = `The limit of ${counted(maxChanges, "change")}`;
  if (without.changes <= maxChanges) return `${subject} cost nothing: a free pick is the same.`;
  const stricter = without.theta < theta ? `, and would keep to the stricter θ = ${fixed(without.theta, 3)}` : "";
  const price = cost > 0 ? `cost ${fixed(cost, 3)} of the objective` : "cost nothing in the objective";
  return `${subject} ${price}: ${fixed(objective, 3)} against ${fixed(without.objective, 3)}. A free pick would buy ${counted(without.changes, "stock")}${stricter}.`;
}

/** Rows of a figure's name, its value before, and after. */
export function riskBeforeAndAfter({ before, ...after }: Rebalanced): string[][] {
  const row = (name: string, show: (risk: Risk) => string): string[] => [name, show(before), show(after)];
  return [
    row("Volatility a year", ({ volatility }) => percent(volatility)),
    row("Mean correlation", ({ meanCorrelation }) => fixed(meanCorrelation)),
    row("Highest correlation", ({ maxCorrelation }) => fixed(maxCorrelation)),
  ];
}

/** What the list of suggestions is, or why it is empty. */
export function suggestionsInWords({ suggestions, tried, volatility, meanCorrelation, theta, k }: Suggestions): string {
  const now = `Volatility is ${percent(volatility, 2)} a year, and mean correlation ${fixed(meanCorrelation, 3)}.`;
  const rule = `the rule (θ = ${fixed(theta, 3)}, k = ${k})`;
  if (tried === 0) return `${now} No single purchase or swap keeps to ${rule}.`;
  const fitting = `Of ${counted(tried, "change that keeps", "single changes that keep")} to ${rule}`;
  if (suggestions.length === 0) return `${now} ${fitting}, none lowers the volatility.`;
  return `${now} ${fitting}, these lower the volatility most. Each is an alternative to the others.`;
}
