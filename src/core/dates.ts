import { InputError } from "./errors.js";

/** A calendar day as YYYY-MM-DD. Such strings sort in date order. */
export type IsoDate = string;

export const MS_PER_DAY = 86_400_000;

/** Days since 1970-01-01. */
export function dayNumber(date: IsoDate): number {
  return Date.parse(`${date}T00:00:00Z`) / MS_PER_DAY;
}

export function isoDate(day: number): IsoDate {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
}

export function isWeekend(date: IsoDate): boolean {
  return new Date(dayNumber(date) * MS_PER_DAY).getUTCDay() % 6 === 0;
}

export function checkDate(subject: string, date: string | undefined): void {
  if (date === undefined) return;
  const day = /^\d{4}-\d\d-\d\d$/.test(date) ? dayNumber(date) : Number.NaN;
  if (Number.isNaN(day) || isoDate(day) !== date) {
    throw new InputError(
      `${subject} "${date}" is not a date.`,
      "Write a real day as YYYY-MM-DD, such as 2024-12-31.",
      "invalid-option",
    );
  }
}

/** The same day of another month, or that month's last day where it is shorter. */
export function addMonths(date: IsoDate, months: number): IsoDate {
  const [year, month, day] = date.split("-").map(Number);
  const sameDay = Date.UTC(year, month - 1 + months, day);
  const lastDay = Date.UTC(year, month + months, 0);
  return isoDate(Math.min(sameDay, lastDay) / MS_PER_DAY);
}

/** How many of the ascending `dates` are on or before `date`. */
export function countUpTo(dates: readonly IsoDate[], date: IsoDate): number {
  let low = 0;
  let high = dates.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (dates[middle] <= date) low = middle + 1;
    else high = middle;
  }
  return low;
}
