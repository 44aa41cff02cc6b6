import { fixed } from "../../core/text.js";
import type { Universe } from "../../market/universe.js";
import { explainIn } from "../explain.js";
import type { Portfolio } from "../types.js";

/** Why each stock is kept, sold or bought, given the portfolio that came out. `wanted` are those of a free pick. */
export function reasoner(
  universe: Universe,
  portfolio: Portfolio,
  wanted: readonly string[],
): Record<"kept" | "sold" | "bought", (ticker: string) => string> {
  const { include = [] } = portfolio.options;
  const standing = (ticker: string): string => {
    const { score, rank } = explainIn(universe, portfolio, ticker);
    return `it ranks ${rank} of ${universe.tickers.length} by score (${fixed(score, 3)})`;
  };
  const held = (ticker: string): string =>
    include.includes(ticker) ? "it is on the list of stocks to include" : standing(ticker);
  return {
    kept: (ticker: string): string =>
      wanted.includes(ticker) ? held(ticker) : `${held(ticker)}, and is kept by the limit on changes`,
    bought(ticker: string): string {
      const links = portfolio.holdings.find((holding) => holding.ticker === ticker)?.movesWith ?? [];
      return `${held(ticker)}, and moves with ${links.length > 0 ? `only ${links.map((link) => link.ticker).join(", ")}` : "no other holding"}`;
    },
    sold(ticker: string): string {
      const exclusion = portfolio.excluded.find((each) => each.ticker === ticker);
      if (exclusion) return `it is not eligible: ${exclusion.reason}`;
      if (!universe.tickers.includes(ticker)) return "the dataset has no prices for it";
      const { blockers, score } = explainIn(universe, portfolio, ticker);
      const causes = blockers.filter(({ kind }) => kind !== "max-holdings").map(({ reason }) => reason);
      if (causes.length > 0) return `${standing(ticker)}, and ${causes.join("; ")}`;
      const isOutscored = portfolio.holdings.some((holding) => holding.score > (score ?? 0));
      return `${standing(ticker)}, and its place goes to ${isOutscored ? "a better scorer" : "a stock that fits better"}`;
    },
  };
}
