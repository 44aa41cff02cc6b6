import type { Correlation } from "./options.js";
import { createReturns, momentsOf, type Returns, returnsOf } from "./returns.js";

/** The series whose Pearson correlation is the chosen kind of correlation of `returns`. */
export function comovement(returns: Returns, correlation: Correlation): Returns {
  if (correlation === "pearson") return returns;
  const market = correlation === "residual" ? equalWeightMarket(returns) : undefined;
  const result = createReturns(returns.stocks, returns.days);
  for (let stock = 0; stock < returns.stocks; stock++) {
    const series = returnsOf(returns, stock);
    returnsOf(result, stock).set(market ? residuals(series, market) : ranks(series));
  }
  return result;
}

/** Ranks among a stock's own returns; ties share their mean rank. */
function ranks(series: Float64Array): Float64Array {
  const ascending = series.filter((value) => !Number.isNaN(value)).sort();
  return series.map((value) => {
    if (Number.isNaN(value)) return value;
    let first = 0;
    for (let end = ascending.length; first < end; ) {
      const middle = (first + end) >>> 1;
      if (ascending[middle] < value) first = middle + 1;
      else end = middle;
    }
    let last = first;
    while (ascending[last + 1] === value) last++;
    return (first + last) / 2;
  });
}

/** Each day's mean return over the stocks that have one. */
function equalWeightMarket(returns: Returns): Float64Array {
  const sums = new Float64Array(returns.days);
  const counts = new Int32Array(returns.days);
  for (let stock = 0; stock < returns.stocks; stock++) {
    const series = returnsOf(returns, stock);
    for (let t = 0; t < series.length; t++) {
      if (Number.isNaN(series[t])) continue;
      sums[t] += series[t];
      counts[t]++;
    }
  }
  return sums.map((sum, t) => sum / counts[t]);
}

/** What is left of `series` after a least-squares fit, with an intercept, to `market` on the days that it has. */
function residuals(series: Float64Array, market: Float64Array): Float64Array {
  const { mean, spread } = momentsOf(market.map((value, t) => (Number.isNaN(series[t]) ? Number.NaN : value)));
  let covariation = 0;
  for (let t = 0; t < series.length; t++) if (!Number.isNaN(series[t])) covariation += series[t] * (market[t] - mean);
  const beta = spread > 0 ? covariation / spread : 0;
  return series.map((value, t) => value - beta * market[t]);
}
