import { isMissing, isNumber } from "../cells/numbers.js";
import { isVolumeCell } from "../cells/volumes.js";
import type { Scanner } from "../input/scanner.js";
import type { Plan } from "../layout/plan.js";
import type { Settings } from "../options.js";
import { unreadable } from "../refusal.js";
import { type Axes, NONE } from "./axes.js";
import { type BlockCursor, cursorsOf, stockOf } from "./block-cursor.js";
import type { DecimalJudge } from "./decimal.js";
import { type Clash, Grid } from "./grid.js";
import { OddRows, type Reason } from "./odd-rows.js";
import { OtherSeries } from "./other-series.js";
import { RepeatedDays } from "./repeated-days.js";
import { ShortRows } from "./short-rows.js";
import { SideColumns } from "./side-columns.js";
import { TradedValues } from "./traded-values.js";

const TOTAL = /^(?:(?:Grand )?Totals?|Sum|Average|Mean|Summe|Gesamt|合计):?$/;
const NOTICE = /\d.* (?:dividend|(?:stock )?split|capital gain)/i;
/** A letter in place of a return is CRSP's code for why there is none. */
const RETURN_CODE = /^[A-E]$/;
const PERCENT_SIGN = /[%％﹪]/;

const isNearThousand = (value: number): boolean => value >= 500 && value < 1000;

/** Reads the records of one file into grids, as its plan says. */
export class BodyReader {
  readonly prices: Grid;
  readonly returns = new Grid();
  /** Holds 1 where a return was written with a % sign. */
  percentSigns: Grid | undefined;
  readonly traded: TradedValues | undefined;
  readonly side: SideColumns | undefined;
  readonly odd: OddRows;
  readonly short: ShortRows;
  /** Rows that gave a price. */
  rows = 0;
  /** The first price written as a percentage. */
  percentage: string | undefined;
  reachedFullWidth = false;
  private readonly ofReturns: boolean;
  private readonly repeats: RepeatedDays | undefined;
  private readonly cursors: BlockCursor[];
  private readonly tickerColumn: number;
  private readonly onePriceARow: boolean;
  /** The last column of prices, in a table with one column of dates and a column for each stock. Otherwise infinite. */
  private readonly lastOfWideRow: number;
  /** A row of this many cells with a date, a ticker and a plain price needs no further check. */
  private routineWidth = NONE;
  private mergedDates = false;
  private stock = NONE;
  private readonly otherSeries = new OtherSeries();

  constructor(
    private readonly plan: Plan,
    private readonly record: Scanner,
    private readonly axes: Axes,
    readonly decimal: DecimalJudge,
    { returns, repeatedDays }: Settings,
    expectedPrices: number,
  ) {
    this.ofReturns = returns === true;
    this.repeats = repeatedDays && new RepeatedDays(repeatedDays, record);
    if (plan.adjustments?.length || plan.currencyColumn !== undefined) this.side = new SideColumns(plan, record);
    this.cursors = cursorsOf(plan, axes);
    this.prices = new Grid(expectedPrices);
    this.odd = new OddRows(plan);
    this.short = new ShortRows(record, this.cursors, this.prices, plan.width.least);
    this.tickerColumn = plan.tickerColumn?.column ?? NONE;
    if (this.cursors.some(({ traded }) => traded.some(Boolean)))
      this.traded = new TradedValues(plan, record, decimal, expectedPrices);
    const [{ columns, dateColumn, traded }, ...others] = this.cursors;
    if (others.length === 0 && columns.length === 1)
      record.convertOnly(columns[0], traded[0]?.volume ?? columns[0], traded[0]?.close ?? columns[0]);
    const isWide = others.length === 0 && columns.length > 1 && !this.cursors[0].stocks.includes(NONE);
    this.lastOfWideRow = isWide ? columns.reduce((a, b) => Math.max(a, b)) : Number.POSITIVE_INFINITY;
    const qualified = (plan.returnColumn ?? plan.seriesColumn ?? repeatedDays) !== undefined;
    this.onePriceARow = others.length === 0 && columns.length === 1 && dateColumn !== NONE && !qualified;
  }

