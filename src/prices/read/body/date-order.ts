import { type Notice, notice } from "../../../core/notices.js";
import { type Day, dayOfMonth, isoDateOf, monthOf, yearOf } from "../cells/dates.js";
import { ontoWeekdays } from "../cells/times.js";
import type { Settings } from "../options.js";
import { quoted, Refusal, unreadable } from "../refusal.js";
import { type DateFormat, ORDERS, type Order } from "../types.js";
import type { KnownDate } from "./axes.js";
import type { Basis } from "./decimal.js";

export interface ResolvedDates {
  /** By the date's number in the file. */
  days: Int32Array;
  format: DateFormat;
  /** Absent where the dates can be read in one way only. */
  basis?: Basis;
  notices: Notice[];
}

/** Refuses dates that other files like this one might settle. */
export class UnknownOrder extends Refusal {}

/** A file's distinct dates, with the line on which each first stands. */
interface Dates {
  dates: KnownDate[];
  lines: Int32Array;
}

const MONTHS = "January February March April May June July August September October November December".split(" ");
const ORDER_NAMES = { ymd: "year first", dmy: "day first", mdy: "month first" };
/** Fewer dates than this are no pattern to go by. */
const LEAST_FOR_PATTERN = 14;
/** A two-digit year is at most this far in the future. */
const YEARS_AHEAD = 5;
/** One order is clearly better if it brings the dates this many times closer together. */
const FAR_CLOSER = 3;

/** Turns all the dates of a file into trading days. `siblings` is the order that other files like it prove. */
export function resolveDates(axes: Dates, settings: Settings, siblings: Order | undefined): ResolvedDates {
  refuseMixtures(axes);
  if (areMonths(axes, settings))
    return { days: Int32Array.from(axes.dates, ({ ym = 0 }) => ym), format: "ym", notices: [] };
  const written = inOneOrder(axes, settings.order, siblings);
  const { days, notice: moved } = ontoWeekdays(written.days, axes.dates);
  const text = "Its dates are Unix times, whose days were taken in UTC. For another zone, use [[timeZone]].";
  const inUtc = written.format === "unix" && !settings.timeZone ? notice("unix-times", text, { severity: "info" }) : [];
  return { ...written, days, notices: written.notices.concat(moved ?? inUtc) };
}

/** Whether the dates are like 201001. Those from 200101 to 201212 may be days of 2020, unless they run over a year. */
function areMonths({ dates, lines }: Dates, { dateFormat, order }: Settings): boolean {
  const other = dates.findIndex(({ ym }) => !ym);
  if (other >= 0 && dateFormat === "ym" && dates[other].style === "six-digits")
    throw unreadable(
      `${quoted(dates[other].text)} is not a month`,
      "Correct it, or change [[dateFormat]].",
      lines[other],
    );
  if (other >= 0 || order) return false;
  const years = new Set(dates.map(({ ym = 0 }) => yearOf(ym)));
  const asDays = ORDERS.filter((each) => dates.every((date) => date[each]));
  const overAYear = years.size > 1 && isMonthly(Int32Array.from(dates, ({ ym = 0 }) => ym));
  if (dateFormat === "ym" || asDays.length === 0 || overAYear) return true;
  const choices = ["ym", ...asDays].map((format) => `[[dateFormat=${format}]]`).join(" or ");
  throw unreadable(
    `cannot tell whether ${quoted(dates[0].text)} is a day or a month`,
    `Say which with ${choices}.`,
    lines[0],
  );
}

function inOneOrder(axes: Dates, flag: Order | undefined, siblings: Order | undefined): ResolvedDates {
  const { dates } = axes;
  const open = dates.find((date) => date.ymd !== date.dmy || date.dmy !== date.mdy);
  if (!open && dates.every(({ ymd }) => ymd)) {
    const { style, text } = dates[0];
    const format =
      style === "excel" || style === "unix" ? style : /^\d{3}/.test(text) ? "ymd" : /^\d/.test(text) ? "dmy" : "mdy";
    return { days: daysUnder(dates, "ymd"), format, notices: [] };
  }
  const under = (order: Order, basis: Basis): ResolvedDates => ({
    days: daysUnder(dates, order),
    format: order,
    basis,
    notices: [],
  });
  const orders = possibleOrders(axes, flag);
  if (flag) return under(flag, "flag");
  const likely = withoutUnlikelyYearFirst(dates, orders);
  const differing = dates.findIndex((date) => likely.some((order) => date[order] !== date[likely[0]]));
  if (differing < 0) return under(likely[0], likely.length === 1 ? "content" : "custom");
  if (siblings && likely.includes(siblings)) return under(siblings, "siblings");

  const monthly = likely.filter((order) => isMonthly(daysUnder(dates, order)));
  const assumed =
    monthly.length === 1 ? monthly[0] : open?.style === "dotted" && !likely.includes("ymd") ? "dmy" : undefined;
  const date = dates[differing];
  if (assumed) {
    const why = monthly.length === 1 ? "which makes them monthly" : "as is usual with points";
    const text = `Dates such as ${quoted(date.text)} were read ${ORDER_NAMES[assumed]}, ${why}. If not, use [[dateFormat]].`;
    return { ...under(assumed, "custom"), notices: [notice("date-order-assumed", text)] };
  }
  const readings = likely.map((order) => {
    const day = daysUnder([date], order)[0];
    return `${dayOfMonth(day)} ${MONTHS[monthOf(day) - 1]}${likely.includes("ymd") ? ` ${yearOf(day)}` : ""}`;
  });
  throw new UnknownOrder({
    kind: "unreadable",
    cause: `cannot tell whether ${quoted(date.text)} is ${[...new Set(readings)].join(" or ")}`,
    fix: `Say which with ${likely.map((order) => `[[dateFormat=${order}]]`).join(" or ")}.`,
    line: axes.lines[differing],
  });
}

