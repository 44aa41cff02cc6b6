import { isWeekend } from "../core/dates.js";
import { remembered } from "../core/memo.js";
import { type PriceTable, seriesOf } from "./table.js";

/** A stock with a price on one of this many latest dates is taken to be still trading. */
export const RECENT_DATES = 5;

/** A weekday is a filled holiday if this share of its prices, and at least so many, are those of the day before. */
const FILLED = { share: 0.9, stocks: 3 };
/** That must be less likely than this to happen by chance, as often as prices stand still on other days. */
const BY_CHANCE = 0.001;

/** Dates, as indices into `table.dates`. */
export interface Calendar {
  open: number[];
  /** Weekends and holidays that a vendor filled with the prices before. */
  filled: number[];
}

/**
 * The trading calendar, as indices into `table.dates`: the dates on which at least half of the then-listed stocks
 * have a price, unless those are only carried forward. A stock is listed from its first price to its last, or to the end
 * if that is recent. Only the first `known` dates are looked at, so later prices cannot change an earlier calendar.
 */
export function tradingCalendar(table: PriceTable, known: number = table.dates.length): number[] {
  return calendarOf(table, known).open;
}

/** The same, with the dates that were left out for being filled. */
export function calendarOf(table: PriceTable, known: number): Calendar {
  const counts = remembered(table, ["days", known], () => countDays(table, known));
  const days = counts.filter(({ listed, priced }) => listed > 0 && 2 * priced >= listed);
  const standsStill = ({ still, compared }: DayCount): boolean => still > 0 && still >= FILLED.share * compared;
  const lively = days.filter((day) => !standsStill(day));
  const total = (key: "still" | "compared"): number => lively.reduce((sum, day) => sum + day[key], 0);
  // The 1 and the 2 keep a short history from proving that prices never stand still.
  const usual = (total("still") + 1) / (total("compared") + 2);
  const isFilled = (day: DayCount): boolean => {
    if (2 * day.still <= day.compared || 2 * usual >= 1) return false;
    if (isWeekend(table.dates[day.t])) return true;
    return standsStill(day) && day.still >= FILLED.stocks && usual ** day.still < BY_CHANCE;
  };
  const calendar: Calendar = { open: [], filled: [] };
  for (const day of days) calendar[isFilled(day) ? "filled" : "open"].push(day.t);
  return calendar;
}

/** Numbers of stocks on the date `t`. */
interface DayCount {
  t: number;
  listed: number;
  priced: number;
  /** Those with a price on this date and on an earlier one, and those whose price is the same. */
  compared: number;
  still: number;
}

function countDays(table: PriceTable, known: number): DayCount[] {
  // Gaps and repeats are counted, not moves, because they are few.
  const [unpriced, still, starts, ends] = Array.from({ length: 4 }, () => new Int32Array(known + 1));
  const count = (series: Float64Array): void => {
    let first = 0;
    let last = known - 1;
    while (first < known && !(series[first] > 0)) first++;
    if (first === known) return;
    while (!(series[last] > 0)) last--;
    starts[first]++;
    const end = last < known - RECENT_DATES ? last + 1 : known;
    ends[end]++;
    for (let t = first + 1, before = series[first]; t < end; t++) {
      const price = series[t];
      if (price === before) still[t]++;
      else if (price > 0) before = price;
      else unpriced[t]++;
    }
  };
  for (let stock = 0; stock < table.tickers.length; stock++) count(seriesOf(table, stock));
  let listed = 0;
  return Array.from({ length: known }, (_, t) => {
    listed += starts[t] - ends[t];
    const priced = listed - unpriced[t];
    return { t, listed, priced, compared: priced - starts[t], still: still[t] };
  });
}
