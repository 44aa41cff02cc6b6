import { momentsOf, type Returns, returnsOf } from "./returns.js";

/** Each round passes once over all stocks, and then over the few that are held. Ranks settle well within this many. */
const ROUNDS = 8;
const PASSES_OVER_HELD = 12;

/** A year of returns cannot pin down so many covariances, so they are shrunk by this share. From 0.1 to 0.4 do alike. */
const SHRINKAGE = 0.2;

/** Each series centred, with 0 for a missing value, and scaled to the length of its volatility to the power `tilt`. */
function centred(returns: Returns, tilt: number): Float64Array[] {
  return Array.from({ length: returns.stocks }, (_, stock) => {
    const series = returnsOf(returns, stock);
    const { count, mean, spread } = momentsOf(series);
    const scale = (spread / count) ** (tilt / 2) / Math.sqrt(spread);
    return series.map((value) => (value - mean) * scale || 0);
  });
}

function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let t = 0; t < x.length; t++) total += x[t] * y[t];
  return total;
}

/**
 * Each stock's covariance with the long-only portfolio of least variance. The lower it is, the more of the stock that
 * portfolio holds; and the others come in the order in which they would enter it. With a `tilt` of 1 that is the
 * minimum-variance portfolio. With 0, all stocks count as equally volatile, and it is the most diversified one.
 *
 * Coordinate descent solves min ½ w′Σw − 1′w for w ≥ 0, which is that portfolio up to scale. It builds no matrix, so
 * its time grows only as the number of stocks.
 */
export function marginalRisks(returns: Returns, tilt: number): Float64Array {
  const series = centred(returns, tilt);
  const variances = series.map((values) => dot(values, values));
  const ridge = ((SHRINKAGE / (1 - SHRINKAGE)) * variances.reduce((a, b) => a + b, 0)) / series.length;
  const weights = new Float64Array(series.length);
  const mix = new Float64Array(returns.days);
  const adjust = (stock: number): void => {
    const values = series[stock];
    const slope = dot(values, mix) + ridge * weights[stock] - 1;
    const step = Math.max(-weights[stock], -slope / (variances[stock] + ridge));
    if (step === 0) return;
    weights[stock] += step;
    for (let t = 0; t < mix.length; t++) mix[t] += step * values[t];
  };
  // A series that does not vary would take all the weight.
  const stocks = [...series.keys()].filter((stock) => variances[stock] > 0);
  for (let round = 0; round < ROUNDS; round++) {
    stocks.forEach(adjust);
    for (let pass = 0; pass < PASSES_OVER_HELD; pass++) stocks.filter((stock) => weights[stock] > 0).forEach(adjust);
  }
  return Float64Array.from(series, (values, stock) => (variances[stock] > 0 ? dot(values, mix) : Number.NaN));
}
