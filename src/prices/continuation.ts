import { type PriceTable, seriesOf } from "./table.js";

/** The latest dates on which two tables are compared: about a quarter of daily prices. */
const COMPARED_DATES = 60;
/** Of each table's stocks and compared dates, the other must have this share. Stocks list and delist between downloads. */
const LEAST_COMMON = { stocks: 2 / 3, dates: 0.9 };
/** Two returns are the same if rounding prices to cents can explain the difference, at prices of 10 and more. */
const SAME_RETURN = 0.002;
/** Room for corrected ticks, penny stocks, and a last day that was downloaded before the close. */
const LEAST_AGREEING = 0.8;
/** A day that moves less than this agrees with any other calm day, and so proves nothing. */
const TELLING_RETURN = 2 * SAME_RETURN;

/**
 * Whether `later` is a later download of the prices in `earlier`: it ends later, has much the same stocks, and has the
 * same dates and returns where `earlier` ends. Returns are compared because splits and dividends restate prices.
 */
export function continues(earlier: PriceTable, later: PriceTable): boolean {
  const end = earlier.dates[earlier.dates.length - 1];
  if (later.dates[later.dates.length - 1] <= end) return false;
  const start = [later.dates[0], earlier.dates.slice(-COMPARED_DATES)[0]].sort()[1];
  const compared = ({ dates }: PriceTable): string[] => dates.filter((date) => date >= start && date <= end);
  const dates = common(compared(earlier), compared(later), LEAST_COMMON.dates);
  const tickers = common(earlier.tickers, later.tickers, LEAST_COMMON.stocks);
  if (dates.length < 2 || tickers.length === 0) return false;

  const [before, after] = [earlier, later].map((table) => returnsOn(table, tickers, dates));
  let [telling, agreeing] = [0, 0];
  for (const [at, value] of before.entries()) {
    if (!(Math.max(Math.abs(value), Math.abs(after[at])) > TELLING_RETURN)) continue;
    telling++;
    if (Math.abs(value - after[at]) <= SAME_RETURN) agreeing++;
  }
  return telling > 0 && agreeing >= LEAST_AGREEING * telling;
}

/** What both lists have, or nothing if that is less than `share` of either. */
function common(first: readonly string[], second: readonly string[], share: number): string[] {
  const known = new Set(second);
  const both = first.filter((item) => known.has(item));
  return both.length >= share * Math.max(first.length, second.length) ? both : [];
}

/** Log returns from each of `dates` to the next, one stock after another. */
function returnsOn(table: PriceTable, tickers: readonly string[], dates: readonly string[]): number[] {
  const stocks = new Map(table.tickers.map((ticker, stock) => [ticker, stock]));
  const columns = dates.map((date) => table.dates.lastIndexOf(date));
  return tickers.flatMap((ticker) => {
    const series = seriesOf(table, stocks.get(ticker) as number);
    return columns.slice(1).map((column, t) => Math.log(series[column] / series[columns[t]]));
  });
}
