import { InputError } from "../core/errors.js";
import { counted, percent } from "../core/text.js";
import type { AllocationOptions } from "./allocation/methods.js";

/** As much of a portfolio as is needed to trade it. */
export interface Weighted {
  holdings: readonly { ticker: string; weight: number }[];
  options?: { maxWeight?: number };
}

export function checkWeights({ holdings }: Weighted): void {
  const total = holdings.reduce(
    (sum, { weight }) => sum + (typeof weight === "number" && weight >= 0 ? weight : Number.NaN),
    0,
  );
  if (total > 0 && total <= 1 + 1e-9 && new Set(holdings.map(({ ticker }) => ticker)).size === holdings.length) return;
  throw new InputError(
    "These holdings cannot be traded.",
    "Name each stock once, with weights of 0 or more that add up to at most 1.",
  );
}

/** Whether `count` holdings can take all of the money under `maxWeight`. */
export function hasRoomForWeights(count: number, { maxWeight = 1 }: AllocationOptions): boolean {
  return count * maxWeight >= 1 - 1e-12;
}

/** Whether the money stretches to `minWeight` for `count` holdings. */
export function hasMoneyForWeights(count: number, { minWeight = 0 }: AllocationOptions): boolean {
  return count * minWeight <= 1 + 1e-12;
}

export function requireRoomForWeights(count: number, options: AllocationOptions): void {
  const { minWeight = 0, maxWeight = 1 } = options;
  if (!hasRoomForWeights(count, options)) {
    throw new InputError(
      `${counted(count, "holding")} at [[maxWeight=${maxWeight}]] can take only ${percent(count * maxWeight)} of the money.`,
      `Raise [[maxWeight]] to ${Math.ceil(1000 / count) / 1000} or more, or get more holdings with a higher [[theta]], [[k]] or number of holdings.`,
      "conflicting-limits",
    );
  }
  if (!hasMoneyForWeights(count, options)) {
    throw new InputError(
      `${counted(count, "holding")} at [[minWeight=${minWeight}]] would need ${percent(count * minWeight)} of the money.`,
      `Lower [[minWeight]] to ${Math.floor(1000 / count) / 1000} or less, or hold fewer stocks.`,
      "conflicting-limits",
    );
  }
}
