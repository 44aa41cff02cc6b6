import { InputError } from "../../core/errors.js";
import { checkTableSize } from "../limits.js";
import { createPriceTable, type PriceTable, seriesOf } from "../table.js";
import type { Piece } from "./body/piece.js";
import { DAY_LIMIT, isoDateOf } from "./cells/dates.js";

export interface NamedPiece extends Piece {
  path: string;
}

/** Joins the pieces into one table of prices and, if any piece has total returns, a matching table of those. */
export function combinePieces(
  pieces: NamedPiece[],
  what: "prices" | "volumes" = "prices",
): { table: PriceTable; returns?: PriceTable } {
  if (pieces.length === 1) {
    const [{ tickers, days, prices, returns }] = pieces;
    const dates = Array.from(days, isoDateOf);
    return { table: { tickers, dates, prices }, returns: returns && { tickers, dates, prices: returns } };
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
  return { table: join("prices"), returns: pieces.some(({ returns }) => returns) ? join("returns") : undefined };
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
  return kept;
}
