import { sum } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { settle } from "../../core/options.js";
import { grouped } from "../../core/text.js";
import { type Returns, returnsOf } from "../../market/returns.js";
import { ALLOCATION_OPTIONS, ALLOCATIONS, type AllocationOptions, type WeightBounds } from "./methods.js";

/**
 * Weights for `stocks`, from their simple returns. They add up to 1, or to less where `maxWeight` times their number
 * does.
 */
export async function allocate(
  logReturns: Returns,
  stocks: readonly number[],
  options: AllocationOptions,
): Promise<number[]> {
  const { allocation, minWeight = 0, maxWeight = 1 } = settle(ALLOCATION_OPTIONS, options);
  if (stocks.length * maxWeight <= 1) return stocks.map(() => maxWeight);
  if (stocks.length * minWeight >= 1) return stocks.map(() => 1 / stocks.length);
  const { most, shares } = ALLOCATIONS[allocation];
  if (stocks.length > most) {
    throw new InputError(
      `[[allocation=${allocation}]] takes up to ${grouped(most)} holdings, and there are ${grouped(stocks.length)}.`,
      "Hold fewer with [[maxHoldings]], or use equal or inverse-volatility.",
      "too-large",
    );
  }
  const series = stocks.map((stock) => returnsOf(logReturns, stock).map(Math.expm1));
  const bounds = { minWeight, maxWeight };
  return boundWeights(await shares(series, bounds), bounds);
}

/** Scales `shares` to add up to 1 within the bounds. Those that no bound holds stay in proportion. */
export function boundWeights(shares: readonly number[], { minWeight, maxWeight }: WeightBounds): number[] {
  const raised = new Set<number>();
  for (;;) {
    const room = 1 - raised.size * minWeight;
    const free = capWeights(
      shares.map((share, index) => (raised.has(index) ? 0 : share)),
      maxWeight / room,
    );
    const weights = free.map((weight, index) => (raised.has(index) ? minWeight : Math.min(weight * room, maxWeight)));
    const under = [...weights.keys()].filter((index) => weights[index] < minWeight);
    if (under.length === 0) return weights;
    for (const index of under) raised.add(index);
  }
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
