import { mean, sum } from "simple-statistics";
import { momentsOf } from "../../market/returns.js";

/** A covariance matrix of which only the columns that are asked for are ever worked out. */
export interface Covariance {
  column(stock: number): Float64Array;
}

/** Two sums run side by side, which lets the processor overlap them. */
function dot(x: Float64Array, y: Float64Array): number {
  let [even, odd] = [x.length % 2 === 1 ? x[x.length - 1] * y[x.length - 1] : 0, 0];
  for (let t = 1; t < x.length; t += 2) {
    even += x[t - 1] * y[t - 1];
    odd += x[t] * y[t];
  }
  return even + odd;
}

/** Centred, with 0 for a missing return, and scaled so that its dot product with itself is its variance. */
function deviationsOf(series: Float64Array): Float64Array {
  const { count, mean } = momentsOf(series);
  const scale = 1 / Math.sqrt(count);
  return series.map((value) => (value - mean) * scale || 0);
}

/** The sum of the squares of the dot products of all pairs, which is the same for a matrix's rows as for its columns. */
function squaredProducts(vectors: readonly Float64Array[]): number {
  let total = 0;
  for (let i = 0; i < vectors.length; i++) {
    for (let j = 0; j <= i; j++) total += (i === j ? 1 : 2) * dot(vectors[i], vectors[j]) ** 2;
  }
  return total;
}

/** A matrix of more stocks than days cannot be inverted without any. The estimate is this low only on made-up data. */
const LEAST_SHRINKAGE = 1e-6;

/**
 * The covariance of `series`, shrunk towards a multiple of the identity (Ledoit and Wolf, 2004). It is `shrunkCovariance`
 * for a whole market: no matrix is built, so a missing return counts as the stock's mean instead of being left out.
 */
export function ledoitWolf(series: readonly Float64Array[]): Covariance {
  const stocks = series.map(deviationsOf);
  const days = Array.from(stocks[0], () => new Float64Array(stocks.length));
  for (const [stock, values] of stocks.entries()) for (let t = 0; t < values.length; t++) days[t][stock] = values[t];
  const target = mean(stocks.map((values) => dot(values, values)));
  const squares = squaredProducts(stocks.length < days.length ? stocks : days);
  const noise = sum(days.map((day) => dot(day, day) ** 2)) - squares / days.length;
  const distance = squares - stocks.length * target ** 2;
  const shrinkage = noise < distance ? Math.max(noise / distance, LEAST_SHRINKAGE) : 1;

  const columns: Float64Array[] = [];
  const columnOf = (stock: number): Float64Array => {
    const column = new Float64Array(stocks.length);
    for (let other = 0; other < stocks.length; other++)
      column[other] = (1 - shrinkage) * dot(stocks[stock], stocks[other]);
    column[stock] += shrinkage * target;
    return column;
  };
  return { column: (stock) => (columns[stock] ??= columnOf(stock)) };
}
