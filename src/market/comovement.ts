import { createReturns, momentsOf, type Returns, returnsOf } from "./returns.js";

interface Comovement {
  help: string;
  /** The series whose Pearson correlation is this kind of correlation of `returns`. */
  series(returns: Returns): Returns;
}

export const CORRELATIONS = {
  pearson: { help: "the usual correlation of log returns", series: (returns: Returns): Returns => returns },
  spearman: {
    help: "the correlation of their ranks, which a few extreme days cannot sway",
    series: (returns: Returns): Returns => mapReturns(returns, ranks),
  },
  residual: {
    help: "the correlation of what is left once the market's own move is taken out",
    series: (returns: Returns): Returns => {
      const market = equalWeightMarket(returns);
      return mapReturns(returns, (series) => residuals(series, market));
    },
  },
} satisfies Record<string, Comovement>;

export function mapReturns(returns: Returns, change: (series: Float64Array) => Float64Array): Returns {
  const result = createReturns(returns.stocks, returns.days);
  for (let stock = 0; stock < returns.stocks; stock++) returnsOf(result, stock).set(change(returnsOf(returns, stock)));
  return result;
}

/** Ranks among a stock's own returns; ties share their mean rank. */
export function ranks(series: Float64Array): Float64Array {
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
export function equalWeightMarket(returns: Returns): Float64Array {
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

/** The slope of a least-squares fit, with an intercept, of `series` to `market` on the days that it has. */
export function betaOf(series: Float64Array, market: Float64Array): number {
  const { mean, spread } = momentsOf(market.map((value, t) => (Number.isNaN(series[t]) ? Number.NaN : value)));
  let covariation = 0;
  for (let t = 0; t < series.length; t++) if (!Number.isNaN(series[t])) covariation += series[t] * (market[t] - mean);
  return spread > 0 ? covariation / spread : 0;
}

/** What is left of `series` after that fit. */
function residuals(series: Float64Array, market: Float64Array): Float64Array {
  const beta = betaOf(series, market);
  return series.map((value, t) => value - beta * market[t]);
}
