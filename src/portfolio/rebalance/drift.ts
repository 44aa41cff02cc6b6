import type { IsoDate } from "../../core/dates.js";
import type { PriceTable } from "../../prices/table.js";
import { lastPrice } from "../positions.js";

/** Weights as they were on a day. */
export interface Held {
  asOf: IsoDate;
  holdings: readonly { ticker: string; weight: number }[];
}

/**
 * Each holding's share of the stocks' worth on `date`, if none was traded meanwhile. A stock stays at its last price,
 * and one that has no price by both days is taken not to have moved.
 */
export function weightsOn(prices: PriceTable, { asOf, holdings }: Held, date: IsoDate): Map<string, number> {
  const rows = new Map(prices.tickers.map((ticker, stock) => [ticker, stock]));
  const priceOn = (stock: number, day: IsoDate): number => lastPrice(prices, stock, day)?.price ?? Number.NaN;
  const worths = holdings.map(({ ticker, weight }) => {
    const stock = rows.get(ticker);
    return weight * ((stock !== undefined && priceOn(stock, date) / priceOn(stock, asOf)) || 1);
  });
  const total = worths.reduce((sum, worth) => sum + worth, 0);
  return new Map(holdings.map(({ ticker }, index) => [ticker, worths[index] / total]));
}
