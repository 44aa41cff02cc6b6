import type { IsoDate } from "../../core/dates.js";

export const FREQUENCIES = ["monthly", "quarterly", "yearly"] as const;
export type Frequency = (typeof FREQUENCIES)[number];
export const REBALANCINGS = ["none", ...FREQUENCIES] as const;
export type Rebalancing = (typeof REBALANCINGS)[number];

const MONTHS = { monthly: 1, quarterly: 3, yearly: 12 };

/** The indices of the dates, after the first, that open a new month, quarter or year. */
export function periodStarts(dates: readonly IsoDate[], frequency: Frequency): number[] {
  const periods = dates.map((date) =>
    Math.floor((12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1) / MONTHS[frequency]),
  );
  return [...periods.keys()].filter((index) => index > 0 && periods[index] !== periods[index - 1]);
}
