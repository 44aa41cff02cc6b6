import { sampleCovariance, sampleVariance, sum } from "simple-statistics";
import { finiteOrNull } from "../core/plain.js";
import { momentsOf, returnsOf, varies, yearlyRisk } from "../market/returns.js";
import type { Universe } from "../market/universe.js";

/** Each is null where it is undefined. */
export interface RiskBreakdown {
  /** A year. */
  volatility: number | null;
  /** The holdings' weighted mean volatility over the portfolio's: 1 if they all move as one, and more the less they do. */
  diversificationRatio: number | null;
  /** Each holding's share of the variance. They add up to 1, and a hedge's is negative. */
  riskShares: (number | null)[];
}

/**
 * The risk of `stocks` at constant `weights`. On a day when some have no return, the others stand in for them.
 * @example breakDownRisk(selectUniverse(prices, { lookback: "1y" }), [0, 4, 7], [0.5, 0.3, 0.2]).riskShares
 */
export function breakDownRisk(
  { returns, periodsPerYear }: Pick<Universe, "returns" | "periodsPerYear">,
  stocks: readonly number[],
  weights: readonly number[],
): RiskBreakdown {
  const series = stocks.map((stock) => returnsOf(returns, stock));
  const present = Array.from({ length: returns.days }, (_, t) =>
    sum(weights.filter((_, index) => !Number.isNaN(series[index][t]))),
  );
  const days = [...present.keys()].filter((t) => present[t] > 0);
  const invested = sum([...weights]);
  const gains = series.map((logs, index) =>
    days.map((t) => (invested / present[t]) * weights[index] * (Math.expm1(logs[t]) || 0)),
  );
  const total = days.map((_, day) => sum(gains.map((own) => own[day])));
  const variance = days.length > 1 ? sampleVariance(total) : Number.NaN;
  const volatility = Math.sqrt(variance * periodsPerYear);
  if (!varies(momentsOf(Float64Array.from(total)))) {
    return { volatility: finiteOrNull(volatility), diversificationRatio: null, riskShares: stocks.map(() => null) };
  }
  const weighted = series.map(
    (logs, index) => weights[index] && weights[index] * yearlyRisk(logs, periodsPerYear).volatility,
  );
  return {
    volatility,
    diversificationRatio: finiteOrNull(sum(weighted) / volatility),
    riskShares: gains.map((own, index) =>
      Number.isNaN(weighted[index]) ? null : sampleCovariance(own, total) / variance,
    ),
  };
}
