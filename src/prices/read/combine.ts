import { InputError } from "../../core/errors.js";
import { sharedFloat32 } from "../../core/shared.js";
import { checkTableSize } from "../limits.js";
import { createPriceTable, type PriceTable, seriesOf } from "../table.js";
import type { Piece } from "./body/piece.js";
import { DAY_LIMIT, isoDateOf } from "./cells/dates.js";
import { SIGNED, type TotalReturns } from "./total-returns.js";

export interface NamedPiece extends Piece {
  path: string;
}

/** Joins the pieces into one table and, if any piece has total returns, a matching array of those. */
export function combinePieces(
  pieces: NamedPiece[],
  what: "prices" | "volumes" = "prices",
): { table: PriceTable; returns?: TotalReturns } {
  if (pieces.length === 1) {
    const [{ tickers, days, prices, tradedValue, returns, percentSigns }] = pieces;
    const origins = percentSigns && Int32Array.from(percentSigns, (sign) => (sign === 1 ? SIGNED : 0));
    return {
      table: { tickers, dates: Array.from(days, isoDateOf), prices, ...(tradedValue && { tradedValue }) },
      returns: returns && { values: returns, origins },
    };
  }
  const tickers = [...new Set(pieces.flatMap((piece) => piece.tickers))].sort();
  // By packed day: first whether it occurs, then its place among the dates.
  const places = new Int32Array(DAY_LIMIT);
  const days: number[] = [];
  for (const piece of pieces) addDays(piece.days, places, days);
  checkTableSize(tickers.length, days.length);
  for (const [t, day] of days.sort((a, b) => a - b).entries()) places[day] = t;
  const dates = days.map(isoDateOf);
  const stocks = new Map(tickers.map((ticker, stock) => [ticker, stock]));

  const join = (field: "prices" | "returns"): PriceTable => {
    const table = createPriceTable(tickers, dates);
    for (const piece of pieces) {
      const values = piece[field];
      if (!values) continue;
      for (const [row, ticker] of piece.tickers.entries()) {
        const series = seriesOf(table, stocks.get(ticker) as number);
        const own = values.subarray(row * piece.days.length, (row + 1) * piece.days.length);
        const t = spread(own, piece.days, places, series);
        if (t >= 0) throw clash(pieces, piece, ticker, piece.days[t], [series[places[piece.days[t]]], own[t]], what);
      }
    }
    return table;
  };
  const size = tickers.length * dates.length;
  const tradedValue = pieces.some((piece) => piece.tradedValue) ? sharedFloat32(size).fill(Number.NaN) : undefined;
  const origins = pieces.some(({ returns }) => returns) ? new Int32Array(size) : undefined;
  pieces.forEach((piece, number) => {
    const { days, tradedValue: own, returns, percentSigns } = piece;
    piece.tickers.forEach((ticker, row) => {
      const [from, to] = [row * days.length, (stocks.get(ticker) as number) * dates.length];
      for (let t = 0; own && tradedValue && t < days.length; t++)
        if (own[from + t] >= 0) tradedValue[to + places[days[t]]] = own[from + t];
      for (let t = 0; returns && origins && t < days.length; t++)
        if (!Number.isNaN(returns[from + t]))
          origins[to + places[days[t]]] = percentSigns?.[from + t] === 1 ? SIGNED : number;
    });
  });
  return {
    table: { ...join("prices"), ...(tradedValue && { tradedValue }) },
    returns: origins && { values: join("returns").prices, origins },
  };
}

function addDays(from: Int32Array, seen: Int32Array, days: number[]): void {
  for (let t = 0; t < from.length; t++) if (seen[from[t]]++ === 0) days.push(from[t]);
}

/** Copies a stock's values to their places. Gives the position of one that meets another value there, or −1. */
function spread(values: Float64Array, days: Int32Array, places: Int32Array, series: Float64Array): number {
  for (let t = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) continue;
    const place = places[days[t]];
    if (!Number.isNaN(series[place]) && series[place] !== values[t]) return t;
    series[place] = values[t];
  }
  return -1;
}

function clash(
  pieces: NamedPiece[],
  later: NamedPiece,
  ticker: string,
  day: number,
  values: number[],
  what: string,
): InputError {
  const earlier = pieces.find(({ tickers, days, prices }) => {
    const [row, t] = [tickers.indexOf(ticker), days.indexOf(day)];
    return row >= 0 && t >= 0 && !Number.isNaN(prices[row * days.length + t]);
  });
  const sheets = later.path.endsWith("]") ? " Choose a sheet with [[sheet]]." : "";
  return new InputError(
    `${ticker} has two ${what} on ${isoDateOf(day)}: ${values[0]} in ${earlier?.path} and ${values[1]} in ${later.path}.`,
    `If one is a newer download, import the older first and then the newer. If they are different stocks, name each file after its ticker.${sheets}`,
  );
}

/** The table without its stocks and dates that have no price. */
export function withoutBlanks(table: PriceTable): PriceTable {
  const has = (stock: number, t: number): boolean => !Number.isNaN(table.prices[stock * table.dates.length + t]);
  const stocks = [...table.tickers.keys()].filter((stock) => table.dates.some((_, t) => has(stock, t)));
  const times = [...table.dates.keys()].filter((t) => stocks.some((stock) => has(stock, t)));
  if (stocks.length === table.tickers.length && times.length === table.dates.length) return table;
  const kept = createPriceTable(
    stocks.map((stock) => table.tickers[stock]),
    times.map((t) => table.dates[t]),
  );
  for (const [row, stock] of stocks.entries()) {
    const series = seriesOf(table, stock);
    seriesOf(kept, row).set(times.map((t) => series[t]));
  }
  const { tradedValue, dates } = table;
  if (!tradedValue) return kept;
  const traded = sharedFloat32(kept.prices.length);
  for (const [row, stock] of stocks.entries())
    traded.set(
      times.map((t) => tradedValue[stock * dates.length + t]),
      row * times.length,
    );
  return { ...kept, tradedValue: traded };
}
