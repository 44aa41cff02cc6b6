import { sum } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { grouped } from "../../core/text.js";
import { momentsOf, type Returns, returnsOf } from "../../market/returns.js";
import { hierarchicalRiskParity } from "./hrp.js";
import type { AllocationOptions } from "./methods.js";
import { minimumVariance } from "./min-variance.js";

/** A covariance matrix costs the square of this in memory, and its optimum the cube in time. */
const MOST_FOR_COVARIANCE = 2000;

/**
 * Weights for `stocks`, from their simple returns. They add up to 1, or to less where `maxWeight` times their number
 * does.
 */
export async function allocate(
  logReturns: Returns,
  stocks: readonly number[],
  { allocation = "equal", maxWeight = 1 }: AllocationOptions,
): Promise<number[]> {
  if (allocation === "equal" || stocks.length * maxWeight <= 1) {
    return stocks.map(() => Math.min(1 / stocks.length, maxWeight));
  }
  if (allocation !== "inverse-volatility" && stocks.length > MOST_FOR_COVARIANCE) {
    throw new InputError(
      `--allocation ${allocation} takes up to ${grouped(MOST_FOR_COVARIANCE)} holdings, and there are ${grouped(stocks.length)}.`,
      "Hold fewer with --max-holdings, or use equal or inverse-volatility.",
    );
  }
  const series = stocks.map((stock) => returnsOf(logReturns, stock).map(Math.expm1));
  if (allocation === "min-variance") return capWeights(await minimumVariance(series, maxWeight), maxWeight);
  const deviations = series.map(momentsOf).map(({ count, spread }) => Math.sqrt(spread / (count - 1)));
  const shares =
    allocation === "hrp" ? await hierarchicalRiskParity(series, deviations) : deviations.map((value) => 1 / value);
  return capWeights(shares, maxWeight);
}

/** Scales `shares` to add up to 1, handing what is over `cap` to the others in proportion. */
export function capWeights(shares: readonly number[], cap: number): number[] {
  const capped = new Set<number>();
  for (;;) {
    const free = sum(shares.filter((_, index) => !capped.has(index)));
    const scale = free > 0 ? Math.max(0, 1 - capped.size * cap) / free : 0;
    const over = [...shares.keys()].filter((index) => !capped.has(index) && shares[index] * scale > cap);
    if (over.length === 0) return shares.map((share, index) => (capped.has(index) ? cap : share * scale));
    for (const index of over) capped.add(index);
  }
}
