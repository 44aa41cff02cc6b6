import type { IsoDate } from "../core/dates.js";
import { sharedFloat64 } from "../core/shared.js";

/** Prices by stock and date. A price is usable when it is above 0; others are kept so that checks can report them. */
export interface PriceTable {
  /** Distinct, in ascending order of code units. */
  readonly tickers: readonly string[];
  /** Distinct and ascending. */
  readonly dates: readonly IsoDate[];
  /** One stock after another: stock i on date t is `prices[i * dates.length + t]`. NaN where there is none. */
  readonly prices: Float64Array;
  /** Close × volume, laid out as `prices` is. NaN where it is unknown, and absent if it is unknown throughout. */
  readonly tradedValue?: Float32Array;
  /** The currency of each of `tickers`, such as "USD", or "" where it is unknown. Absent if it is unknown throughout. */
  readonly currencies?: readonly string[];
}

/** A table with every price missing. */
export function createPriceTable(tickers: readonly string[], dates: readonly IsoDate[]): PriceTable {
  return { tickers, dates, prices: sharedFloat64(tickers.length * dates.length).fill(Number.NaN) };
}

/** One stock's prices, as a view into the table. */
export function seriesOf(table: PriceTable, stock: number): Float64Array {
  return table.prices.subarray(stock * table.dates.length, (stock + 1) * table.dates.length);
}

/** One stock's traded values, as a view into the table, if it has any. */
export function tradedValueOf({ tradedValue, dates }: PriceTable, stock: number): Float32Array | undefined {
  return tradedValue?.subarray(stock * dates.length, (stock + 1) * dates.length);
}
