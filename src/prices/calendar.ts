import { type PriceTable, seriesOf } from "./table.js";

/** A stock with a price on one of this many latest dates is taken to be still trading. */
export const RECENT_DATES = 5;

/**
 * The trading calendar, as indices into `table.dates`: the dates on which at least half of the then-listed stocks
 * have a price. A stock is listed from its first price to its last, or to the end if that is recent. Only the first
 * `known` dates are looked at, so later prices cannot change the calendar of an earlier window.
 */
export function tradingCalendar(table: PriceTable, known: number = table.dates.length): number[] {
  // Gaps are counted, not prices, because they are few.
  const unpriced = new Int32Array(known);
  const listingChange = new Int32Array(known + 1);
  for (let stock = 0; stock < table.tickers.length; stock++) {
    const series = seriesOf(table, stock);
    let first = 0;
    let last = known - 1;
    while (first < known && !(series[first] > 0)) first++;
    if (first === known) continue;
    while (!(series[last] > 0)) last--;
    listingChange[first]++;
    const end = last < known - RECENT_DATES ? last + 1 : known;
    listingChange[end]--;
    for (let t = first; t < end; t++) if (!(series[t] > 0)) unpriced[t]++;
  }
  const calendar: number[] = [];
  for (let t = 0, listed = 0; t < known; t++) {
    listed += listingChange[t];
    if (listed > 0 && 2 * unpriced[t] <= listed) calendar.push(t);
  }
  return calendar;
}
