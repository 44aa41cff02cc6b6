import { LIMITS, sizeName } from "../../limits.js";
import { overLimit } from "../refusal.js";
import { longDecimal, POWERS_OF_TEN } from "./long-decimal.js";

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const DOLLAR = 36;

const ZERO = 48;
const NINE = 57;
const NONE = -1;
/** A whole number below 2^53 and a power of ten up to 10^22 are exact, so their quotient is correctly rounded. */
const EXACT_BELOW = 2 ** 53;
/** Stands for a plain number that the slower, exact conversion must take. */
const TOO_LONG = -1;
/** Stands for a cell that is neither blank nor a plain number. */
const OTHER_TEXT = -2;
/** A record of another scanner with this many cells is used where it lies. A shorter one is quicker to copy. */
const MANY_CELLS = 64;
const PLAIN_NUMBER = /^[\d.]+$/;
const MOST_COLUMNS = 2 ** 20;

interface Cells {
  starts: Int32Array;
  ends: Int32Array;
  /** NaN for a blank cell, and below 0 where `number` or `text` must be asked. */
  values: Float64Array;
}

const CELL_KEYS = ["starts", "ends", "values"] as const;

const cellsFor = (size: number): Cells => ({
  starts: new Int32Array(size),
  ends: new Int32Array(size),
  values: new Float64Array(size),
});

/** What decides the values that a scan gives. */
export interface Manner {
  /** The code of the decimal mark. */
  mark: number;
  /** A bit for each column to convert, counted modulo 32. */
  wanted: number;
}

/** The first records of a chunk, as another scanner found them. Their cells follow each other. */
export interface Scanned extends Cells {
  manner: Manner;
  records: number;
  /** For each record its number of cells, its number of lines, and where the next starts. */
  rows: Int32Array;
}

/**
 * Splits UTF-8 text into records and cells without making strings, and converts plain decimals on the way. A quote
 * that does not close its cell properly is an ordinary character. The fields describe the current record.
 */
export class Scanner implements Cells {
  bytes: Buffer = Buffer.alloc(0);
  /** The line on which the record starts, from 1. */
  line = 0;
  count = 0;
  private own = cellsFor(16);
  starts: Int32Array = this.own.starts;
  ends: Int32Array = this.own.ends;
  values: Float64Array = this.own.values;

  /**
   * Set where the cells have no bytes, as in Parquet. While it is the same object, cells of one column that have the
   * same key have the same text.
   */
  typed: { keys: Float64Array } | undefined;
  readonly delimiter: number;
  /** Records of the current chunk that need no scan, and how many of them and of their cells have been taken. */
  private ahead: Scanned | undefined;
  private recordsTaken = 0;
  private cellsTaken = 0;
  private position = 0;
  /** Just past the last line end in `bytes`. No scan runs beyond it, so the loops need no bounds. */
  private limit = 0;
  private nextLine = 1;
  private ended = false;
  private lineEndAdded = false;

