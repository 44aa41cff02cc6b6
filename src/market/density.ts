import { binStart } from "./kernel/histogram.js";
import type { Band } from "./kernel/scan.js";

/**
 * A band that holds the `edges`-th highest correlation and the next one down, from a histogram of the pairs that can
 * be judged. Moving every value by at most `error` moves no order statistic by more.
 */
export function bandFor(counts: Float64Array, edges: number, error: number): Band {
  const margin = error + 1e-12;
  const band = { low: -2, high: 2 };
  for (let bin = counts.length - 1, above = 0; bin >= 0; bin--) {
    if (above < edges && above + counts[bin] >= edges) band.high = binStart(bin + 1) + margin;
    above += counts[bin];
    if (above > Math.max(edges, 0)) return { ...band, low: binStart(bin) - margin };
  }
  return band;
}

const NEARLY_ONE = 1 - 1e-9;

/**
 * A θ with exactly `edges` of `correlations` above it, or fewer where they tie. Of all such, it has the fewest
 * decimals, so that the printed θ gives the same graph when it is typed back in.
 */
export function thetaFor(correlations: readonly number[], edges: number): number {
  const ascending = Float64Array.from(correlations).sort();
  const kept = ascending.length - Math.min(Math.max(edges, 0), ascending.length);
  const least = Math.min(Math.max(ascending[kept - 1] ?? -1, -NEARLY_ONE), NEARLY_ONE);
  const limit = ascending[kept] ?? 1;
  for (let digits = 1; digits <= 15; digits++) {
    const theta = Number(((least + limit) / 2).toFixed(digits)) + 0;
    if (theta >= least && theta < limit) return theta;
  }
  return least;
}
