import type { PriceTable } from "../prices/table.js";
import { type INTERVALS, type Periods, periodsOf } from "./interval.js";
import { createReturns, logReturns, type Returns, returnsOf } from "./returns.js";
import { type ResolvedWindow, usablePrices } from "./window.js";

/** One stock in a window. Prices are NaN where there is none, and returns are log returns. */
export interface StockHistory {
  prices: Float64Array;
  returns: Float64Array;
  /** The same at the interval at which stocks are correlated. */
  sampled: { prices: Float64Array; returns: Float64Array };
}

/** Works out stocks' returns in a window, and holds those of the stocks that it is told to keep. */
export class Histories {
  /** How many sampled returns make a year. */
  readonly periodsPerYear: number;
  private readonly periods: Periods | undefined;
  private readonly prices: Float64Array;
  private readonly daily: Returns;
  private readonly sampled: Returns;
  /** Each kept stock's row in the returns. The next free row is scratch. */
  private readonly rows = new Map<number, number>();

  constructor(
    private readonly table: PriceTable,
    private readonly resolved: ResolvedWindow,
    interval: keyof typeof INTERVALS,
  ) {
    const { window, columns } = resolved;
    this.periods = periodsOf(table, window, interval);
    this.periodsPerYear = this.periods?.aYear ?? window.periodsPerYear;
    this.prices = new Float64Array(columns.length);
    this.daily = createReturns(table.tickers.length, columns.length - 1);
    this.sampled = this.periods ? createReturns(table.tickers.length, this.periods.count - 1) : this.daily;
  }

  /** A stock's history, in arrays that the next call overwrites. */
  read(stock: number): StockHistory {
    const prices = usablePrices(this.table, stock, this.resolved.columns, this.prices);
    const returns = returnsOf(this.daily, this.rows.size);
    logReturns(prices, returns);
    const sampled = {
      prices: this.periods?.lastPrices(stock) ?? prices,
      returns: returnsOf(this.sampled, this.rows.size),
    };
    if (this.periods) logReturns(sampled.prices, sampled.returns);
    return { prices, returns, sampled };
  }

  /** Keeps the returns of the stock that was read last. */
  keep(stock: number): void {
    this.rows.set(stock, this.rows.size);
  }

  dailyReturnsOf(stock: number): Float64Array {
    return returnsOf(this.daily, this.rows.get(stock) as number);
  }

  /** The sampled returns of some kept stocks, ascending. They are moved together in place, so this comes last. */
  finish(stocks: readonly number[]): Returns {
    const { days, values } = this.sampled;
    for (const [row, stock] of stocks.entries()) {
      const from = this.rows.get(stock) as number;
      if (from > row) values.copyWithin(row * days, from * days, (from + 1) * days);
    }
    return { stocks: stocks.length, days, values: values.subarray(0, stocks.length * days) };
  }
}
