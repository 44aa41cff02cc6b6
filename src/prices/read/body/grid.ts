import { sharedFloat32, sharedFloat64 } from "../../../core/shared.js";

const TILE_BITS = 11;

/** Two values for one place. `date` is the later row's number for its date. */
export interface Clash {
  stock: number;
  date: number;
  values: [number, number];
}

/**
 * Values by stock and date, numbered as they turn up. They are kept in small tiles, so the grid grows either way
 * without copying, and turns from the file's rows into the table's series within the processor's cache.
 */
export class Grid {
  /** `tiles[date >> dateBits][stock >> stockBits]`, with a date's stocks side by side. */
  private readonly tiles: Float64Array[][] = [];
  private readonly stockBits: number;
  private readonly dateBits: number;

  constructor(manyStocks: boolean) {
    this.stockBits = manyStocks ? 5 : 0;
    this.dateBits = TILE_BITS - this.stockBits;
  }

  get(stock: number, date: number): number {
    return this.tiles[date >> this.dateBits]?.[stock >> this.stockBits]?.[this.offset(stock, date)] ?? Number.NaN;
  }

  /** False, with nothing stored, if the place holds another value. */
  put(stock: number, date: number, value: number): boolean {
    const tile = this.tiles[date >> this.dateBits]?.[stock >> this.stockBits] ?? this.addTile(stock, date);
    const offset = this.offset(stock, date);
    if (!Number.isNaN(tile[offset]) && tile[offset] !== value) return false;
    tile[offset] = value;
    return true;
  }

  /** Stores the value whatever the place holds. NaN empties it. */
  set(stock: number, date: number, value: number): void {
    const tile = this.tiles[date >> this.dateBits]?.[stock >> this.stockBits] ?? this.addTile(stock, date);
    tile[this.offset(stock, date)] = value;
  }

  /** Flags the stocks and dates that have a value. */
  markUsed(stocks: Uint8Array, dates: Uint8Array): void {
    const width = 1 << this.stockBits;
    this.eachTile((tile, firstStock, firstDate) => {
      const any = (from: number, to: number, step: number): number => {
        for (let at = from; at < to; at += step) if (!Number.isNaN(tile[at])) return 1;
        return 0;
      };
      for (let cursor = 0; cursor < width && firstStock + cursor < stocks.length; cursor++) {
        stocks[firstStock + cursor] ||= any(cursor, tile.length, width);
      }
      for (let at = 0, date = firstDate; at < tile.length && date < dates.length; at += width, date++) {
        dates[date] ||= any(at, at + width, 1);
      }
    });
  }

  /** Lays the values out stock after stock, with stock s in row `rows[s]` and date d in column `columns[d]`. */
  toSeries(rows: Int32Array, columns: Int32Array, height: number, length: number): Float64Array | Clash {
    const series = sharedFloat64(height * length).fill(Number.NaN);
    const width = 1 << this.stockBits;
    let clash: Clash | undefined;
    this.eachTile((tile, firstStock, firstDate) => {
      for (let cursor = 0; cursor < width && firstStock + cursor < rows.length; cursor++) {
        const start = rows[firstStock + cursor] * length;
        for (let at = cursor, date = firstDate; at < tile.length; at += width, date++) {
          const value = tile[at];
          if (Number.isNaN(value)) continue;
          const known = series[start + columns[date]];
          if (!Number.isNaN(known) && known !== value)
            clash ??= { stock: firstStock + cursor, date, values: [known, value] };
          series[start + columns[date]] = value;
        }
      }
    });
    return clash ?? series;
  }

  /** The same in single precision, for the places at which `prices` has a value. Nothing clashes. */
  toSeriesBeside(prices: Float64Array, rows: Int32Array, columns: Int32Array, length: number): Float32Array {
    const series = sharedFloat32(prices.length).fill(Number.NaN);
    const width = 1 << this.stockBits;
    this.eachTile((tile, firstStock, firstDate) => {
      for (let cursor = 0; cursor < width && firstStock + cursor < rows.length; cursor++) {
        const row = rows[firstStock + cursor];
        for (let at = cursor, date = firstDate; row >= 0 && at < tile.length; at += width, date++) {
          if (Number.isNaN(tile[at]) || columns[date] < 0) continue;
          const place = row * length + columns[date];
          if (!Number.isNaN(prices[place])) series[place] = tile[at];
        }
      }
    });
    return series;
  }

  private offset(stock: number, date: number): number {
    return ((date << this.stockBits) | (stock & ((1 << this.stockBits) - 1))) & ((1 << TILE_BITS) - 1);
  }

  private addTile(stock: number, date: number): Float64Array {
    const tile = new Float64Array(1 << TILE_BITS).fill(Number.NaN);
    this.tiles[date >> this.dateBits] ??= [];
    this.tiles[date >> this.dateBits][stock >> this.stockBits] = tile;
    return tile;
  }

  private eachTile(visit: (tile: Float64Array, firstStock: number, firstDate: number) => void): void {
    this.tiles.forEach((band, down) => {
      band.forEach((tile, across) => {
        visit(tile, across << this.stockBits, down << this.dateBits);
      });
    });
  }
}
