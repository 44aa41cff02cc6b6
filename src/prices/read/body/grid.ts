import { sharedFloat32, sharedFloat64 } from "../../../core/shared.js";

/** The dates in a strip. They fill an odd number of cache lines, so that a row's stocks do not compete for a few. */
const STRIP = 72;
/** A grid of up to this many values is copied out at the end. A larger one becomes the table where it lies. */
const SMALL = 2 ** 18;
const NO_STRIP = -1;

/** The room that a grid needs for this many dates of a stock. */
export function paddedLength(dates: number): number {
  return Math.ceil(dates / STRIP) * STRIP;
}

/** Two values for one place. `date` is the later row's number for its date. */
export interface Clash {
  stock: number;
  date: number;
  values: [number, number];
}

/** Where values go in a table of `height` stocks and `length` dates: stock s in row `rows[s]`, date d in `columns[d]`. */
export interface Places {
  rows: Int32Array;
  columns: Int32Array;
  height: number;
  length: number;
}

/**
 * Values by stock and date, numbered as they turn up. They are kept in strips of one stock's dates, handed out from one
 * array as they are needed. At the end the strips are sorted where they are: the first touch of memory costs more than
 * parsing the numbers that fill it, so a second array would be the slowest part of reading.
 */
export class Grid {
  private values: Float64Array = new Float64Array(0);
  /** `bands[date / STRIP][stock]` is the number of a strip, or NO_STRIP. */
  private readonly bands: Int32Array[] = [];
  private strips = 0;
  /** The last band in which `putRow` gave all its stocks a strip. They are the same in every call. */
  private filledBand = -1;

  /** `expected` values are made room for at once. Room that is never used costs no memory. */
  constructor(private readonly expected: number = 0) {}

  /** Takes over series of `paddedLength(dates)` values, of which the `series[s]`-th is stock s. It must be empty. */
  adopt(values: Float64Array, series: Int32Array, dates: number): void {
    const across = paddedLength(dates) / STRIP;
    for (let down = 0; down < across; down++) this.bands.push(series.map((each) => each * across + down));
    this.values = values;
    this.strips = (series.reduce((a, b) => Math.max(a, b)) + 1) * across;
  }

  get(stock: number, date: number): number {
    const strip = this.bands[(date / STRIP) | 0]?.[stock] ?? NO_STRIP;
    return strip === NO_STRIP ? Number.NaN : this.values[strip * STRIP + (date % STRIP)];
  }

  /** False, with nothing stored, if the place holds another value. */
  put(stock: number, date: number, value: number): boolean {
    const at = this.placeOf(stock, date);
    const { values } = this;
    if (!Number.isNaN(values[at]) && values[at] !== value) return false;
    values[at] = value;
    return true;
  }

  /**
   * Puts `cells[columns[i]]` for `stocks[i]`, from i = `from` on, where NaN is no value. It stops at a cell below 0, or
   * at a place that is taken, and gives that i. It makes no other choice, as blanks come in no order that a processor
   * could foresee.
   */
  putRow(stocks: Int32Array, date: number, cells: Float64Array, columns: Int32Array, from: number): number {
    const down = (date / STRIP) | 0;
    if (this.filledBand !== down) for (const stock of stocks) this.placeOf(stock, date);
    this.filledBand = down;
    const { values } = this;
    const [band, offset] = [this.bands[down], date - down * STRIP];
    for (let at = from; at < columns.length; at++) {
      const value = cells[columns[at]];
      const place = band[stocks[at]] * STRIP + offset;
      if (value < 0 || !Number.isNaN(values[place])) return at;
      values[place] = value;
    }
    return columns.length;
  }

  /** Stores the value whatever the place holds. NaN empties it. */
  set(stock: number, date: number, value: number): void {
    const at = this.placeOf(stock, date);
    this.values[at] = value;
  }

  /** Flags the stocks and dates that have a value. */
  markUsed(stocks: Uint8Array, dates: Uint8Array): void {
    const { values } = this;
    this.bands.forEach((band, down) => {
      const own = dates.subarray(down * STRIP, (down + 1) * STRIP);
      let open = own.includes(0);
      for (let stock = 0; stock < band.length; stock++) {
        if (band[stock] === NO_STRIP || (stocks[stock] && !open)) continue;
        for (let t = 0, at = band[stock] * STRIP; t < own.length; t++, at++)
          if (!Number.isNaN(values[at])) stocks[stock] = own[t] = 1;
        open &&= own.includes(0);
      }
    });
  }

  /** Lays the values out stock after stock, which uses up the grid. Two dates may be one day, and so may clash. */
  toSeries(places: Places): Float64Array | Clash {
    const { series, clash } = this.layOut(places);
    if (clash) return clash;
    const wasteful = 2 * series.length < this.strips * STRIP;
    if (series.buffer instanceof SharedArrayBuffer && !wasteful) return series;
    const copy = sharedFloat64(series.length);
    copy.set(series);
    return copy;
  }

