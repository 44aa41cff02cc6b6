import { addMonths, countUpTo, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { betaOf, equalWeightMarket, mapReturns, ranks } from "./comovement.js";
import { marginalRisks } from "./marginal-risk.js";
import { momentsOf, type Returns, returnsOf, yearlyRisk } from "./returns.js";

/** What a score may look at: the window's eligible stocks. */
export interface Scored {
  /** Log returns. */
  returns: Returns;
  /** Each stock's last price in the window over its first. */
  growth: Float64Array;
  periodsPerYear: number;
  /** What is correlated: the returns, their ranks or their residuals. */
  comovement: Returns;
  /** The window's dates, and a stock's prices on them. */
  dates: readonly IsoDate[];
  pricesOf(stock: number): Float64Array;
  /** The analyst's own score for a stock, or NaN. */
  ownScoreOf(stock: number): number;
}

interface Scoring {
  /** It reads after "The score is". */
  help: string;
  /** A score for each stock. */
  of(stocks: Scored): Float64Array;
}

/** By correlation alone, the best diversifiers are the wildest stocks. So volatility counts a little, to this power. */
const DIVERSIFYING_TILT = 0.15;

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
  momentum: {
    help: "a stock's log return over the window without its last month, in which moves tend to reverse",
    of: momentum,
  },
  "low-volatility": {
    help: "a stock's rank by volatility, from 1 for the calmest down towards 0",
    of: (stocks: Scored): Float64Array => lowestFirst(volatilities(stocks)),
  },
  "low-beta": {
    help: "a stock's rank by beta, from 1 for the one that follows the market least down towards 0",
    of: (stocks: Scored): Float64Array => lowestFirst(betas(stocks)),
  },
  "low-correlation": {
    help: "a stock's rank by its mean correlation with the others, from 1 for the lowest down towards 0",
    of: (stocks: Scored): Float64Array => lowestFirst(meanCorrelations(stocks)),
  },
  "min-variance": {
    help: "a stock's rank by how much it helps to lower a portfolio's volatility, from 1 for the best down towards 0",
    of: ({ returns }: Scored): Float64Array => lowestFirst(marginalRisks(returns, 1)),
  },
  "max-diversification": {
    help: "a stock's rank by how much it helps to lower a portfolio's correlation, from 1 for the best down towards 0",
    of: ({ comovement }: Scored): Float64Array => lowestFirst(marginalRisks(comovement, DIVERSIFYING_TILT)),
  },
  own: {
    help: "your own, from the table of scores",
    of: ({ growth, ownScoreOf }: Scored): Float64Array => growth.map((_, stock) => ownScoreOf(stock)),
  },
} satisfies Record<string, Scoring>;

function momentum({ growth, dates, pricesOf }: Scored): Float64Array {
  const days = countUpTo(dates, addMonths(dates[dates.length - 1], -1));
  if (days < 2) {
    throw new InputError(
      "[[score=momentum]] leaves out the window's last month, and that is all of it.",
      "Choose a longer window.",
      "too-few-prices",
    );
  }
  return growth.map((_, stock) => {
    const prices = pricesOf(stock)
      .subarray(0, days)
      .filter((price) => price > 0);
    return prices.length > 0 ? Math.log(prices[prices.length - 1] / prices[0]) : 0;
  });
}

function volatilities({ growth, returns, periodsPerYear }: Scored): Float64Array {
  return growth.map((_, stock) => yearlyRisk(returnsOf(returns, stock), periodsPerYear).volatility);
}

/** Against the mean return of the eligible stocks. */
function betas({ growth, returns }: Scored): Float64Array {
  const market = equalWeightMarket(returns);
  return growth.map((_, stock) => betaOf(returnsOf(returns, stock), market));
}

/** In linear time: a standardised series' covariance with the mean of all of them is its mean correlation with them. */
function meanCorrelations({ growth, comovement }: Scored): Float64Array {
  const standardised = mapReturns(comovement, (series) => {
    const { count, mean, spread } = momentsOf(series);
    return series.map((value) => (value - mean) / Math.sqrt(spread / count));
  });
  const market = equalWeightMarket(standardised);
  return growth.map((_, stock) => momentsOf(returnsOf(standardised, stock).map((value, t) => value * market[t])).mean);
}

/** Ranks, so that every score is positive and one extreme stock cannot outweigh many good ones. */
function lowestFirst(values: Float64Array): Float64Array {
  return ranks(values).map((rank) => 1 - rank / values.length);
}
