import { finiteOrNull } from "../core/plain.js";
import { type Returns, returnsOf, yearlyRisk } from "../market/returns.js";
import type { Universe } from "../market/universe.js";
import { betaOf, drawdowns } from "../study/backtest/metrics.js";

/** How stocks that are held at constant weights fared in a window. */
export interface WindowRisk {
  /** A year. */
  volatility: number | null;
  maxDrawdown: number;
  /** What 1 grew to. */
  growth: number;
}

export interface MarketRisk {
  portfolio: WindowRisk;
  /** Every eligible stock, in equal weights. */
  market: WindowRisk;
  beta: number | null;
}

/** A move beyond ×5 or ÷5 is a bad tick, and one among thousands of stocks would swamp the market's return. */
const ABSURD_MOVE = Math.log(5);

/** Simple returns. On a day when some stocks have none, the others stand in for them; NaN if none has one. */
function blend(returns: Returns, stocks: readonly number[], weights: readonly number[], largest: number): number[] {
  const [gains, present] = [new Float64Array(returns.days), new Float64Array(returns.days)];
  for (const [index, stock] of stocks.entries()) {
    const logs = returnsOf(returns, stock);
    for (let t = 0; t < logs.length; t++) {
      if (!(Math.abs(logs[t]) <= largest)) continue;
      gains[t] += weights[index] * Math.expm1(logs[t]);
      present[t] += weights[index];
    }
  }
  const invested = weights.reduce((total, weight) => total + weight, 0);
  return Array.from(gains, (gain, t) => (invested * gain) / present[t]);
}

function riskOf(returns: readonly number[], periodsPerYear: number): WindowRisk {
  const values = [1];
  for (const gain of returns) values.push(values[values.length - 1] * (1 + (gain || 0)));
  return {
    volatility: finiteOrNull(yearlyRisk(Float64Array.from(returns, Math.log1p), periodsPerYear).volatility),
    maxDrawdown: drawdowns(values).reduce((worst, fall) => Math.min(worst, fall), 0),
    growth: values[values.length - 1],
  };
}

/**
 * The risk of some stocks beside that of the market that they were picked from, in its window.
 * @example riskAgainstMarket(universe, [0, 4], [0.5, 0.5]).beta
 */
export function riskAgainstMarket(
  { returns, periodsPerYear, tickers }: Pick<Universe, "returns" | "periodsPerYear" | "tickers">,
  stocks: readonly number[],
  weights: readonly number[],
): MarketRisk {
  const own = blend(returns, stocks, weights, Infinity);
  const equal = tickers.map(() => 1 / tickers.length);
  const market = blend(returns, [...tickers.keys()], equal, ABSURD_MOVE);
  const shared = (series: number[]): number[] => series.filter((_, t) => !Number.isNaN(own[t] + market[t]));
  return {
    portfolio: riskOf(own, periodsPerYear),
    market: riskOf(market, periodsPerYear),
    beta: betaOf(shared(own), shared(market)),
  };
}