  /** Takes every record that the scanner has. */
  drain(): void {
    const { record, plan, odd } = this;
    while (record.next()) {
      if (record.count === this.routineWidth && this.readRoutineRow()) continue;
      const reason = record.line >= plan.firstLine ? this.readRow() : undefined;
      if (reason) odd.skip(reason, record.line);
      const settled = this.rows > 0 && this.decimal.mark !== undefined && odd.inFirstTable;
      const usual = record.count >= plan.width.least && record.count <= plan.width.most;
      this.routineWidth = this.onePriceARow && settled && usual ? record.count : NONE;
    }
  }

  /**
   * Takes a whole table as it lies, a padded series for each column, if all that it has is a new date in every row and a
   * new stock in every column of prices. `mapColumn` moves the record through the rows. Otherwise `drain` must read it.
   */
  adopt(series: Float64Array, mapColumn: (column: number, read: () => number) => Int32Array): boolean {
    const { record, axes, plan } = this;
    const [{ columns, stocks, dateColumn }] = this.cursors;
    const isPlain = plan.layout === "wide" && plan.firstLine === 2 && !(this.traded ?? this.side ?? this.repeats);
    if (!isPlain || dateColumn === NONE || stocks.some((stock, at) => stock !== at)) return false;
    const dates = mapColumn(dateColumn, () => axes.dateAt(record, dateColumn));
    if (dates.some((date, row) => date !== row)) return false;
    this.prices.adopt(series, columns, dates.length);
    const priced = new Uint8Array(dates.length);
    this.prices.markUsed(new Uint8Array(stocks.length), priced);
    for (const date of dates) {
      if (priced[date]) this.rows++;
      else this.odd.skip("no price", axes.lines[date]);
    }
    this.reachedFullWidth = true;
    return true;
  }

  finish(): void {
    this.decimal.finish();
    for (const line of this.otherSeries.release()) this.odd.skip("not the ordinary shares of its ticker", line);
    this.traded?.finish();
  }

  clashError({ stock, date, values }: Clash, line: number): Error {
    const text = this.axes.dateNumbered(date)?.text ?? "";
    const lacksTicker = this.plan.layout === "single" || this.plan.blocks[0].prices.length === 1;
    const rules = ["first", "last", ...(this.traded && !this.repeats ? ["most-traded"] : [])];
    const other = /\d:\d\d/.test(text + this.record.cells())
      ? "If these are intraday prices, export one price a day. "
      : lacksTicker
        ? "If they are different stocks, name their column with [[tickerColumn]]. "
        : "";
    const fix = `${other}Delete the wrong row, or say which counts: ${rules.map((rule) => `[[repeatedDays=${rule}]]`).join(" or ")}.`;
    const first = this.axes.lines[date] < line ? `, a date first seen on line ${this.axes.lines[date]}` : "";
    return unreadable(
      `${this.axes.tickers[stock]} has two prices, ${values.join(" and ")}, on ${text}${first}`,
      fix,
      line,
    );
  }

  /** The short way for nearly every row of a long or one-stock file. False leaves the row to `readRow`. */
  private readRoutineRow(): boolean {
    const { record, axes, tickerColumn } = this;
    const cursor = this.cursors[0];
    if (record.unterminated) return false;
    const value = record.number(cursor.columns[0]);
    const date = Number.isNaN(value) ? NONE : axes.dateAt(record, cursor.dateColumn);
    if (date === NONE) return false;
    const stock = tickerColumn === NONE ? cursor.stocks[0] : axes.stockAt(record, tickerColumn);
    if (stock === NONE || !this.prices.put(stock, date, value)) return false;
    if (cursor.traded[0]) this.traded?.read(cursor.traded[0], stock, date);
    this.side?.read(stock, date);
    cursor.date = date;
    this.stock = stock;
    this.rows++;
    return true;
  }

