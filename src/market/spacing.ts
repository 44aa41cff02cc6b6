import { dayNumber, type IsoDate } from "../core/dates.js";
import { type Notice, notice } from "../core/notices.js";

export interface Spacing {
  periodsPerYear: number;
  notices: Notice[];
}

/** For each usual step between dates, up to so many days, the periods in a year. */
const RHYTHMS = [
  [4, 252],
  [10, 52],
  [20, 26],
  [45, 12],
  [135, 4],
  [Infinity, 1],
];
/** Over a shorter span, holidays alone can thin the dates out. */
const LEAST_SPAN_DAYS = 90;
const LONGEST_HOLIDAY_DAYS = 21;

/**
 * How many periods make a year: 252 for trading days, 365 where weekends trade too, and 52, 26, 12, 4 or 1 for sparser
 * dates. Dates that keep to none of these get the number that they really have, so that a year stays a year.
 */
export function spacingOf(dates: readonly IsoDate[]): Spacing {
  const days = dates.map(dayNumber);
  const steps = days.slice(1).map((day, index) => day - days[index]);
  const typical = steps.toSorted((a, b) => a - b)[(steps.length - 1) >>> 1] ?? 1;
  const span = days[days.length - 1] - days[0];
  const actual = (365.25 * steps.length) / span;
  const everyDay = new Set(days.map((day) => ((day % 7) + 7) % 7)).size === 7 && actual > (365 * 6) / 7;
  const nominal = everyDay ? 365 : (RHYTHMS.find(([most]) => typical <= most) as number[])[1];

  const notices: Notice[] = [];
  const longest = steps.reduce((best, step, index) => (step > steps[best] ? index : best), 0);
  if (steps[longest] > Math.max(LONGEST_HOLIDAY_DAYS, 1.6 * typical)) {
    notices.push(
      notice(
        "market-gap",
        `The market has no prices between ${dates[longest]} and ${dates[longest + 1]}, so one return spans all that time.`,
        { dates: dates.slice(longest, longest + 2) },
      ),
    );
  }
  if (span < LEAST_SPAN_DAYS || Math.abs(actual / nominal - 1) < 0.15) return { periodsPerYear: nominal, notices };
  const periodsPerYear = Number(actual.toPrecision(3));
  notices.push(
    notice(
      "irregular-dates",
      `The dates keep to no usual rhythm, so yearly figures use their mean of ${periodsPerYear} a year, and are rough.`,
    ),
  );
  return { periodsPerYear, notices };
}
