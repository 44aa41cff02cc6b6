import { median } from "simple-statistics";
import { addMonths, dayNumber, type IsoDate, isoDate, isWeekend } from "../../core/dates.js";
import { omit } from "../../core/plain.js";
import type { EquityPoint, PeriodReturn } from "./metrics.js";

export interface LabelledReturn extends PeriodReturn {
  /** "2024" for a whole period, and otherwise such as "2024 (to 2024-06-28)". */
  label: string;
}

/** `length` is how much of a date names the period. */
const UNITS = { year: { length: 4, months: 12 }, month: { length: 7, months: 1 } };
type Unit = keyof typeof UNITS;

/** A market may be shut for this many days at the end of a period, as for the Lunar New Year. */
const HOLIDAY_DAYS = 10;

/** Calendar returns, which compound to the total return. */
export function returnsBy(unit: Unit, equity: readonly EquityPoint[]): PeriodReturn[] {
  return labelledReturnsBy(unit, equity).map((each) => omit(each, ["label"]));
}

/** The same, to be shown. They need only the equity, which every stored result has. */
export function labelledReturnsBy(unit: Unit, equity: readonly EquityPoint[]): LabelledReturn[] {
  const { length, months } = UNITS[unit];
  const dates = equity.map(({ date }) => date);
  const days = dates.map(dayNumber);
  const slack = Math.max(HOLIDAY_DAYS, median(days.slice(1).map((day, index) => day - days[index])));
  const tradesOnWeekends = dates.some(isWeekend);
  /** Whether `close` is the last one before `boundary`. At the curve's end, no later date shows that it was. */
  const isLastBefore = (close: IsoDate, boundary: IsoDate): boolean => {
    const [day, next] = [dayNumber(close), dayNumber(boundary)];
    if (close !== dates.at(-1)) return day < next && next - day <= slack + 1;
    const daysLeft = Array.from({ length: next - day - 1 }, (_, index) => isoDate(day + 1 + index));
    return daysLeft.every((date) => !tradesOnWeekends && isWeekend(date));
  };

  const closes = [...new Map(equity.map((point) => [point.date.slice(0, length), point]))];
  return closes.map(([period, { date: to, value }], index) => {
    const { date: from, value: before } = closes[index - 1]?.[1] ?? { date: dates[0], value: 1 };
    const start = `${period}-01-01`.slice(0, 10);
    const opens = from >= addMonths(start, -months) && isLastBefore(from, start);
    const ends = isLastBefore(to, addMonths(start, months));
    const span = [...(opens ? [] : [`from ${from}`]), ...(ends ? [] : [`to ${to}`])].join(" ");
    const label = span ? `${period} (${span})` : period;
    return { period, return: value / before - 1, from, to, partial: !opens || !ends, label };
  });
}