/** The orders under which every date is a real day. */
function possibleOrders({ dates, lines }: Dates, flag: Order | undefined): Order[] {
  let orders: Order[] = flag ? [flag] : [...ORDERS];
  let witness = 0;
  dates.forEach((date, at) => {
    if (orders.every((order) => date[order])) return;
    const left = orders.filter((order) => date[order]);
    if (left.length === 0 && flag) {
      const cause = `${quoted(date.text)} is not a date with the ${ORDER_NAMES[flag]}`;
      throw unreadable(cause, "Correct the date, or change [[dateFormat]].", lines[at]);
    }
    if (left.length === 0) {
      const cause = `${quoted(date.text)} is not in the same order as ${quoted(dates[witness].text)} on line ${lines[witness]}`;
      throw unreadable(cause, "Write all the dates one way: [[dateFormat]] cannot fit both.", lines[at]);
    }
    [orders, witness] = [left, at];
  });
  return orders;
}

/**
 * 21/05/12 is rarely 2021-05-12. That reading stays in play only if it makes the dates follow each other far more
 * closely, and wins if there are enough of them over more than one month.
 */
function withoutUnlikelyYearFirst(dates: KnownDate[], orders: Order[]): Order[] {
  if (orders[0] !== "ymd" || orders.length === 1) return orders;
  const [yearFirst, ...others] = orders.map((order) => {
    const days = daysUnder(dates, order);
    return days.reduce((sum, day, at) => sum + (at && Math.abs(roughDays(day) - roughDays(days[at - 1]))), 0);
  });
  const closest = Math.min(...others);
  // Without separators, the year comes first as often as last.
  if (dates[0].style === "six-digits" ? yearFirst > FAR_CLOSER * closest : FAR_CLOSER * yearFirst >= closest)
    return orders.slice(1);
  if (FAR_CLOSER * yearFirst >= closest) return orders;
  const months = new Set(dates.map(({ ymd }) => ymd >> 5));
  return dates.length >= LEAST_FOR_PATTERN && months.size > 2 ? ["ymd"] : orders;
}

function roughDays(day: Day): number {
  return 372 * yearOf(day) + 31 * monthOf(day) + dayOfMonth(day);
}

function isMonthly(days: Int32Array): boolean {
  const months = days.map((day) => 12 * yearOf(day) + monthOf(day)).sort();
  return months.length >= LEAST_FOR_PATTERN && months.every((month, at) => month === months[0] + at);
}

/** Two-digit years end shortly from now, or earlier where that would break a run of years such as 1926 to 2020. */
function daysUnder(dates: KnownDate[], order: Order): Int32Array {
  const days = new Int32Array(dates.length);
  const short = new Set<number>();
  for (let at = 0; at < days.length; at++) {
    days[at] = dates[at][order];
    if (yearOf(days[at]) < 100) short.add(yearOf(days[at]));
  }
  if (short.size === 0) return days;
  let last = new Date().getUTCFullYear() + YEARS_AHEAD;
  if (short.has((last + 1) % 100) && short.size < 100) while (short.has(last % 100)) last--;
  const upTo = (limit: number, year: number): number => limit - ((limit - year) % 100);
  return days.map((day) => (yearOf(day) < 100 ? upTo(last, yearOf(day)) * 512 + (day & 511) : day));
}

/**
 * A spreadsheet set to the other order converts the dates up to the 12th, swapping day and month, and leaves the rest
 * as text. The column then has two styles, split exactly at the 12th.
 */
function refuseMixtures({ dates, lines }: Dates): void {
  if (dates.every(({ style }) => style === dates[0].style)) return;
  const isText = ({ style }: KnownDate): boolean => style === "digits" || style === "dotted";
  const isSerial = ({ style }: KnownDate): boolean => style === "excel" || style === "unix";
  const swapped =
    dates.some(isText) &&
    dates.some((date) => !isText(date) && dayOfMonth(date.dmy) !== monthOf(date.dmy)) &&
    dates.every((date) => (isText(date) ? !(date.dmy && date.mdy) : dayOfMonth(date.dmy) <= 12));
  if (!swapped && !dates.some(isSerial)) return;
  const at = dates.findIndex(({ style }) => style !== dates[0].style);
  const converted = dates.find((date) => !isText(date)) as KnownDate;
  const doubt = swapped ? `, and ${isoDateOf(converted.dmy)} may have had its day and month swapped` : "";
  throw unreadable(
    `the dates are written in two ways, ${quoted(dates[0].text)} and ${quoted(dates[at].text)}${doubt}`,
    "Export them again in one format, such as 2024-12-31.",
    lines[at],
  );
}
