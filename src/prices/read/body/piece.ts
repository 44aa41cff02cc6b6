import { compareText } from "../../../core/text.js";
import { type Axes, NONE } from "./axes.js";
import type { Grid } from "./grid.js";
import type { BodyReader } from "./reader.js";
import type { Particulars } from "./side-columns.js";

/** One file's prices, laid out like a price table. It is plain data, so that a thread can return it. */
export interface Piece {
  tickers: string[];
  /** Ascending, packed as `Day`. */
  days: Int32Array;
  prices: Float64Array;
  /** Total returns, in the same places as the prices. */
  returns?: Float64Array;
  /** 1 where a return had a % sign, whether it is in `returns` or stands for the price. */
  percentSigns?: Float64Array;
  /** The header says that the returns are in percent. */
  percentHeader?: boolean;
  tradedValue?: Float32Array;
  /** For each of `tickers`. */
  particulars?: Particulars[];
}

interface Wanted {
  returns: boolean;
  /** Keep the dates that have no value. */
  allDates: boolean;
}

/** Sorts what was read, and leaves out the tickers and dates that have no value. */
export function toPiece(reader: BodyReader, axes: Axes, days: Int32Array, wanted: Wanted): Piece {
  const usedStocks = new Uint8Array(axes.tickers.length);
  const usedDates = new Uint8Array(days.length).fill(Number(wanted.allDates));
  reader.prices.markUsed(usedStocks, usedDates);
  reader.returns.markUsed(usedStocks, usedDates);
  reader.side?.markUsed(usedStocks, usedDates);

  const stocks = [...usedStocks.keys()].filter((stock) => usedStocks[stock]);
  stocks.sort((a, b) => compareText(axes.tickers[a], axes.tickers[b]));
  const rows = new Int32Array(usedStocks.length).fill(NONE);
  for (const [row, stock] of stocks.entries()) rows[stock] = row;
  const { sorted, columns } = sortDays(days, usedDates);

  const places = { rows, columns, height: stocks.length, length: sorted.length };
  const series = (grid: Grid): Float64Array => {
    const result = grid.toSeries(places);
    if (result instanceof Float64Array) return result;
    throw reader.clashError(result, axes.lines[result.date]);
  };
  const { traded, percentSigns } = reader;
  const prices = series(reader.prices);
  return {
    tickers: stocks.map((stock) => axes.tickers[stock]),
    days: sorted,
    prices,
    returns: wanted.returns ? series(reader.returns) : undefined,
    percentSigns: percentSigns && series(percentSigns),
    tradedValue: traded?.found ? traded.grid.toSeriesBeside(prices, places) : undefined,
    particulars: reader.side?.particularsOf(stocks, days, reader.decimal.mark),
  };
}

/** The distinct used days in order, and where each date falls among them. */
function sortDays(days: Int32Array, used: Uint8Array): { sorted: Int32Array; columns: Int32Array } {
  let order = new Int32Array(days.length);
  let [length, falls] = [0, 0];
  for (let date = 0; date < days.length; date++) {
    if (!used[date]) continue;
    if (length > 0 && days[date] < days[order[length - 1]]) falls++;
    order[length++] = date;
  }
  order = order.subarray(0, length);
  if (falls === length - 1) order.reverse();
  else if (falls > 0) order.sort((a, b) => days[a] - days[b]);
  const sorted = new Int32Array(order.length);
  const columns = new Int32Array(days.length).fill(NONE);
  let count = 0;
  for (let at = 0; at < length; at++) {
    const date = order[at];
    if (count === 0 || sorted[count - 1] !== days[date]) sorted[count++] = days[date];
    columns[date] = count - 1;
  }
  return { sorted: sorted.subarray(0, count), columns };
}
