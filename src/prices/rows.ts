import { checkDate, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { checkTableSize } from "./limits.js";
import { createPriceTable, type PriceTable } from "./table.js";

export interface PriceRow {
  date: IsoDate;
  ticker: string;
  /** NaN for none. */
  price: number;
}

/** A table from rows in any order. A row may be repeated, but not with another price. */
export function priceTableFrom(rows: Iterable<PriceRow>): PriceTable {
  const dateSet = new Set<IsoDate>();
  const byTicker = new Map<string, Map<IsoDate, number>>();
  for (const { date, ticker, price } of rows) {
    if (typeof ticker !== "string" || ticker === "") {
      throw new InputError(`The row for ${date} has no ticker.`, "Give every row its ticker as text.");
    }
    if (typeof price !== "number" || Math.abs(price) === Number.POSITIVE_INFINITY) {
      throw new InputError(
        `The price of ${ticker} on ${date} is "${price}".`,
        "Give a finite number, or NaN for none.",
      );
    }
    if (Number.isNaN(price)) continue;
    if (!dateSet.has(date)) checkDate(`For ${ticker},`, typeof date === "string" ? date : `${date} (not text)`);
    dateSet.add(date);
    const series = byTicker.get(ticker) ?? new Map<IsoDate, number>();
    const known = series.get(date) ?? price;
    if (known !== price) {
      throw new InputError(`${ticker} has two prices on ${date}: ${known} and ${price}.`, "Keep one of the rows.");
    }
    byTicker.set(ticker, series.set(date, price));
  }
  if (byTicker.size === 0)
    throw new InputError("There are no prices.", "Give at least one row with a price.", "too-few-prices");
  checkTableSize(byTicker.size, dateSet.size);

  const table = createPriceTable([...byTicker.keys()].sort(), [...dateSet].sort());
  const position = new Map(table.dates.map((date, t) => [date, t]));
  table.tickers.forEach((ticker, stock) => {
    for (const [date, price] of byTicker.get(ticker) ?? []) {
      table.prices[stock * position.size + (position.get(date) as number)] = price;
    }
  });
  return table;
}
