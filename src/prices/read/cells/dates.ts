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
}

const FIRST_YEAR = 1700;
const LAST_YEAR = 2199;
export const DAY_LIMIT = (LAST_YEAR + 1) * 512;
const EXCEL_DAY_OF_1970 = 25_569;
/** Taiwan counts its years from 1912. */
const MINGUO_OFFSET = 1911;

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[ T]\d\d:[\d:.+\-Z]+)?$/;
const ZONE =
  "(?: ?(?:z|utc|gmt|[a-z]{1,3}[sde]?t|[a-z]+/[a-z_]+))?(?: ?[-+]\\d\\d?(?::?\\d\\d)?)?(?: ?[([][a-z /_]+[)\\]])?";
const TIME = new RegExp(
  `(?:(?<=\\d)[t:_]|,? (?:at |- |[上下]午 ?|오[전후] )?|^)\\d\\d?[:h]\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[ap]\\.?m\\.?)?${ZONE}(?= \\d{4}$|$)|` +
    `(?<=\\d{4}|\\d[-./]\\d\\d)[t ](?:\\d{6}|\\d\\d\\.\\d\\d\\.\\d\\d)${ZONE}$|(?<=\\d)(?:z| utc| gmt| ?[-+]\\d\\d:\\d\\d)$`,
);
const THREE_NUMBERS = /^(\d{1,4}) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{1,4})\.?$/;

export const yearOf = (day: Day): number => day >> 9;
export const monthOf = (day: Day): number => (day >> 5) & 15;
export const dayOfMonth = (day: Day): number => day & 31;

export function isoDateOf(day: Day): IsoDate {
  return `${yearOf(day)}-${String(monthOf(day)).padStart(2, "0")}-${String(dayOfMonth(day)).padStart(2, "0")}`;
}

function daysInMonth(year: number, month: number): number {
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
  if (cell.length < 6 || cell.length > 80 || !/\d\d/.test(cell)) return undefined;
  const text = fold(cell)
    .replace(/^'/, "")
    .replace(/\s+/g, " ")
    .replace(TIME, "")
    .replace(/(\d) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]?.*/, "$1-$2-$3")
    .trim();
  const compact = /^(\d{4})(\d\d)(\d\d)(?:\.0+|(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d)?)?$/.exec(text);
  if (compact) return written("year-first", dayFrom(compact[1], Number(compact[2]), compact[3]));
  const month = /^(\d{4})[-/m](\d\d)$/.exec(text);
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

function withWords(text: string): WrittenDate | undefined {
  if (/[^\p{L}\d ,./'()-]/u.test(text)) return undefined;
  const words = text.match(/\p{L}+/gu) ?? [];
  // The last one, because "mar." may also be the Tuesday before it.
  const at = words.findLastIndex(monthNamed);
  if (words.some((word, index) => index !== at && !FILLER.test(word))) return undefined;
  const bare = text.replace(/[\p{L}(),]+\.?/gu, "").trim();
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

/** A number in a column known to hold dates: an Excel serial, a Unix time (taken in UTC), or six or eight digits. */
export function parseNumericDate(cell: string): WrittenDate | undefined {
  const whole = /^(\d+)(?:[.,]\d+)?$/.exec(cell)?.[1] ?? "";
  const at = (style: WrittenDate["style"], milliseconds: number): WrittenDate | undefined => {
    const date = new Date(milliseconds);
    return written(style, dayFrom(String(date.getUTCFullYear()), date.getUTCMonth() + 1, String(date.getUTCDate())));
  };
  if (whole.length === 5) return at("excel", (Number(whole) - EXCEL_DAY_OF_1970) * MS_PER_DAY);
  const six = whole.length === 6 ? inDigits(whole.replace(/\d\d(?=\d)/g, "$&/")) : undefined;
  if (six) return written("six-digits", six.ymd, six.dmy, six.mdy);
  if (whole.length === 7 || whole.length === 8) return inDigits(whole.replace(/(\d\d)(\d{4})$/, "/$1/$2"));
  if (whole.length < 9) return undefined;
  // Seconds, milliseconds, microseconds or nanoseconds: whichever gives a year from 1973 on.
  return at("unix", Number(whole) / 1000 ** (Math.floor((whole.length - 9) / 3) - 1));
}
