import { sum } from "simple-statistics";
import { pearsonMatrix } from "../../market/kernel/matrix.js";
import { createReturns, returnsOf } from "../../market/returns.js";

/**
 * Hierarchical risk parity (López de Prado, 2016): order the stocks by single-linkage clustering, then halve the list
 * again and again, sharing the money between the halves in inverse proportion to their variance.
 */
export async function hierarchicalRiskParity(
  series: readonly Float64Array[],
  deviations: readonly number[],
): Promise<number[]> {
  const size = series.length;
  const returns = createReturns(size, series[0].length);
  for (const [stock, values] of series.entries()) returnsOf(returns, stock).set(values);
  const correlations = (await pearsonMatrix(returns)).map((value) => (Number.isNaN(value) ? 1 : value));

  /** Of the stocks held in inverse proportion to their own variances. */
  const variance = (stocks: number[]): number => {
    const precision = sum(stocks.map((i) => deviations[i] ** -2));
    const row = (i: number): number =>
      sum(stocks.map((j) => correlations[i * size + j] / (deviations[i] * deviations[j])));
    // Correlations over different days need not be consistent, and perfect hedges cancel.
    return Math.max(sum(stocks.map(row)), precision * 1e-12) / precision ** 2;
  };
  const weights = new Array<number>(size);
  const share = (stocks: number[], money: number): void => {
    if (stocks.length === 1) {
      weights[stocks[0]] = money;
      return;
    }
    const [left, right] = [stocks.slice(0, stocks.length >>> 1), stocks.slice(stocks.length >>> 1)];
    const [leftVariance, rightVariance] = [variance(left), variance(right)];
    share(left, (money * rightVariance) / (leftVariance + rightVariance));
    share(right, (money * leftVariance) / (leftVariance + rightVariance));
  };
  share(clusterOrder(correlations, size), 1);
  return weights;
}

/**
 * The leaves of the single-linkage tree of a correlation matrix, so that stocks that move together stand together.
 * Of two merged clusters the older comes first, as in SciPy.
 */
export function clusterOrder(correlations: Float64Array, size: number): number[] {
  const clusters = Array.from({ length: size }, (_, stock) => ({ age: stock, stocks: [stock] }));
  const links = strongestLinks(correlations, size).sort((a, b) => b.strength - a.strength);
  for (const [step, { from, to }] of links.entries()) {
    const [older, newer] = [clusters[from], clusters[to]].sort((a, b) => a.age - b.age);
    const merged = { age: size + step, stocks: [...older.stocks, ...newer.stocks] };
    for (const stock of merged.stocks) clusters[stock] = merged;
  }
  return clusters[0]?.stocks ?? [];
}

interface TreeLink {
  from: number;
  to: number;
  strength: number;
}

/** The spanning tree of greatest correlation, by Prim's method. */
function strongestLinks(correlations: Float64Array, size: number): TreeLink[] {
  const tree: TreeLink[] = [];
  let outside = Array.from({ length: size }, (_, to) => ({ from: 0, to, strength: -2 })).slice(1);
  for (let newest = 0; outside.length > 0; ) {
    for (const link of outside) {
      const strength = correlations[newest * size + link.to];
      if (strength > link.strength) Object.assign(link, { from: newest, strength });
    }
    const best = outside.reduce((a, b) => (b.strength > a.strength ? b : a));
    outside = outside.filter((link) => link !== best);
    tree.push(best);
    newest = best.to;
  }
  return tree;
}
