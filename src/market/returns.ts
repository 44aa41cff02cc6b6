import { sharedFloat64 } from "../core/shared.js";

/** One return series a stock, one after another, all `days` long. NaN where a return is missing. */
export interface Returns {
  readonly stocks: number;
  readonly days: number;
  readonly values: Float64Array;
}

export function createReturns(stocks: number, days: number): Returns {
  return { stocks, days, values: sharedFloat64(stocks * days) };
}

export function returnsOf(returns: Returns, stock: number): Float64Array {
  return returns.values.subarray(stock * returns.days, (stock + 1) * returns.days);
}

export function selectReturns(returns: Returns, stocks: readonly number[]): Returns {
  const selected = createReturns(stocks.length, returns.days);
  for (const [row, stock] of stocks.entries()) returnsOf(selected, row).set(returnsOf(returns, stock));
  return selected;
}

/** Writes ln(P(t) / P(t − 1)) into `out`; NaN where either price is. */
export function logReturns(prices: Float64Array, out: Float64Array): void {
  for (let t = 1; t < prices.length; t++) out[t - 1] = Math.log(prices[t] / prices[t - 1]);
}

export interface Moments {
  count: number;
  mean: number;
  /** The sum of squared deviations from the mean. */
  spread: number;
}

/** Of the values that are not NaN. It runs on every price, so it makes no filtered copy for a library to read. */
export function momentsOf(series: Float64Array): Moments {
  let count = 0;
  let sum = 0;
  for (let t = 0; t < series.length; t++) {
    if (Number.isNaN(series[t])) continue;
    count++;
    sum += series[t];
  }
  const mean = sum / count;
  let spread = 0;
  for (let t = 0; t < series.length; t++) {
    if (!Number.isNaN(series[t])) spread += (series[t] - mean) * (series[t] - mean);
  }
  return { count, mean, spread };
}

/** Below this variance, what a return series shows is floating-point rounding. */
const LEAST_VARIANCE = 1e-24;

export function varies({ count, spread }: Pick<Moments, "count" | "spread">): boolean {
  return count > 1 && spread > count * LEAST_VARIANCE;
}

/** The sample deviation and Sharpe ratio of simple returns, a year, from log returns. NaN where undefined. */
export function yearlyRisk(logs: Float64Array, periodsPerYear: number): { volatility: number; sharpe: number } {
  const { count, mean, spread } = momentsOf(logs.map(Math.expm1));
  const volatility = count > 1 ? Math.sqrt((spread / (count - 1)) * periodsPerYear) : Number.NaN;
  return { volatility, sharpe: (mean * periodsPerYear) / volatility };
}