  /** Gives the reason if the row is skipped. */
  private readRow(): Reason | undefined {
    const { record, plan, cursors, odd } = this;
    if (odd.laterTable) return "in a later table";
    if (record.unterminated && this.rows > 0 && this.short.isCut()) return "cut short at the end of the file";
    if (!this.moveToDates() && !this.inheritsDate()) return odd.undated(record);
    if (odd.startsOver(cursors[0].date === 0)) return "in a later table";
    if (odd.inOtherTable) return "in a table of dividends or splits";
    if (odd.strangeHeader) odd.refuseSecondTable();
    // Where rows carry no date, only their prices set them apart from notes and totals.
    if (cursors[0].dateColumn === NONE && !this.hasPrice()) return record.cells().some(Boolean) ? "no price" : "blank";
    if (record.count > plan.width.most) odd.checkLong(record);
    if (plan.tickerColumn) {
      const stock = this.axes.stockAt(record, plan.tickerColumn.column);
      if (stock !== NONE || !plan.tickerColumn.sparse) this.stock = stock;
      if (this.stock === NONE) return this.hasPrice() ? "a price with no ticker" : "no price";
      if (cursors[0].dateColumn === NONE && TOTAL.test(this.axes.tickers[stock])) return "a note or total";
    }
    if (record.count >= plan.width.least) this.reachedFullWidth = true;
    else if (this.hasPrice()) this.short.accept(this.stock, this.decimal);

    let found = 0;
    for (const cursor of cursors) {
      if (cursor.date !== NONE)
        found += plan.seriesColumn === undefined ? this.readCursor(cursor) : this.readSeries(cursor, plan.seriesColumn);
      else if (odd.lacksDate(record, cursor.block)) odd.skip("a price with no date", record.line);
    }
    if (plan.returnColumn !== undefined) this.readReturn(cursors[0], plan.returnColumn);
    this.side?.read(stockOf(cursors[0], 0, this.stock), cursors[0].date);
    if (found === 0) return this.isNotice() ? "a dividend or split notice" : "no price";
    this.rows++;
    return undefined;
  }

  /** Gives each cursor the date of the current row, and tells whether any has one. */
  private moveToDates(): boolean {
    let dated = false;
    for (const cursor of this.cursors) {
      if (cursor.dateColumn !== NONE) {
        if (cursor.date !== NONE) cursor.previous = cursor.date;
        cursor.date = this.axes.dateAt(this.record, cursor.dateColumn);
      }
      dated ||= cursor.date !== NONE;
    }
    return dated;
  }

  /** Merged cells leave a date only on its first stock's row. That counts if it is so from the file's second row on. */
  private inheritsDate(): boolean {
    const { record, tickerColumn } = this;
    const [cursor] = this.cursors;
    if (tickerColumn === NONE || !record.isBlank(cursor.dateColumn) || cursor.previous === NONE) return false;
    const ticker = record.text(tickerColumn);
    if (ticker === "" || TOTAL.test(ticker) || !(this.mergedDates || this.rows <= 1)) return false;
    this.mergedDates = true;
    cursor.date = cursor.previous;
    return true;
  }

  private isNotice(): boolean {
    const column = this.cursors[0].dateColumn + 1;
    return !this.record.isBlank(column) && NOTICE.test(this.record.text(column));
  }

  /** Gives 0 if it finds no price. */
  private readCursor(cursor: BlockCursor): number {
    if (this.repeats) return this.readRepeated(cursor, this.repeats);
    const { columns, stocks, date } = cursor;
    const { record, prices } = this;
    let found = 0;
    if (this.lastOfWideRow < record.count) {
      if (!this.decimal.mark && columns.some((column) => isNearThousand(record.values[column])))
        this.decimal.doubtCustom();
      found = Number(columns.some((column) => record.values[column] >= 0));
      const putFrom = (at: number): number => prices.putRow(stocks, date, record.values, columns, at);
      for (let at = putFrom(0); at < columns.length; at = putFrom(at + 1)) found += this.readCell(cursor, at);
    } else for (let at = 0; at < columns.length; at++) found += this.readCell(cursor, at);
    if (this.traded) this.readTraded(cursor, this.traded);
    return found;
  }