  /** The same in single precision, for the places at which `prices` has a value. Nothing clashes. */
  toSeriesBeside(prices: Float64Array, places: Places): Float32Array {
    const { series } = this.layOut(places);
    const narrow = sharedFloat32(prices.length);
    for (let at = 0; at < narrow.length; at++) narrow[at] = Number.isNaN(prices[at]) ? Number.NaN : series[at];
    return narrow;
  }

  private placeOf(stock: number, date: number): number {
    const down = (date / STRIP) | 0;
    const band = down < this.bands.length ? this.bands[down] : undefined;
    const strip = band && stock < band.length ? band[stock] : NO_STRIP;
    return (strip === NO_STRIP ? this.addStrip(stock, down) : strip) * STRIP + date - down * STRIP;
  }

  private addStrip(stock: number, down: number): number {
    while (this.bands.length <= down) this.bands.push(new Int32Array(0));
    const band = this.bands[down];
    if (stock >= band.length) {
      this.bands[down] = new Int32Array(Math.max(stock + 1, 2 * band.length)).fill(NO_STRIP);
      this.bands[down].set(band);
    }
    this.reserve(this.strips + 1);
    this.blank(this.strips);
    this.bands[down][stock] = this.strips;
    return this.strips++;
  }

  private blank(strip: number): void {
    const { values } = this;
    for (let at = strip * STRIP; at < (strip + 1) * STRIP; at++) values[at] = Number.NaN;
  }

  private reserve(strips: number): void {
    if (strips * STRIP <= this.values.length) return;
    const size = Math.max(strips * STRIP, 2 * this.values.length, Math.min(this.expected, SMALL));
    const values = size <= SMALL ? new Float64Array(size) : sharedFloat64(Math.max(size, Math.ceil(this.expected)));
    values.set(this.values.subarray(0, this.strips * STRIP));
    this.values = values;
  }

  private layOut({ rows, columns, height, length }: Places): { series: Float64Array; clash?: Clash } {
    const across = Math.ceil(columns.length / STRIP);
    this.sortStrips(rows, height, across);
    const { values } = this;
    const inOrder = columns.every((column, date) => column === date);
    const read = new Float64Array(inOrder ? 0 : columns.length);
    let clash: Clash | undefined;
    // A row moves to the left, and so never onto a later one.
    for (let row = 0; row < height; row++) {
      const [from, to] = [row * across * STRIP, row * length];
      if (inOrder) {
        values.copyWithin(to, from, from + length);
        continue;
      }
      read.set(values.subarray(from, from + read.length));
      values.fill(Number.NaN, to, to + length);
      for (let date = 0; date < read.length; date++) {
        if (Number.isNaN(read[date]) || columns[date] < 0) continue;
        const known = values[to + columns[date]];
        if (!Number.isNaN(known) && known !== read[date])
          clash ??= { stock: rows.indexOf(row), date, values: [known, read[date]] };
        values[to + columns[date]] = read[date];
      }
    }
    return { series: values.subarray(0, height * length), clash };
  }

  /** Moves each strip once, so that every row has `across` of them side by side. */
  private sortStrips(rows: Int32Array, height: number, across: number): void {
    const count = height * across;
    const spare = Math.max(count, this.strips);
    this.reserve(spare + 1);
    const { values } = this;
    // Which strip is still to be brought to each place, and where each is still to go.
    const sources = new Int32Array(spare + 1).fill(NO_STRIP);
    const targets = new Int32Array(spare + 1).fill(NO_STRIP);
    const done = new Uint8Array(count);
    this.bands.splice(0).forEach((band, down) => {
      for (let stock = 0; stock < band.length; stock++) {
        if (band[stock] === NO_STRIP || rows[stock] < 0) continue;
        targets[band[stock]] = rows[stock] * across + down;
        sources[rows[stock] * across + down] = band[stock];
      }
    });
    const copy = (to: number, from: number): unknown => values.copyWithin(to * STRIP, from * STRIP, (from + 1) * STRIP);
    // Filling a free place frees the one that its strip came from.
    const fillFrom = (free: number): void => {
      for (let place = free; place !== NO_STRIP && place < count; place = sources[place]) {
        if (sources[place] === NO_STRIP) this.blank(place);
        else copy(place, sources[place]);
        done[place] = 1;
      }
    };
    for (let place = 0; place < count; place++) if (targets[place] === NO_STRIP) fillFrom(place);
    // What is left goes round in circles, each of which the spare strip opens.
    for (let place = 0; place < count; place++) {
      if (done[place] || targets[place] === place) continue;
      copy(spare, place);
      sources[targets[place]] = spare;
      fillFrom(place);
    }
  }
}
