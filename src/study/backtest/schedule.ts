import type { IsoDate } from "../../core/dates.js";

export const FREQUENCIES = {
  monthly: { help: "as each month begins", months: 1 },
  quarterly: { help: "as each quarter begins", months: 3 },
  yearly: { help: "as each year begins", months: 12 },
};
export type Frequency = keyof typeof FREQUENCIES;

export const REBALANCINGS = { none: { help: "the weights drift with the prices" }, ...FREQUENCIES };
export type Rebalancing = keyof typeof REBALANCINGS;

/** The indices of the dates, after the first, that open a new month, quarter or year. */
export function periodStarts(dates: readonly IsoDate[], frequency: Frequency): number[] {
  const periods = dates.map((date) =>
    Math.floor((12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1) / FREQUENCIES[frequency].months),
  );
  return [...periods.keys()].filter((index) => index > 0 && periods[index] !== periods[index - 1]);
}
