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
const MOST_COLUMNS = 2 ** 20;

/**
 * Splits UTF-8 text into records and cells without making strings, and converts plain decimals on the way. A quote
 * that does not close its cell properly is an ordinary character. The fields describe the current record.
 */
export class Scanner {
  bytes: Buffer = Buffer.alloc(0);
  /** The line on which the record starts, from 1. */
  line = 0;
  count = 0;
  starts: Int32Array = new Int32Array(16);
  ends: Int32Array = new Int32Array(16);

  private values: Float64Array = new Float64Array(16);

  private readonly delimiter: number;
  private mark = NONE;
  /** A bit for each column to convert, counted modulo 32. */
  private wanted = ~0;
  private position = 0;
  /** Just past the last line end in `bytes`. No scan runs beyond it, so the loops need no bounds. */
  private limit = 0;
  private nextLine = 1;
  private ended = false;
  private lineEndAdded = false;

  constructor(delimiter: string) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** Until this is called, only whole numbers are converted. */
  setDecimalMark(mark: string): void {
    this.mark = mark.charCodeAt(0) === this.delimiter ? NONE : mark.charCodeAt(0);
  }

  /** Saves converting the other columns, for which `number` may then give NaN. */
  convertOnly(...columns: number[]): void {
    this.wanted = columns.reduce((bits, column) => bits | (1 << column), 0);
  }

  /** Adds text, after the records so far have been taken. */
  push(chunk: Buffer): void {
    const left = this.bytes.subarray(this.position);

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
    const { bytes, delimiter, mark, wanted } = this;
    let { starts, ends, values, position: at } = this;
    if (at >= this.limit) return this.incomplete();
    let count = 0;
    let lines = 1;
    let byte: number;
    do {
      if (count === starts.length) ({ starts, ends, values } = this.widen());
      byte = bytes[at];
      while (byte === SPACE) byte = bytes[++at];
      const close = byte === QUOTE ? this.closingQuote(at) : NONE;
      if (close >= this.limit) return this.incomplete();
      if (close !== NONE) byte = bytes[++at];
      starts[count] = at;

      let value = Number.NaN;
      if (wanted & (1 << count)) {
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
      if (close === NONE) {
        while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = bytes[++at];
        ends[count] = at;
      } else {
        for (; at < close; at++) if (bytes[at] === LF) lines++;
        ends[count] = close;
        do byte = bytes[++at];
        while (byte === SPACE);
      }
      values[count] = stop === ends[count] ? value : Number.NaN;
      count++;
      at++;
    } while (byte === delimiter);

    if (at - this.position > LIMITS.lineBytes) this.incomplete();
    this.position = byte === CR && bytes[at] === LF ? at + 1 : at;
    this.count = count;
    this.line = this.nextLine;
    this.nextLine += lines;
    return true;
  }

  /** The cell's value if it is only digits, with at most a dollar sign and a decimal mark. Otherwise NaN. */
  number(column: number): number {
    const value = this.values[column];
    if (value !== TOO_LONG) return value;
    const start = this.starts[column];
    return longDecimal(this.bytes, this.bytes[start] === DOLLAR ? start + 1 : start, this.ends[column]);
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
    for (let column = 0; column < this.count; column++) cells.push(this.text(column));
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

  private widen(): this {
    const size = 2 * this.starts.length;
    if (size > MOST_COLUMNS) throw this.tooLong("has more than the limit of a million cells");
    const [starts, ends, values] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    starts.set(this.starts);
    ends.set(this.ends);
    values.set(this.values);
    return Object.assign(this, { starts, ends, values });
  }

  private tooLong(how: string): Error {
    return overLimit(`the line ${how}`, "Check the file's line ends, and that every quote is closed.", this.nextLine);
  }
}
