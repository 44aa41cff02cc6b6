import { grouped } from "../../../core/text.js";
import { LIMITS, tableTooLarge } from "../../limits.js";
import { parseDate, parseNumericDate, type WrittenDate } from "../cells/dates.js";
import { tickerText } from "../cells/header-names.js";
import { type Timing, timingOf } from "../cells/times.js";
import { CellCache } from "../input/cell-cache.js";
import type { Scanner } from "../input/scanner.js";
import { overLimit, quoted, unreadable } from "../refusal.js";

export const NONE = -1;

export interface KnownDate extends WrittenDate, Timing {
  /** One way in which it was written. */
  text: string;
}

/** The distinct dates met so far. The files of a folder share one, as they mostly have the same dates. */
export class DateDictionary {
  readonly dates: KnownDate[] = [];
  readonly cells = new CellCache((text) => this.lookUp(text));
  private readonly numbers = new Map<string, number>();

  private readonly inUnits = new Map<number, DateDictionary>();

  constructor(
    private readonly timeZone?: string,
    private readonly unixUnit?: number,
  ) {}

  /** The dictionary for a column of Unix times in this unit, where short numbers mean other days than elsewhere. */
  countingIn(unixUnit: number | undefined): DateDictionary {
    if (unixUnit === undefined) return this;
    if (!this.inUnits.has(unixUnit)) this.inUnits.set(unixUnit, new DateDictionary(this.timeZone, unixUnit));
    return this.inUnits.get(unixUnit) as DateDictionary;
  }

  /** Dates that differ only in spelling, or in a time that cannot change their day, share a number. */
  lookUp(text: string): number {
    const date = (this.unixUnit && parseNumericDate(text, this.unixUnit)) || parseDate(text) || parseNumericDate(text);
    if (!date) return NONE;
    const { style, ymd, dmy, mdy, ym } = date;
    const { shift, late } = timingOf(text, date, this.timeZone);
    const key = `${style} ${ymd} ${dmy} ${mdy} ${ym} ${shift} ${late}`;
    if (!this.numbers.has(key))
      this.numbers.set(key, this.dates.push({ style, ymd, dmy, mdy, ym, shift, late, text }) - 1);
    return this.numbers.get(key) as number;
  }
}

/** Numbers one file's tickers and dates in the order in which they turn up. */
export class Axes {
  readonly tickers: string[] = [];
  /** The line on which each date first stands. */
  lines: Int32Array = new Int32Array(0);
  /** Each date's number in the dictionary. */
  private entries: Int32Array = new Int32Array(0);
  private dateCount = 0;
  private readonly stocks = new Map<string, number>();
  private readonly tickerCells = new CellCache((text, line) => (text ? this.stock(tickerText(text), line) : NONE));
  /** For each date of the dictionary, its number here plus 1. */
  private slots: Int32Array = new Int32Array(0);

  constructor(private readonly dictionary: DateDictionary) {}

  dates(): KnownDate[] {
    const dates = new Array<KnownDate>(this.dateCount);
    for (let date = 0; date < dates.length; date++) dates[date] = this.dictionary.dates[this.entries[date]];
    return dates;
  }

  /** The date with this number, if there is one. */
  dateNumbered(date: number): KnownDate | undefined {
    return date < this.dateCount ? this.dictionary.dates[this.entries[date]] : undefined;
  }

  stockAt(record: Scanner, column: number): number {
    return column < record.count ? this.tickerCells.get(record, column) : NONE;
  }

  dateAt(record: Scanner, column: number): number {
    return column < record.count ? this.number(this.dictionary.cells.get(record, column), record.line) : NONE;
  }

  date(text: string, line: number): number {
    return this.number(this.dictionary.lookUp(text), line);
  }

  stock(ticker: string, line: number): number {
    const known = this.stocks.get(ticker);
    if (known !== undefined) return known;
    if (ticker.length > LIMITS.tickerLength) {
      const cause = `the ticker ${quoted(ticker)} is longer than the limit of ${grouped(LIMITS.tickerLength)} characters`;
      throw overLimit(cause, "Check that the column holds tickers, or name another with [[tickerColumn]].", line);
    }
    if (ticker.includes("\ufffd")) {
      throw unreadable(
        `the ticker ${quoted(ticker)} has bytes of another encoding`,
        "Name it with [[encoding]].",
        line,
      );
    }
    this.stocks.set(ticker, this.tickers.push(ticker) - 1);
    this.checkSize(line);
    return this.tickers.length - 1;
  }

  private number(entry: number, line: number): number {
    if (entry === NONE) return NONE;
    if (entry >= this.slots.length) this.grow();
    if (this.slots[entry] === 0) {
      this.entries[this.dateCount] = entry;
      this.lines[this.dateCount] = line;
      this.slots[entry] = ++this.dateCount;
      this.checkSize(line);
    }
    return this.slots[entry] - 1;
  }

  private grow(): void {
    const size = Math.max(this.dictionary.dates.length, 2 * this.slots.length);
    [this.slots, this.entries, this.lines] = [this.slots, this.entries, this.lines].map((known) => {
      const grown = new Int32Array(size);
      grown.set(known);
      return grown;
    });
  }

  private checkSize(line: number): void {
    const excess = tableTooLarge(this.tickers.length, this.dateCount);
    if (excess) throw overLimit(`it has ${excess.what}`, excess.fix, line);
  }
}
