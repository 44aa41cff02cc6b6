import { InputError } from "../core/errors.js";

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
