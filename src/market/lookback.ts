import { refuseValue } from "../core/validate.js";

/** A longer lookback would start before any calendar that a date can hold. */
const MOST_MONTHS = 6000;

/** Reads "1y", "6m" or "252d". */
export function parseLookback(lookback: string): { count: number; unit: "days" | "months" } {
  const [, count, unit] = /^([1-9]\d{0,4})([ymd])$/i.exec(lookback) ?? [];
  const months = Number(count) * (/y/i.test(unit) ? 12 : 1);
  if (/d/i.test(unit ?? "")) return { count: Number(count), unit: "days" };
  if (months <= MOST_MONTHS) return { count: months, unit: "months" };
  return refuseValue("[[lookback]]", lookback, "Write years, months or trading days: 1y, 6m or 252d.");
}
