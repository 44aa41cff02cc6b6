import { type IsoDate, MS_PER_DAY } from "../../../core/dates.js";
import type { Order } from "../types.js";
import { fold } from "./fold.js";
import { FILLER, monthNamed } from "./months.js";

/** A calendar day as year × 512 + month × 32 + day, which sorts in date order. 0 is no day. */
export type Day = number;

/** A date before the file's order is known: the day that it is under each order. Two-digit years stay below 100. */
export interface WrittenDate extends Record<Order, Day> {
  /** "digits" has its year last or in two digits, as in 03/04/2021; "dotted" is the same with points. */
  style: "year-first" | "named" | "digits" | "dotted" | "six-digits" | "excel" | "unix";
  /** Six digits may be a year and a month too: that month's last day. */
  ym?: Day;
  /** The moment that a Unix time stands for, in milliseconds. */
  instant?: number;
}

const FIRST_YEAR = 1700;
const LAST_YEAR = 2199;
export const DAY_LIMIT = (LAST_YEAR + 1) * 512;
const EXCEL_DAY_OF_1970 = 25_569;
/** Taiwan counts its years from 1912. */
const MINGUO_OFFSET = 1911;
/** Shorter and longer cells are not worth parsing: "1/1/21" has six characters. */
const DATE_LENGTH = { least: 6, most: 80 };

/** "2024-12-31", "2024-12-31T16:00:00-05:00". */
const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[ T]\d\d:[\d:.+\-Z]+)?$/;

// The patterns below see the cell in lower case.
/** What may follow a time: "z", " est", " america/new_york", "+01:00", " gmt-0500 (eastern standard time)". */
const ZONE =
  "(?: ?(?:z|utc|gmt|[a-z]{1,3}[sde]?t|[a-z]+/[a-z_]+))?(?: ?[-+]\\d\\d?(?::?\\d\\d)?)?(?: ?[([][a-z /_]+[)\\]])?";