  constructor(
    delimiter: string,
    readonly manner: Manner = { mark: NONE, wanted: ~0 },
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** Until this is called, only whole numbers are converted. */
  setDecimalMark(mark: string): void {
    this.ahead = undefined;
    this.manner.mark = mark.charCodeAt(0) === this.delimiter ? NONE : mark.charCodeAt(0);
  }

  /** Saves converting the other columns, for which `number` may then give NaN. */
  convertOnly(...columns: number[]): void {
    this.manner.wanted = columns.reduce((bits, column) => bits | (1 << column), 0);
  }

  /** Adds text, after the records so far have been taken. */
  push(chunk: Buffer, scanned?: Scanned): void {
    const left = this.bytes.subarray(this.position);
    // A chunk that starts inside a record, as after a line end in quotes, was scanned from the wrong place.
    const { mark, wanted } = this.manner;
    const fits = left.length === 0 && scanned?.manner.mark === mark && scanned.manner.wanted === wanted;
    [this.ahead, this.recordsTaken, this.cellsTaken] = [fits ? scanned : undefined, 0, 0];
    this.bytes = left.length ? Buffer.concat([left, chunk]) : chunk;
    this.position = 0;
    // A final CR may be half of a CRLF.
    const searched = this.bytes.at(-1) === CR ? this.bytes.subarray(0, -1) : this.bytes;
    this.limit = Math.max(searched.lastIndexOf(LF), searched.lastIndexOf(CR)) + 1;
  }

  /** Tells that no text follows, which releases the last record. */
  end(): void {
    const last = this.bytes.at(-1);
    if (this.position < this.bytes.length && last !== LF) this.push(Buffer.of(LF));
    this.lineEndAdded = last !== LF && last !== CR;
    this.ended = true;
  }

  /** Whether the text stops in this record, with no line end. */
  get unterminated(): boolean {
    return this.lineEndAdded && this.position >= this.limit;
  }

  /** Moves to the next record, if all of it has arrived. */
  next(): boolean {
    if (this.ahead && this.recordsTaken < this.ahead.records) return this.takeScanned(this.ahead);
    const found = this.scan(this.own, 0);
    this.show(this.own);
    return found;
  }

  /** Scans all the records that have arrived, or copies those `known`, for another scanner to take. Gives their number. */
  scanInto(into: Omit<Scanned, "manner" | "records">, known?: Scanned): number {
    const { rows, starts, ends, values } = into;
    let [row, cells] = [0, 0];
    if (known) {
      for (; row < 3 * known.records; row += 3) cells += known.rows[row];
      rows.set(known.rows.subarray(0, row));
      for (const key of CELL_KEYS) into[key].set(known[key].subarray(0, cells));
    }
    while (!known && this.scan(into, cells)) {
      rows[row++] = this.count;
      rows[row++] = this.nextLine - this.line;
      rows[row++] = this.position;
      cells += this.count;
    }
    const used = values.subarray(0, cells);
    for (let at = used.indexOf(TOO_LONG); at >= 0; at = used.indexOf(TOO_LONG, at + 1))
      used[at] = this.longNumber(starts[at], ends[at]);
    return row / 3;
  }

  private takeScanned({ rows, starts, ends, values }: Scanned): true {
    const row = 3 * this.recordsTaken++;
    const count = rows[row];
    const first = this.cellsTaken;
    if (count >= MANY_CELLS) {
      this.starts = starts.subarray(first, first + count);
      this.ends = ends.subarray(first, first + count);
      this.values = values.subarray(first, first + count);
    } else {
      while (this.own.starts.length < count) this.widen();
      const { own } = this;
      for (let column = 0; column < count; column++) {
        own.starts[column] = starts[first + column];
        own.ends[column] = ends[first + column];
        own.values[column] = values[first + column];
      }
      this.show(own);
    }
    this.cellsTaken += count;
    this.count = count;
    this.line = this.nextLine;
    this.nextLine += rows[row + 1];
    this.position = rows[row + 2];
    return true;
  }

  private show({ starts, ends, values }: Cells): void {
    this.starts = starts;
    this.ends = ends;
    this.values = values;
  }

  /** Writes the next record's cells from `base` on. Only the scanner's own arrays may be too short for them. */
  private scan({ starts, ends, values }: Cells, base: number): boolean {
    const { bytes, delimiter } = this;
    const { mark, wanted } = this.manner;
    let at = this.position;
    if (at >= this.limit) return this.incomplete();
    let cell = base;
    let lines = 1;
    let byte: number;
    do {
      if (cell === starts.length) ({ starts, ends, values } = this.widen());
      byte = bytes[at];
      while (byte === SPACE) byte = bytes[++at];
      const close = byte === QUOTE ? this.closingQuote(at) : NONE;
      if (close >= this.limit) return this.incomplete();
      if (close !== NONE) byte = bytes[++at];
      const start = at;

      let value = OTHER_TEXT;
      if (wanted & (1 << (cell - base))) {
        if (byte === DOLLAR) byte = bytes[++at];
        const first = at;
        let digits = 0;
        for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
        if (at > first) {
          let decimals = 0;
          if (byte === mark) {
            for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at], decimals++) {
              digits = digits * 10 + (byte - ZERO);
            }
          }
          value = digits < EXACT_BELOW && decimals < POWERS_OF_TEN.length ? digits / POWERS_OF_TEN[decimals] : TOO_LONG;
        }
      }
      const stop = at;
      let end = close;
      if (close === NONE) {
        while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = bytes[++at];
        end = at;
      } else {
        for (; at < close; at++) if (bytes[at] === LF) lines++;
        do byte = bytes[++at];
        while (byte === SPACE);
      }
      starts[cell] = start;
      ends[cell] = end;
      values[cell++] = start === end ? Number.NaN : stop === end ? value : OTHER_TEXT;
      at++;
    } while (byte === delimiter);

