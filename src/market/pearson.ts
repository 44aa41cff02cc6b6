import { momentsOf, type Returns, returnsOf, varies } from "./returns.js";

/** The fewest common returns on which a pair is judged: 20, or half of a shorter window, and never under 3. */
export function leastCommonReturns(days: number): number {
  return Math.max(3, Math.min(20, Math.ceil(days / 2)));
}

/**
 * Pearson's correlation over the days that both series have, straight from its definition. NaN when they share too
 * few days, or one does not vary on them. The kernel is tested against this, and falls back on it.
 */
export function pearson(x: Float64Array, y: Float64Array): number {
  let count = 0;
  let sumX = 0;
  let sumY = 0;
  for (let t = 0; t < x.length; t++) {
    if (Number.isNaN(x[t] + y[t])) continue;
    count++;
    sumX += x[t];
    sumY += y[t];
  }
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (let t = 0; t < x.length; t++) {
    if (Number.isNaN(x[t] + y[t])) continue;
    const dx = x[t] - sumX / count;
    const dy = y[t] - sumY / count;
    xx += dx * dx;
    yy += dy * dy;
    xy += dx * dy;
  }
  if (count < leastCommonReturns(x.length) || !varies({ count, spread: Math.min(xx, yy) })) return Number.NaN;
  return clampCorrelation(xy / Math.sqrt(xx * yy));
}

/** Rounding can carry a perfect correlation just past ±1. */
export function clampCorrelation(value: number): number {
  return Math.abs(value) > 1 ? Math.sign(value) : value;
}

/** Whether a series can be correlated with any other that is complete, with no correction for gaps. */
export function isComplete(series: Float64Array): boolean {
  const moments = momentsOf(series);
  return moments.count === series.length && moments.count >= leastCommonReturns(series.length) && varies(moments);
}

/**
 * The sum of the correlations of all pairs of complete `stocks`, in linear time: with each series centred and scaled
 * to length 1, it is (|Σz|² − n) / 2.
 */
export function sumOfCorrelations(returns: Returns, stocks: readonly number[]): number {
  const total = new Float64Array(returns.days);
  for (const stock of stocks) {
    const series = returnsOf(returns, stock);
    const { mean, spread } = momentsOf(series);
    const scale = 1 / Math.sqrt(spread);
    for (let t = 0; t < series.length; t++) total[t] += (series[t] - mean) * scale;
  }
  return (total.reduce((sum, value) => sum + value * value, 0) - stocks.length) / 2;
}

/** The mean correlation of the pairs that can be judged, or null when none can. */
export function meanCorrelation(returns: Returns): number | null {
  const complete: number[] = [];
  const gapped: number[] = [];
  for (let stock = 0; stock < returns.stocks; stock++) {
    (isComplete(returnsOf(returns, stock)) ? complete : gapped).push(stock);
  }
  let sum = sumOfCorrelations(returns, complete);
  let pairs = (complete.length * (complete.length - 1)) / 2;
  const earlier = complete.map((stock) => returnsOf(returns, stock));
  for (const stock of gapped) {
    const series = returnsOf(returns, stock);
    for (const other of earlier) {
      const correlation = pearson(series, other);
      if (Number.isNaN(correlation)) continue;
      sum += correlation;
      pairs++;
    }
    earlier.push(series);
  }
  return pairs > 0 ? clampCorrelation(sum / pairs) : null;
}
