export const ALLOCATIONS = ["equal", "inverse-volatility", "hrp", "min-variance"] as const;
export type Allocation = (typeof ALLOCATIONS)[number];

export interface AllocationOptions {
  /** How the money is shared among the holdings. Default "equal". */
  allocation?: Allocation;
  /** The largest share that one holding may have. */
  maxWeight?: number;
}