    if (at - this.position > LIMITS.lineBytes) this.incomplete();
    this.position = byte === CR && bytes[at] === LF ? at + 1 : at;
    this.count = cell - base;
    this.line = this.nextLine;
    this.nextLine += lines;
    return true;
  }

  /** The cell's value if it is only digits, with at most a dollar sign and a decimal mark. Otherwise NaN. */
  number(column: number): number {
    const value = this.values[column];
    if (value >= 0) return value;
    const long = value === TOO_LONG ? this.longNumber(this.starts[column], this.ends[column]) : OTHER_TEXT;
    return long >= 0 ? long : Number.NaN;
  }

  private longNumber(start: number, end: number): number {
    const value = longDecimal(this.bytes, this.bytes[start] === DOLLAR ? start + 1 : start, end);
    return Number.isNaN(value) ? OTHER_TEXT : value;
  }

  isBlank(column: number): boolean {
    return column >= this.count || this.starts[column] === this.ends[column];
  }

  isQuoted(column: number): boolean {
    return this.bytes[this.starts[column] - 1] === QUOTE;
  }

  /** The cell without its quotes, its padding, and the ="…" by which a spreadsheet is told to keep text as text. */
  text(column: number): string {
    if (this.isBlank(column)) return "";
    let end = this.ends[column];
    // Fixed-width exports pad with zero bytes.
    while (end > this.starts[column] && this.bytes[end - 1] === 0) end--;
    const raw = this.bytes.toString("utf8", this.starts[column], end);
    const text = (raw.includes('""') && this.isQuoted(column) ? raw.replaceAll('""', '"') : raw).trim();
    return /^="[^"]*"$/.test(text) ? text.slice(2, -1).trim() : text;
  }

  cells(): string[] {
    const cells: string[] = [];
    // Making a string of bytes is slow for its size, so a long record's plain numbers are cut from one string.
    const [first, { starts, ends, count }] = [this.starts[0], this];
    const all = count >= MANY_CELLS && !this.typed ? this.bytes.toString("latin1", first, ends[count - 1]) : "";
    for (let column = 0; column < count; column++) {
      const cut = all.slice(starts[column] - first, ends[column] - first);
      cells.push(PLAIN_NUMBER.test(cut) ? cut : this.text(column));
    }
    return cells;
  }

  /** A record may be waited for only while it is within the limit. */
  private incomplete(): false {
    if (this.bytes.length - this.position <= LIMITS.lineBytes) return false;
    throw this.tooLong(`is longer than the limit of ${sizeName(LIMITS.lineBytes)}`);
  }

  /** Where the cell opened at `open` closes: NONE if it never properly does, `limit` if that is not yet known. */
  private closingQuote(open: number): number {
    const { bytes, limit } = this;
    for (let at = open + 1; at < limit; at++) {
      if (bytes[at] !== QUOTE) continue;
      if (bytes[at + 1] === QUOTE) at++;
      else {
        let after = at + 1;
        while (bytes[after] === SPACE) after++;
        return bytes[after] === this.delimiter || bytes[after] === LF || bytes[after] === CR ? at : NONE;
      }
    }
    return this.ended ? NONE : limit;
  }

  private widen(): Cells {
    const size = 2 * this.own.starts.length;
    if (size > MOST_COLUMNS) throw this.tooLong("has more than the limit of a million cells");
    const wider = cellsFor(size);
    for (const key of CELL_KEYS) wider[key].set(this.own[key]);
    this.own = wider;
    return wider;
  }

  private tooLong(how: string): Error {
    return overLimit(`the line ${how}`, "Check the file's line ends, and that every quote is closed.", this.nextLine);
  }
}
