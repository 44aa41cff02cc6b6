// Which trading day a date with a time of day belongs to.
import { MS_PER_DAY } from "../../../core/dates.js";
import { type Notice, notice } from "../../../core/notices.js";
import { type Day, dayAt, isoDateOf, startOf, type WrittenDate } from "./dates.js";

/** What a date's time of day says. A plain date has neither. */
export interface Timing {
  /** How many days later it is in the zone that the user named. */
  shift?: number;
  /** Where no zone settles the day: whether it is already the next one somewhere further east. */
  late?: boolean;
}

const MS_PER_MINUTE = 60_000;
/** In minutes. Midnight in New Zealand, the first market to start a day, is as early as 11:00 in UTC. */
const LATE_FROM = 11 * 60;
const LAST_MINUTE = 24 * 60 - 1;
/** The end of "2024-12-31T23:00:00Z", "31.12.2024 22:00:00.000 GMT+0100" or "12/31/2024 4:00 PM". */
const CLOCK = /[ T](\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?([AP]M)? ?(Z|UTC|GMT)? ?(?:([-+])(\d\d):?(\d\d)?)?$/i;
/** A move must leave at most this share of the weekend days. A week from Sunday to Thursday keeps half. */
const WEEKENDS_LEFT = 0.55;
/** Monthly dates fall on weekends by chance, so only those at most a week apart on average are moved. */
const LONGEST_MEAN_STEP_DAYS = 8;

const FORMATS = new Map<string, Intl.DateTimeFormat>();

/** Throws a RangeError if there is no such zone. */
export function dayInZone(instant: number, timeZone: string): Day {
  const format = FORMATS.get(timeZone) ?? new Intl.DateTimeFormat("en-US", { timeZone });
  FORMATS.set(timeZone, format);
  const [month, day, year] = format.format(instant).split("/").map(Number);
  return dayAt(Date.UTC(year, month - 1, day));
}

/** `timeZone` is the exchange's, "none" to keep the day as written, or undefined to leave it to `ontoWeekdays`. */
export function timingOf(text: string, date: WrittenDate, timeZone: string | undefined): Timing {
  const clock = date.instant === undefined ? CLOCK.exec(text) : undefined;
  if (clock === null || timeZone === "none") return {};
  const start = startOf(date.dmy || date.mdy || date.ymd);
  const [, hour, minute, half, utc, sign, hoursAhead = 0, minutesAhead = 0] = clock ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const minutes = clock ? 60 * hours + Number(minute) : Math.floor(((date.instant ?? 0) - start) / MS_PER_MINUTE);
  if (timeZone && (!clock || utc || sign)) {
    const ahead = (sign === "-" ? -1 : 1) * (60 * Number(hoursAhead) + Number(minutesAhead));
    const day = dayInZone(start + (minutes - ahead) * MS_PER_MINUTE, timeZone);
    return { shift: day && (startOf(day) - start) / MS_PER_DAY };
  }
  // The very start and end of a day are ways to write the day itself.
  return minutes === 0 || minutes === LAST_MINUTE ? {} : { late: minutes >= LATE_FROM };
}

/**
 * The trading days of dates that were written on `days`. A bar stamped in UTC at Sydney's open or at Tokyo's midnight
 * is written on the day before its own, and one from New York's evening on the day after. Their weekends show it.
 */
export function ontoWeekdays(days: Int32Array, timings: readonly Timing[]): { days: Int32Array; notice?: Notice } {
  if (timings.every(({ shift, late }) => !shift && late === undefined)) return { days };
  const [asWritten, later, earlier] = [
    ({ shift = 0 }: Timing): number => shift,
    ({ shift = 0, late }: Timing): number => (late ? 1 : shift),
    ({ shift = 0, late }: Timing): number => (late === false ? -1 : shift),
  ].map((shiftOf) => days.map((day, at) => dayAt(startOf(day) + shiftOf(timings[at]) * MS_PER_DAY) || day));
  const onWeekend = (day: Day): boolean => new Date(startOf(day)).getUTCDay() % 6 === 0;
  const weekends = (some: Int32Array): number => some.filter(onWeekend).length;
  const sorted = days.toSorted();
  const meanStep = (startOf(sorted[sorted.length - 1]) - startOf(sorted[0])) / MS_PER_DAY / (days.length - 1);
  const best = weekends(later) <= weekends(earlier) ? later : earlier;
  if (!(meanStep <= LONGEST_MEAN_STEP_DAYS && weekends(best) < WEEKENDS_LEFT * weekends(asWritten)))
    return { days: asWritten };
  const at = asWritten.findIndex((day, at) => onWeekend(day) && day !== best[at]);
  const text =
    `Its times are in another zone than the exchange's: as written, prices fall on weekends. So the ${best === later ? "late ones were moved to the next day" : "early ones were moved to the day before"}. ` +
    "To be sure, name the exchange's zone, as in [[timeZone=Australia/Sydney]]. To keep the days as written, use [[timeZone=none]].";
  return { days: best, notice: notice("days-moved", text, { dates: [isoDateOf(best[at])] }) };
}