/** What joins a time to its date: "t", ", ", " at ", " 下午". */
const BEFORE_CLOCK = "(?:(?<=\\d)[t:_]|,? (?:at |- |[上下]午 ?|오[전후] )?|^)";
/** "16:00", "16h00", "4:00:00.000 p.m.". */
const CLOCK = "\\d\\d?[:h]\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[ap]\\.?m\\.?)?";
const TIME = new RegExp(
  [
    // At the end, as in "31/12/2024 4:00 pm est", or before the year, as in "tue dec 31 16:00:00 utc 2024".
    `${BEFORE_CLOCK}${CLOCK}${ZONE}(?= \\d{4}$|$)`,
    // Without colons: "20241231t160000", "2024-12-31 16.00.00".
    `(?<=\\d{4}|\\d[-./]\\d\\d)[t ](?:\\d{6}|\\d\\d\\.\\d\\d\\.\\d\\d)${ZONE}$`,
    // A zone with no time: "2024-12-31z", "2024-12-31+01:00".
    "(?<=\\d)(?:z| utc| gmt| ?[-+]\\d\\d:\\d\\d)$",
  ].join("|"),
);
/** "2024年12月31日", "2024년 12월 31일". */
const EAST_ASIAN = /(\d) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]?.*/;
/** "20241231", "20241231.0", and with a time "202412311600". */
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:\.0+|(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d)?)?$/;
/** "2024-12", "2024/12", "2024m1". */
const YEAR_AND_MONTH = /^(\d{4})[-/m](\d\d?)$/;
/** "31/12/2024", "12-31-24", "2024. 12. 31.". */
const THREE_NUMBERS = /^(\d{1,4}) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{1,4})\.?$/;
/** A character that no date in words has, such as the "%" of "May 10%". */
const FOREIGN_TO_DATES = /[^\p{L}\d ,./'()-]/u;
/** What stands around the numbers in "tue, 31/12/2024" or "2024/12/31 (tue.)". */
const WORDS = /[\p{L}(),]+\.?/gu;
/** The groups are the sign and the "45657" of "45657" or "45657.67". */
const WHOLE_PART = /^(-?)(\d+)(?:[.,]\d+)?$/;
/** With this many digits, a Unix time is in milliseconds or finer, whatever the rest of its column is in. */
const MILLISECOND_DIGITS = 12;

export const yearOf = (day: Day): number => day >> 9;
export const monthOf = (day: Day): number => (day >> 5) & 15;
export const dayOfMonth = (day: Day): number => day & 31;

export function isoDateOf(day: Day): IsoDate {
  return `${yearOf(day)}-${String(monthOf(day)).padStart(2, "0")}-${String(dayOfMonth(day)).padStart(2, "0")}`;
}

/** Milliseconds from 1970 to the day's start in UTC. A two-digit year counts from 2000. */
export function startOf(day: Day): number {
  return Date.UTC(yearOf(day) + (yearOf(day) < 100 ? 2000 : 0), monthOf(day) - 1, dayOfMonth(day));
}

/** The day in UTC, or 0 outside the years that are read. */
export function dayAt(milliseconds: number): Day {
  const date = new Date(milliseconds);
  return dayFrom(String(date.getUTCFullYear()), date.getUTCMonth() + 1, String(date.getUTCDate()));
}

function daysInMonth(year: number, month: number): number {
  // Odd months have 31 days up to July, and even ones from August.
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function dayFrom(yearText: string, month: number, dayText: string): Day {
  const [year, day] = [Number(yearText), Number(dayText)];
  const validYear = yearText.length === 2 || (yearText.length === 4 && year >= FIRST_YEAR && year <= LAST_YEAR);
  const valid = validYear && month >= 1 && month <= 12 && dayText.length <= 2 && day >= 1;
  return valid && day <= daysInMonth(year, month) ? year * 512 + month * 32 + day : 0;
}

function written(style: WrittenDate["style"], ymd: Day, dmy: Day = ymd, mdy: Day = dmy): WrittenDate | undefined {
  return ymd || dmy || mdy ? { style, ymd, dmy, mdy } : undefined;
}

/** A date in any written form. Any time and offset are dropped: the day is the one written. */
export function parseDate(cell: string): WrittenDate | undefined {
  const iso = ISO.exec(cell);
  if (iso) return written("year-first", dayFrom(iso[1], Number(iso[2]), iso[3]));
  if (cell.length < DATE_LENGTH.least || cell.length > DATE_LENGTH.most || !/\d\d/.test(cell)) return undefined;
  const text = fold(cell)
    .replace(/^'/, "")
    .replace(/\s+/g, " ")
    .replace(TIME, "")
    .replace(EAST_ASIAN, "$1-$2-$3")
    .trim();
  const compact = COMPACT.exec(text);
  if (compact) return written("year-first", dayFrom(compact[1], Number(compact[2]), compact[3]));
  const month = YEAR_AND_MONTH.exec(text);
  if (month) return monthEnd("year-first", month[1], Number(month[2]));
  return /\p{L}/u.test(text) ? withWords(text) : inDigits(text);
}

function monthEnd(style: WrittenDate["style"], year: string, month: number): WrittenDate | undefined {
  return written(style, dayFrom(year, month, String(daysInMonth(Number(year), month))));
}

function inDigits(text: string): WrittenDate | undefined {
  const match = THREE_NUMBERS.exec(text);
  if (!match) return undefined;
  const [, first, separator, middle, last] = match;
  if (first.length > 2) {
    const year = first.length === 3 && separator === "/" ? String(Number(first) + MINGUO_OFFSET) : first;
    return written("year-first", dayFrom(year, Number(middle), last));
  }
  return written(
    separator === "." ? "dotted" : "digits",
    dayFrom(first, Number(middle), last),
    dayFrom(last, Number(middle), first),
    dayFrom(last, Number(first), middle),
  );
}

/** "31-dec-2024", "december 31st, 2024", "dec 2024", "tue 31/12/2024". */
function withWords(text: string): WrittenDate | undefined {
  if (FOREIGN_TO_DATES.test(text)) return undefined;
  const words = text.match(/\p{L}+/gu) ?? [];
  // The last one, because "mar." may also be the Tuesday before it.
  const at = words.findLastIndex(monthNamed);
  if (words.some((word, index) => index !== at && !FILLER.test(word))) return undefined;
  const bare = text.replace(WORDS, "").trim();
  const digits = THREE_NUMBERS.test(bare) && inDigits(bare);
  if (digits || at < 0) return digits || undefined;
  const month = monthNamed(words[at]);
  const [first, last, ...more] = text.match(/\d+/g) ?? [];
  if (!first || more.length) return undefined;
  if (!last) return first.length === 4 ? monthEnd("named", first, month) : undefined;
  if (first.length === 4) return written("named", dayFrom(first, month, last));
  const dayFirst = dayFrom(last, month, first);
  const open = last.length === 2 && text.startsWith(first);
  return written("named", open ? dayFrom(first, month, last) : dayFirst, dayFirst);
}

/**
 * A number in a column known to hold dates: an Excel serial, a Unix time (taken in UTC), or six or eight digits. Unix
 * times near 1970 are short, and are known only by `unixUnit`, the milliseconds that their column counts in.
 */
export function parseNumericDate(cell: string, unixUnit?: number): WrittenDate | undefined {
  const [, sign, whole] = WHOLE_PART.exec(cell) ?? [];
  if (!whole) return undefined;
  if (sign || unixUnit || whole.length >= 9) {
    // Milliseconds, microseconds or nanoseconds: whichever gives a year from 1973 on.
    const fine = 1000 ** -Math.floor((whole.length - MILLISECOND_DIGITS) / 3);
    const instant = Math.round(Number(sign + whole) * (whole.length < MILLISECOND_DIGITS ? (unixUnit ?? 1000) : fine));
    const date = unixUnit || whole.length > 4 ? written("unix", dayAt(instant)) : undefined;
    return date && { ...date, instant };
  }
  if (whole.length === 5) return written("excel", dayAt((Number(whole) - EXCEL_DAY_OF_1970) * MS_PER_DAY));
  if (whole.length === 6) {
    // "241231" is read as "24/12/31", and "202412" as "2024-12" too.
    const { ymd = 0, dmy = 0, mdy = 0 } = inDigits(whole.replace(/\d\d(?=\d)/g, "$&/")) ?? {};
    const ym = monthEnd("six-digits", whole.slice(0, 4), Number(whole.slice(4)))?.ymd;
    return ymd || dmy || mdy || ym ? { style: "six-digits", ymd, dmy, mdy, ym } : undefined;
  }
  // "31122024" is read as "31/12/2024".
  return whole.length > 6 ? inDigits(whole.replace(/(\d\d)(\d{4})$/, "/$1/$2")) : undefined;
}
