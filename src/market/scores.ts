import { type Returns, returnsOf, yearlyRisk } from "./returns.js";

/** What a score may look at: the window's eligible stocks. */
export interface Scored {
  /** Log returns. */
  returns: Returns;
  /** Each stock's last price in the window over its first. */
  growth: Float64Array;
  periodsPerYear: number;
}

interface Scoring {
  /** It reads after "The score is". */
  help: string;
  /** A score for each stock. */
  of(stocks: Scored): Float64Array;
}

export const SCORES = {
  log: {
    help: "the logarithm of a stock's last price in the window over its first",
    of: ({ growth }: Scored): Float64Array => growth.map(Math.log),
  },
  simple: {
    help: "a stock's return over the window",
    of: ({ growth }: Scored): Float64Array => growth.map((ratio) => ratio - 1),
  },
  equal: {
    help: "1 for every stock",
    of: ({ growth }: Scored): Float64Array => growth.map(() => 1),
  },
  sharpe: {
    help: "a stock's Sharpe ratio in the window",
    of: ({ growth, returns, periodsPerYear }: Scored): Float64Array =>
      growth.map((_, stock) => yearlyRisk(returnsOf(returns, stock), periodsPerYear).sharpe),
  },
} satisfies Record<string, Scoring>;
