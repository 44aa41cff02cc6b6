import { checkDate, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { sharedFloat32 } from "../core/shared.js";
import { checkTableSize } from "./limits.js";
import { createPriceTable, type PriceTable } from "./table.js";

export interface PriceRow {
  date: IsoDate;
  ticker: string;
  /** NaN for none. */
  price: number;
  /** The number of shares traded, which is multiplied by `price`. */
  volume?: number;
  /** The money traded. It is used in place of `volume`. */
  tradedValue?: number;
}

/** A table from rows in any order. A row may be repeated, but not with another price. */
export function priceTableFrom(rows: Iterable<PriceRow>): PriceTable {
  const dateSet = new Set<IsoDate>();
  const byTicker = new Map<string, Map<IsoDate, number>>();
  const traded: { ticker: string; date: IsoDate; value: number }[] = [];
  for (const row of rows) {
    const { date, ticker, price } = row;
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
    const value = tradedValueIn(row);
    if (value >= 0) traded.push({ ticker, date, value });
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
  if (traded.length === 0) return table;
  const stocks = new Map(table.tickers.map((ticker, stock) => [ticker, stock]));
  const tradedValue = sharedFloat32(table.prices.length).fill(Number.NaN);
  for (const { ticker, date, value } of traded)
    tradedValue[(stocks.get(ticker) as number) * position.size + (position.get(date) as number)] = value;
  return { ...table, tradedValue };
}

/** NaN where it is unknown. Rows often come with a volume that is null or text, which must not cost them their price. */
function tradedValueIn({ price, volume, tradedValue }: PriceRow): number {
  const known = (value: unknown): value is number => typeof value === "number" && value >= 0 && Number.isFinite(value);
  if (known(tradedValue)) return tradedValue;
  return known(volume) && price > 0 ? price * volume : Number.NaN;
}
