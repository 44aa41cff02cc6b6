// Weekly and monthly prices stand for a period, which vendors date in different ways.
import { addMonths, dayNumber, type IsoDate, isoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { sharedFloat32 } from "../core/shared.js";
import { counted } from "../core/text.js";
import { createPriceTable, type PriceTable, seriesOf } from "./table.js";

interface Period {
  /** The days from one price to the next. */
  step: { least: number; most: number };
  /** Two datings of one period's end are at most this many days apart, as over a long weekend. */
  apart: number;
  endOf(date: IsoDate): IsoDate;
}

/** Day 0 was a Thursday. This is 0 for a Sunday. */
const weekday = (date: IsoDate): number => (((dayNumber(date) + 4) % 7) + 7) % 7;
const monthEnd = (date: IsoDate): IsoDate => isoDate(dayNumber(addMonths(`${date.slice(0, 8)}01`, 1)) - 1);

const WEEK: Period = {
  step: { least: 4, most: 10 },
  apart: 3,
  endOf: (date: IsoDate): IsoDate => isoDate(dayNumber(date) + ((7 - weekday(date)) % 7)),
};
const MONTH: Period = { step: { least: 25, most: 36 }, apart: 4, endOf: monthEnd };
/** Quarters and years end with a month too. */
const LONGER: Period = { ...MONTH, step: { least: 37, most: 400 } };

/** With more dates than this to a period on average, they are the days of daily prices. */
const MOST_DATINGS = 2.3;
/** Fewer dates than this show no rhythm. */
const LEAST_DATES = 4;
/** A month's first trading day is at most this late. */
const LAST_OF_FIRST_DAYS = 4;
/** All but this share of the steps must be a period long: vendors append the latest day to weekly and monthly prices. */
const STRAY_SHARE = 0.25;

/** The period of dates that are a week or more apart, where those within a few days of each other count as one. */
function periodOf(dates: readonly IsoDate[]): Period | undefined {
  const days = dates.map(dayNumber);
  return [LONGER, MONTH, WEEK].find(({ step, apart }) => {
    const firsts: number[] = [];
    for (const day of days) if (!(day - firsts[firsts.length - 1] <= apart)) firsts.push(day);
    const fitting = firsts.filter((day, at) => day - firsts[at - 1] >= step.least && day - firsts[at - 1] <= step.most);
    const sparse = days.length <= MOST_DATINGS * firsts.length;
    return sparse && firsts.length >= LEAST_DATES && fitting.length >= (1 - STRAY_SHARE) * (firsts.length - 1);
  });
}

/** Whether the dates are a month apart and fall on its first days. */
export function startMonths(dates: readonly IsoDate[]): boolean {
  const early = dates.filter((date) => Number(date.slice(8)) <= LAST_OF_FIRST_DAYS);
  return early.length >= dates.length - 1 && periodOf(dates) === MONTH;
}

export const MONTH_STARTS =
  "Yahoo and others put a month's last price there, a month before it was known. If that is so here, import with [[periodEnds=true]].";

/** Dates each price at the end of its month, or on the Friday of its week. */
export function atPeriodEnds(table: PriceTable): PriceTable {
  const period = periodOf(table.dates);
  if (period !== MONTH && period !== WEEK) {
    throw new InputError(
      "[[periodEnds]] is for weekly or monthly prices, and these are neither.",
      "Leave it out.",
      "invalid-option",
    );
  }
  // A week may be dated on the Sunday before it.
  const friday = (date: IsoDate): IsoDate => isoDate(dayNumber(date) + 5 - weekday(date));
  return redated(table, table.dates.map(period === MONTH ? monthEnd : friday));
}

/** Gives one date, the latest, to a period that some stocks date on its last trading day and others on its last day. */
export function withOneDating(table: PriceTable): { table: PriceTable; notices: Notice[] } {
  const period = periodOf(table.dates);
  const dates = [...table.dates];
  const moved: number[] = [];
  for (let t = dates.length - 2, last = t + 1; period && t >= 0; t--) {
    const near =
      dayNumber(dates[last]) - dayNumber(dates[t]) <= period.apart &&
      period.endOf(dates[t]) === period.endOf(dates[last]);
    const hasBoth = (_: string, stock: number): boolean => {
      const [price, ...later] = seriesOf(table, stock).subarray(t, last + 1);
      return !Number.isNaN(price) && later.some((other) => !Number.isNaN(other));
    };
    if (!near || table.tickers.some(hasBoth)) last = t;
    else {
      dates[t] = dates[last];
      moved.push(t);
    }
  }
  if (moved.length === 0) return { table, notices: [] };
  const example = moved[moved.length - 1];
  const text = `The stocks date ${counted(moved.length, period === WEEK ? "week" : "month")} in two ways, such as ${table.dates[example]} and ${dates[example]}. The later date was taken for all.`;
  // A Sunday ends a week for some vendors, and starts one for others.
  const doubt = period === WEEK ? " If it is the start of a week, import those stocks apart, with [[periodEnds]]." : "";
  const merged = notice("dates-merged", text + doubt, {
    severity: doubt ? "warning" : "info",
    dates: moved.map((t) => table.dates[t]).reverse(),
  });
  return { table: redated(table, dates), notices: [merged] };
}

/** The table with `dates` in place of its own. Where two become one, the later price counts. */
function redated(table: PriceTable, dates: readonly IsoDate[]): PriceTable {
  const distinct = [...new Set(dates)];
  const places = new Map(distinct.map((date, t) => [date, t]));
  const { prices } = createPriceTable(table.tickers, distinct);
  const tradedValue = table.tradedValue && sharedFloat32(prices.length).fill(Number.NaN);
  table.prices.forEach((price, at) => {
    if (Number.isNaN(price)) return;
    const place = Math.floor(at / dates.length) * distinct.length + (places.get(dates[at % dates.length]) as number);
    prices[place] = price;
    if (tradedValue) tradedValue[place] = table.tradedValue?.[at] as number;
  });
  return { ...table, dates: distinct, prices, ...(tradedValue && { tradedValue }) };
}
