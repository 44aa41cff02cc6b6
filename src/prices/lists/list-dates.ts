import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import type { KnownDate } from "../read/body/axes.js";
import { resolveDates } from "../read/body/date-order.js";
import { isoDateOf, parseDate, parseNumericDate } from "../read/cells/dates.js";
import { quoted, Refusal, unreadable } from "../read/refusal.js";

const FIX = "Write the dates as YYYY-MM-DD, such as 2024-12-31.";
/** "2020", "FY2020", "2020年", and R's "X2020". The range is narrow because 1332 and 2413 are tickers. */
const YEAR = /^(?:FY ?|X)?(19[5-9]\d|20[0-4]\d)(?:\.0|年)?$/;
/** "2020Q1", "2020-Q1", "Q1 2020". */
const QUARTER = /^(?=.*(\d{4}))(?=.*Q([1-4]))(?:\d{4}[- ]?Q\d|Q\d[-/ ]\d{4})$/i;
/** "202012". */
const MONTH = /^((?:19|20)\d\d)(0[1-9]|1[012])$/;
/** "2020-12", "Dec 2020". */
const WRITTEN_MONTH = /^(?:\d{4}[-/M]\d\d|\p{L}+\.?[- ]\d{4})$/iu;

/** A year or a quarter as its last month, which `parseDate` takes to its last day. */
function lastMonthOf(cell: string): string | undefined {
  const [year, quarter] = [YEAR.exec(cell), QUARTER.exec(cell)];
  if (quarter) return `${quarter[1]}-${String(3 * Number(quarter[2])).padStart(2, "0")}`;
  return year ? `${year[1]}-12` : undefined;
}

/** Whether the cell is a day, a month, a quarter or a year. */
export function isPeriod(cell: string): boolean {
  return parseDate(lastMonthOf(cell) ?? cell) !== undefined;
}

/** The dates of one list. They are gathered first, because only all of them together show whether days come first. */
export class ListDates {
  private readonly lines = new Map<string, number>();

  add(cell: string, line: number): void {
    if (cell === "") throw unreadable("the row has no date", "Give every row a date.", line);
    if (!this.lines.has(cell)) this.lines.set(cell, line);
  }

  /** The day of each cell that was added. A month, quarter or year is its last day, so that nothing is known early. */
  resolve(): { days: Map<string, IsoDate>; notices: Notice[] } {
    const cells = [...this.lines.keys()];
    if (cells.length === 0) return { days: new Map(), notices: [] };
    const monthly = cells.every((cell) => MONTH.test(cell));
    const dates = [...this.lines].map(([text, line]): KnownDate => {
      const date =
        parseDate(monthly ? text.replace(MONTH, "$1-$2") : (lastMonthOf(text) ?? text)) ?? parseNumericDate(text);
      if (!date) throw unreadable(`${quoted(text)} is not a date`, FIX, line);
      return { ...date, text };
    });
    const resolved = inOneOrder(dates, Int32Array.from(this.lines.values()));
    const days = new Map(cells.map((cell, at) => [cell, isoDateOf(resolved.days[at])]));
    const notices = resolved.notices.map(({ code, template, text }) =>
      notice(code, (template ?? text).replace(/use \[\[.*/, "write them as YYYY-MM-DD.")),
    );
    const period = cells.find((cell) => monthly || lastMonthOf(cell) || WRITTEN_MONTH.test(cell));
    if (period) {
      const text =
        `${quoted(period)} was read as its last day, ${days.get(period)}, and the others likewise, so that no pick looks ahead. ` +
        "If they were known earlier, write the days.";
      notices.push(notice("period-end", text, { severity: "info" }));
    }
    return { days, notices };
  }
}

/** No option gives the order of a list's dates, so the fix is always to write them plainly. */
function inOneOrder(dates: KnownDate[], lines: Int32Array): ReturnType<typeof resolveDates> {
  try {
    return resolveDates({ dates, lines }, {}, undefined);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal({ ...error.problem, fix: FIX }) : error;
  }
}
