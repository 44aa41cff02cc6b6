import { type Notice, notice } from "../../core/notices.js";

/** How a return may be written, and the fraction that each stands for. */
export const RETURN_UNITS = {
  fraction: { help: "0.015 is a gain of 1.5%", toFraction: (value: number): number => value },
  percent: { help: "1.5 is a gain of 1.5%", toFraction: (value: number): number => value / 100 },
  gross: { help: "1.015 is a gain of 1.5%", toFraction: (value: number): number => value - 1 },
};
export type ReturnUnit = keyof typeof RETURN_UNITS;

/** A price of 0 counts as missing, so a total loss leaves this share of the last price. */
export const LEFT_OF_TOTAL_LOSS = 1e-6;

/** Kenneth French's codes for a missing return, which stand among percentages, and the usual −99. */
const PERCENT_CODES = [-99, -99.99, -999];
/** CRSP's codes stand among fractions. In percent they are losses that stocks do have. */
const CRSP_CODES = [-44, -55, -66, -77, -88];

/** Whether the value stands for "no return", in this unit or, without one, in some unit. */
export function isMissingCode(value: number, unit?: ReturnUnit): boolean {
  return value <= -44 && (PERCENT_CODES.includes(value) || (unit !== "percent" && CRSP_CODES.includes(value)));
}

/** Says how the percentages were read that may be either a loss or a code. */
export function codeNotices(doubtful: ReadonlyMap<number, Set<string>>): Notice[] {
  return [...doubtful].map(([percent, tickers]) => {
    const text = isMissingCode(percent, "percent")
      ? `${percent} was taken as a code for a missing return, not as a loss of ${-percent}%.`
      : `${percent} was taken as a loss of ${-percent}%. If it is a code for a missing return, empty those cells.`;
    return notice("missing-return-code", text, { tickers: [...tickers] });
  });
}
