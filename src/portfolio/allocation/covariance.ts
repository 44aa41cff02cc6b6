import { mean } from "simple-statistics";
import { leastCommonReturns } from "../../market/pearson.js";
import { momentsOf } from "../../market/returns.js";

/**
 * The covariance matrix shrunk towards a multiple of the identity (Ledoit and Wolf, 2004), over its mean variance.
 * Each entry rests on the days that its two stocks share; a pair that shares too few is taken to move as one.
 */
export function shrunkCovariance(series: readonly Float64Array[]): number[][] {
  const moments = series.map(momentsOf);
  const centred = series.map((values, stock) => values.map((value) => value - moments[stock].mean));
  const variances = moments.map(({ count, spread }) => spread / count);
  const target = mean(variances);
  const sample = series.map(() => new Array<number>(series.length));
  let noise = 0;
  let distance = 0;
  for (let i = 0; i < series.length; i++) {
    for (let j = 0; j <= i; j++) {
      const { count, mean: product, spread } = momentsOf(centred[i].map((value, t) => value * centred[j][t]));
      const judged = i === j || count >= leastCommonReturns(centred[i].length);
      sample[i][j] = sample[j][i] = judged ? product : Math.sqrt(variances[i] * variances[j]);
      const entries = i === j ? 1 : 2;
      if (judged) noise += (entries * spread) / count ** 2;
      distance += entries * (sample[i][j] - (i === j ? target : 0)) ** 2;
    }
  }
  // With gaps the entries need not fit together, and a little more shrinkage mends that.
  for (let shrinkage = noise < distance ? noise / distance : 1; ; shrinkage = Math.min(1, 1.5 * shrinkage + 1e-3)) {
    const shrunk = sample.map((row, i) =>
      row.map((value, j) => ((1 - shrinkage) * value) / target + (i === j ? shrinkage : 0)),
    );
    if (shrinkage === 1 || isPositiveDefinite(shrunk)) return shrunk;
  }
}

/** Whether Cholesky's factorisation goes through. */
function isPositiveDefinite(matrix: readonly number[][]): boolean {
  const factor = matrix.map((row) => [...row]);
  for (let i = 0; i < factor.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = factor[i][j];
      for (let m = 0; m < j; m++) rest -= factor[i][m] * factor[j][m];
      if (i === j && !(rest > 1e-9)) return false;
      factor[i][j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
    }
  }
  return true;
}
