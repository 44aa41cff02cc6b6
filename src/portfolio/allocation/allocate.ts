import { sum } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { settle } from "../../core/options.js";
import { grouped } from "../../core/text.js";
import { type Returns, returnsOf } from "../../market/returns.js";
import type { AllocationOptions } from "./methods.js";
import { ALLOCATION_OPTIONS, ALLOCATIONS } from "./methods.js";

/**
 * Weights for `stocks`, from their simple returns. They add up to 1, or to less where `maxWeight` times their number
 * does.
 */
export async function allocate(
  logReturns: Returns,
  stocks: readonly number[],
  options: AllocationOptions,
): Promise<number[]> {
  const { allocation, maxWeight = 1 } = settle(ALLOCATION_OPTIONS, options);
  if (stocks.length * maxWeight <= 1) return stocks.map(() => maxWeight);
  const { most, shares } = ALLOCATIONS[allocation];
  if (stocks.length > most) {
    throw new InputError(
      `[[allocation=${allocation}]] takes up to ${grouped(most)} holdings, and there are ${grouped(stocks.length)}.`,
      "Hold fewer with [[maxHoldings]], or use equal or inverse-volatility.",
      "too-large",
    );
  }
  const series = stocks.map((stock) => returnsOf(logReturns, stock).map(Math.expm1));
  return capWeights(await shares(series, maxWeight), maxWeight);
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