  private readCell({ columns, stocks, date }: BlockCursor, at: number): number {
    const { record } = this;
    if (record.isBlank(columns[at])) return 0;
    const stock = stocks[at] === NONE ? this.stock : stocks[at];
    const value = record.number(columns[at]);
    if (Number.isNaN(value)) return this.readText(columns[at], stock, date);
    if (!this.prices.put(stock, date, value)) this.store(stock, date, value, record.line);
    if (this.decimal.mark === undefined && isNearThousand(value)) this.decimal.doubtCustom();
    return 1;
  }

  private readRepeated(cursor: BlockCursor, repeats: RepeatedDays): number {
    const { columns, traded, date } = cursor;
    let found = 0;
    for (const [at, column] of columns.entries()) {
      const [stock, source, text] = [stockOf(cursor, at, this.stock), traded[at], this.record.text(column)];
      if (isMissing(text) || NOTICE.test(text)) continue;
      const lead = repeats.enter(stock, date, source);
      if (lead !== 0) this.odd.skip("a repeated day", this.record.line);
      if (lead > 0) for (const grid of [this.prices, this.traded?.grid]) grid?.set(stock, date, Number.NaN);
      found += lead < 0 ? 1 : this.readText(column, stock, date);
      if (source && lead >= 0) this.traded?.read(source, stock, date);
    }
    return found;
  }

  private readTraded(cursor: BlockCursor, values: TradedValues): void {
    const { columns, traded, date } = cursor;
    for (let at = 0; at < columns.length; at++) {
      const source = traded[at];
      if (source && !this.record.isBlank(columns[at])) values.read(source, stockOf(cursor, at, this.stock), date);
    }
  }

  private readText(column: number, stock: number, date: number): number {
    const { line } = this.record;
    const text = this.record.text(column);
    const value = this.decimal.mark ? this.decimal.parse(text, this.decimal.mark) : Number.NaN;
    if (!Number.isNaN(value)) this.store(stock, date, value, line);
    else if (isMissing(text) || NOTICE.test(text) || (this.ofReturns && RETURN_CODE.test(text))) return 0;
    else this.decimal.read(column, text, (settled) => this.store(stock, date, settled, line));
    if (text.endsWith("%")) this.percentage ??= text;
    if (this.ofReturns) this.noteSign(text, stock, date);
    return 1;
  }

  private noteSign(text: string, stock: number, date: number): void {
    if (!PERCENT_SIGN.test(text)) return;
    this.percentSigns ??= new Grid();
    this.percentSigns.put(stock, date, 1);
  }

  private store(stock: number, date: number, signed: number, line: number): void {
    const value = this.plan.unsigned ? Math.abs(signed) : signed;
    if (this.repeats?.isReplaced(stock, date, line) || this.prices.put(stock, date, value)) return;
    throw this.clashError({ stock, date, values: [this.prices.get(stock, date), value] }, line);
  }

  private readReturn(cursor: BlockCursor, column: number): void {
    const [stock, { date }] = [stockOf(cursor, 0, this.stock), cursor];
    const text = this.record.text(column);
    if (!isNumber(text)) return;
    this.decimal.read(column, text, (value) => this.returns.put(stock, date, value));
    this.noteSign(text, stock, date);
  }

  private readSeries(cursor: BlockCursor, column: number): number {
    const [stock, { date }, { line }] = [stockOf(cursor, 0, this.stock), cursor, this.record];
    if (this.otherSeries.isShares(stock, this.record.text(column))) return this.readCursor(cursor);
    const text = this.record.text(cursor.columns[0]);
    if (isMissing(text)) return 0;
    const storeTraded = cursor.traded[0] && this.traded?.hold(cursor.traded[0], stock, date);
    this.decimal.read(cursor.columns[0], text, (value) => {
      const store = (): void => {
        this.store(stock, date, value, line);
        storeTraded?.();
      };
      this.otherSeries.hold(stock, { line, store });
    });
    return 1;
  }

  private hasPrice(): boolean {
    const isValue = this.decimal.counts ? isVolumeCell : isNumber;
    return this.cursors.some(({ columns }) => columns.some((column) => isValue(this.record.text(column))));
  }
}
