import { sum } from "simple-statistics";
import type { Universe } from "../../market/universe.js";
import { allocate, boundWeights } from "../allocation/allocate.js";
import type { PickSettings } from "../options.js";
import type { ChangeOptions } from "./options.js";

/**
 * By default a limit on changes slows the weights too, or new estimates of risk would trade much of what it saves.
 * The square keeps most of that saving, and adds less volatility than the plain share. Equal weights estimate nothing.
 */
export function inertiaOf({ inertia, maxChanges, allocation }: PickSettings & ChangeOptions, count: number): number {
  return inertia ?? (maxChanges === undefined || allocation === "equal" ? 0 : Math.max(0, 1 - maxChanges / count) ** 2);
}

/** Weights for `stocks`: between those of the allocation, and those that leave the kept holdings as they are. */
export async function nextWeights(
  { returns, tickers }: Universe,
  stocks: readonly number[],
  before: ReadonlyMap<string, number>,
  settings: PickSettings & ChangeOptions,
): Promise<number[]> {
  const { minWeight = 0, maxWeight = 1 } = settings;
  const count = stocks.length;
  const inertia = inertiaOf(settings, count);
  const fresh = await allocate(returns, stocks, settings);
  if (inertia === 0 || count * maxWeight <= 1 || count * minWeight >= 1) return fresh;
  const held = stocks.map((stock) => before.get(tickers[stock]));
  const entry = entryWeight(held, before.size);
  // A share of 0 could not be scaled up where the others are all at `maxWeight`.
  const shares = fresh.map(
    (weight, index) => inertia * (held[index] ?? entry) + (1 - inertia) * weight || Number.EPSILON,
  );
  return boundWeights(shares, { minWeight, maxWeight });
}

/** A newcomer takes the mean weight of the stocks sold. Those beyond the number sold take the mean of all that were held. */
function entryWeight(held: readonly (number | undefined)[], countBefore: number): number {
  const kept = held.filter((weight) => weight !== undefined);
  const [bought, sold] = [held.length - kept.length, countBefore - kept.length];
  const swaps = Math.min(bought, sold);
  const freed = swaps > 0 ? (Math.max(0, 1 - sum(kept)) * swaps) / sold : 0;
  return (freed + (bought - swaps) / countBefore) / bought;
}
