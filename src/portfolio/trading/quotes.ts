import type { IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { calendarUpTo, usablePrices } from "../../market/window.js";
import { RECENT_DATES } from "../../prices/calendar.js";
import type { PriceTable } from "../../prices/table.js";

export interface Quotes {
  date: IsoDate;
  /** Of the stocks that have a recent price. */
  prices: Map<string, number>;
  notices: Notice[];
}

/** A price that is the same on this many dates in a row, two weeks of trading days, is no longer being made. */
const STALE_DATES = 10;

/** The prices to trade at: those of the last trading day up to `asOf`, or of the few before it. */
export function quote(table: PriceTable, tickers: readonly string[], asOf: IsoDate | undefined): Quotes {
  const columns = calendarUpTo(table, asOf).slice(-STALE_DATES);
  if (columns.length === 0)
    throw new InputError(`There are no prices up to ${asOf}.`, `They start on ${table.dates[0]}.`, "too-few-prices");
  const date = table.dates[columns[columns.length - 1]];
  const stocks = new Map(table.tickers.map((ticker, stock) => [ticker, stock]));
  const quotes: Quotes = { date, prices: new Map(), notices: [] };
  const stale: string[] = [];
  for (const ticker of tickers) {
    const stock = stocks.get(ticker);
    const prices = stock === undefined ? new Float64Array() : usablePrices(table, stock, columns);
    const last = prices.findLastIndex((price) => price > 0);
    if (last < Math.max(0, columns.length - RECENT_DATES)) continue;
    quotes.prices.set(ticker, prices[last]);
    if (prices.length === STALE_DATES && prices.every((price) => price === prices[last])) stale.push(ticker);
    const used = table.dates[columns[last]];
    if (used === date) continue;
    const text = `${ticker} has no price on ${date}; that of ${used} is used.`;
    quotes.notices.push(notice("old-price", text, { tickers: [ticker], dates: [used] }));
  }
  if (stale.length > 0) {
    const text = `These prices have not moved on the last ${STALE_DATES} dates, and may be stale: ${listed(stale, 12)}. Check that the stocks still trade.`;
    quotes.notices.push(notice("stale-price", text, { tickers: stale }));
  }
  return quotes;
}
