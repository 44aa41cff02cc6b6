// The day of a file of positions.
import { basename } from "node:path";
import type { IsoDate } from "../../../core/dates.js";
import { type Day, isoDateOf, parseDate, yearOf } from "../../read/cells/dates.js";
import { fold } from "../../read/cells/fold.js";
import type { Row } from "../../read/layout/sample.js";
import { quoted, unreadable } from "../../read/refusal.js";
import { cellOf, type Entry } from "./entries.js";

/** A date in a sentence: "2023/06/30", "06/30/23", "Jun 30, 2023", "Jun-30-2023", "30-Jun-2023", "30.Juni2023". */
const DATE =
  /(?<!\d)(?:\d{4}([-/._])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d{4}|\d\d)|\d\d?[-/. ] ?\p{L}{3,9}\.?[-/ ]?\d{4}|\p{L}{3,9}\.?[- ]\d\d?,?[- ]\d{4}|20\d{6})(?!\d)/gu;
/** Words before the day that the positions are of, and then before the day on which the file was made. */
const LABELS = [
  /\bas (?:of|at|on)\b|\bperiod\b|\bper\b|\bzum\b|stichtag|\bstand\b|\bau\b|(?:holdings?|positions?|valuation|report) date|^date\b/,
  /download|export|generated|created|printed|statement|positions|holdings|portfolio/,
];
/** American brokers write these, and put the month first. So may others, who then name their own currency too. */
const AMERICAN = /:\d\d ?(?:E[SD]?T|[AP]\.?M)\b|\bCUSIP\b|(?<![A-Z])\$/i;
const EUROPEAN = /[€£]|\b(?:EUR|GB[PX]|CHF)\b/;

/**
 * The days that the file's date may be: none, one, or two where day and month could be swapped. It is looked for in a
 * column, then in titles and notes, and then in the file's name.
 */
export function fileDates(
  stocks: readonly Entry[],
  rows: readonly Row[],
  asides: readonly Row[],
  path: string,
): IsoDate[] {
  const column = new Set(stocks.map(dateCell));
  const lines = asides
    .map(({ cells }) => cells.filter(Boolean).join(" "))
    .filter((line) => !/inception|auflage/i.test(line));
  const [found] = [
    column.size === 1 ? [...column] : [],
    // A period's last day comes last. A long note has other dates, such as those of a licence.
    ...LABELS.map((label) =>
      lines.filter((line) => line.length < 120 && label.test(fold(line))).flatMap((line) => datesIn(line).slice(-1)),
    ),
    lines.flatMap((line) => datesIn(line).filter((date) => date === line)),
  ]
    .flat()
    .filter((text) => parseDate(text));
  const named = datesIn(basename(path))
    .slice(-1)
    .flatMap((text) => readings(text, false));
  if (found === undefined) return named.length === 1 ? named : [];
  const shows = (pattern: RegExp): boolean => rows.some(({ cells }) => cells.some((cell) => pattern.test(cell)));
  const days = readings(found, shows(AMERICAN) && !shows(EUROPEAN));
  return named.length === 1 && days.includes(named[0]) ? named : days;
}

function datesIn(text: string): string[] {
  return (text.match(DATE) ?? []).map((date) => date.replaceAll("_", "-")).filter((date) => parseDate(date));
}

function readings(text: string, isAmerican: boolean): IsoDate[] {
  const date = parseDate(text);
  if (!date) return [];
  const { style, ymd, dmy, mdy } = date;
  const likely = style === "dotted" ? [dmy || mdy] : style === "digits" && isAmerican ? [mdy || dmy] : [dmy, mdy];
  const days = likely.some(Boolean) ? likely.filter(Boolean) : [ymd];
  const inFull = (day: Day): Day => (yearOf(day) < 100 ? day + 2000 * 512 : day);
  return [...new Set(days.map((day) => isoDateOf(inFull(day))))].sort();
}

const dateCell = (entry: Entry): string => cellOf(entry, "asOf") || cellOf(entry, "date");

/** Where the file has the whole portfolio for each of several days, the rows of the last. */
export function latestDay<Dated extends Entry>(entries: readonly Dated[]): readonly Dated[] {
  const dated = entries.filter((entry) => parseDate(dateCell(entry)));
  const days = new Map<string, string>();
  const again = dated.find((entry) => {
    if (entry.ticker && !days.has(entry.ticker)) days.set(entry.ticker, dateCell(entry));
    return entry.ticker && days.get(entry.ticker) !== dateCell(entry);
  });
  if (!again) return entries;
  if (again.columns.asOf === undefined && again.columns.weight === undefined) {
    throw unreadable(
      `${again.ticker} has rows of two dates, which may be two purchases or the same position twice`,
      'Head the dates "purchase date" to add the rows up, or "as of" to use only the last day.',
      again.row.line,
    );
  }
  const cells = [...new Set(dated.map(dateCell))];
  const lasts = (["dmy", "mdy"] as const)
    .filter((order) => cells.every((cell) => parseDate(cell)?.[order]))
    .map((order) => cells.toSorted((a, b) => (parseDate(b)?.[order] ?? 0) - (parseDate(a)?.[order] ?? 0))[0]);
  if (new Set(lasts).size !== 1) {
    const cause = `cannot tell which of its dates, such as ${quoted(cells[0])}, is the last`;
    throw unreadable(cause, "Keep the rows of one day, or write the dates as YYYY-MM-DD.");
  }
  return entries.filter((entry) => dateCell(entry) === lasts[0] || !parseDate(dateCell(entry)));
}
