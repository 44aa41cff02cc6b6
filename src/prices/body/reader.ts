import { isMissing, isNumber, parseNumber } from "../cells/numbers.js";
import type { Scanner } from "../input/scanner.js";
import type { Block, Plan } from "../layout/plan.js";
import { quoted, unreadable } from "../refusal.js";
import { type Axes, NONE } from "./axes.js";
import type { DecimalJudge } from "./decimal.js";
import { type Clash, Grid } from "./grid.js";
import { OddRows, type Reason } from "./odd-rows.js";

/** A block with its names turned into numbers. */
interface Lane {
  block: Block;
  dateColumn: number;
  /** The date of the current row. */
  date: number;
  /** The date of the row before. */
  previous: number;
  columns: Int32Array;
  stocks: Int32Array;
}

/** The series of India's exchanges that are ordinary shares. Bonds and block deals are listed under the same symbol. */
const SHARE_SERIES = /^(?:EQ|BE|BZ|SM|ST|SZ|)$/;
const TOTAL = /^(?:(?:Grand )?Totals?|Sum|Average|Mean|Summe|Gesamt|合计):?$/;
const NOTICE = /\d.* (?:dividend|(?:stock )?split|capital gain)/i;

/** Reads the records of one file into grids, as its plan says. */
export class BodyReader {
  readonly prices: Grid;
  readonly returns = new Grid(true);
  readonly odd: OddRows;
  /** Rows that gave a price. */
  rows = 0;
  /** The first price written as a percentage. */
  percentage: string | undefined;
  reachedFullWidth = false;
  private readonly lanes: Lane[];
  private readonly tickerColumn: number;
  private readonly onePriceARow: boolean;
  /** Whether the rows so far leave nothing to check in one of `width` cells with a date, a ticker and a plain price. */
  private routine = false;
  private width = 0;
  private stock = NONE;
  private readonly otherSeries = new Map<
    number,
    { series: Set<string>; rows: { line: number; store: () => void }[] }
  >();
  private readonly withShares = new Set<number>();

  constructor(
    private readonly plan: Plan,
    private readonly record: Scanner,
    private readonly axes: Axes,
    private readonly decimal: DecimalJudge,
  ) {
    const line = plan.header[0]?.line ?? 1;
    this.lanes = plan.blocks.map((block) => ({
      block,
      dateColumn: typeof block.date === "number" ? block.date : NONE,
      date: typeof block.date === "string" ? axes.date(block.date, line) : NONE,
      previous: NONE,
      columns: Int32Array.from(block.prices, ({ column }) => column),
      stocks: Int32Array.from(block.prices, ({ ticker }) => (ticker === undefined ? NONE : axes.stock(ticker, line))),
    }));
    this.prices = new Grid(axes.tickers.length !== 1);
    this.odd = new OddRows(plan);
    this.tickerColumn = plan.tickerColumn?.column ?? NONE;
    const [{ columns, dateColumn }, ...others] = this.lanes;
    const qualified = (plan.returnColumn ?? plan.seriesColumn) !== undefined;
    this.onePriceARow = others.length === 0 && columns.length === 1 && dateColumn !== NONE && !qualified;
  }

  /** Takes every record that the scanner has. */
  drain(): void {
    const { record, plan, odd } = this;
    while (record.next()) {
      if (this.routine && this.readRoutineRow()) continue;
      const reason = record.line >= plan.firstLine ? this.readRow() : undefined;
      if (reason) odd.skip(reason, record.line);
      if (reason) this.routine &&= !odd.inOtherTable && !odd.strangeHeader;
      else this.routine = this.onePriceARow && this.rows > 0 && this.decimal.mark !== undefined;
      if (this.routine && record.count >= plan.width.least && record.count <= plan.width.most)
        this.width = record.count;
    }
  }

  finish(): void {
    this.decimal.finish();
    for (const [stock, { series, rows }] of this.otherSeries) {
      for (const { line, store } of rows) {
        if (this.withShares.has(stock) || series.size > 1) this.odd.skip("not the ordinary shares of its ticker", line);
        else store();
      }
    }
  }

  clashError({ stock, date, values }: Clash, line: number): Error {
    const { text } = this.axes.dates[date];
    const lacksTicker = this.plan.layout === "single" || this.plan.blocks[0].prices.length === 1;
    const fix = /\d:\d\d/.test(text + this.record.cells())
      ? "If these are intraday prices, export one price a day; otherwise delete the wrong row."
      : `Delete the wrong one${lacksTicker ? ", or if they are different stocks, name their column with --ticker-column" : ""}.`;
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
    const lane = this.lanes[0];
    if (record.count !== this.width || record.unterminated) return false;
    const value = record.number(lane.columns[0]);
    const date = Number.isNaN(value) ? NONE : axes.dateAt(record, lane.dateColumn);
    if (date === NONE) return false;
    const stock = tickerColumn === NONE ? lane.stocks[0] : axes.stockAt(record, tickerColumn);
    if (stock === NONE || !this.prices.put(stock, date, value)) return false;
    lane.date = date;
    this.stock = stock;
    this.rows++;
    return true;
  }

  /** Gives the reason if the row is skipped. */
  private readRow(): Reason | undefined {
    const { record, plan, lanes, odd } = this;
    if (record.unterminated && this.isCut()) return "cut short at the end of the file";
    if (!this.moveToDates()) return odd.undated(record);
    if (odd.inOtherTable) return "in a table of dividends or splits";
    if (odd.strangeHeader) odd.refuseSecondTable();
    // Where rows carry no date, only their prices set them apart from notes and totals.
    if (lanes[0].dateColumn === NONE && !this.hasPrice()) return record.cells().some(Boolean) ? "no price" : "blank";
    if (record.count > plan.width.most) odd.checkLong(record);
    if (plan.tickerColumn) {
      const stock = this.axes.stockAt(record, plan.tickerColumn.column);
      if (stock !== NONE || !plan.tickerColumn.sparse) this.stock = stock;
      if (this.stock === NONE) return this.hasPrice() ? "a price with no ticker" : "no price";
      if (lanes[0].dateColumn === NONE && TOTAL.test(this.axes.tickers[stock])) return "a note or total";
    }
    if (record.count >= plan.width.least) this.reachedFullWidth = true;
    else if (this.hasPrice()) this.checkShort();

    let found = 0;
    for (const lane of lanes) {
      if (lane.date !== NONE)
        found += plan.seriesColumn === undefined ? this.readLane(lane) : this.readSeries(lane, plan.seriesColumn);
      else if (odd.lacksDate(record, lane.block)) odd.skip("a price with no date", record.line);
    }
    if (plan.returnColumn !== undefined) this.readReturn(lanes[0], plan.returnColumn);
    if (found === 0) return this.isNotice() ? "a dividend or split notice" : "no price";
    this.rows++;
    return undefined;
  }

  /** Gives each lane the date of the current row, and tells whether any has one. */
  private moveToDates(): boolean {
    let dated = false;
    for (const lane of this.lanes) {
      if (lane.dateColumn !== NONE) {
        if (lane.date !== NONE) lane.previous = lane.date;
        lane.date = this.axes.dateAt(this.record, lane.dateColumn);
      }
      dated ||= lane.date !== NONE;
    }
    return dated;
  }

  private isNotice(): boolean {
    const column = this.lanes[0].dateColumn + 1;
    return !this.record.isBlank(column) && NOTICE.test(this.record.text(column));
  }

  /** The hot loop of a wide file. Gives the number of prices found. */
  private readLane({ columns, stocks, date }: Lane): number {
    const { record, prices } = this;
    const { starts, ends, count } = record;
    const undecided = this.decimal.mark === undefined;
    let found = 0;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      if (column >= count || starts[column] === ends[column]) continue;
      const stock = stocks[at] === NONE ? this.stock : stocks[at];
      const value = record.number(column);
      if (Number.isNaN(value)) found += this.readText(column, stock, date);
      else {
        if (!prices.put(stock, date, value)) this.store(stock, date, value, record.line);
        if (undecided && value >= 500 && value < 1000) this.decimal.doubtCustom();
        found++;
      }
    }
    return found;
  }

  private readText(column: number, stock: number, date: number): number {
    const { line } = this.record;
    const text = this.record.text(column);
    const value = this.decimal.mark ? parseNumber(text, this.decimal.mark) : Number.NaN;
    if (!Number.isNaN(value)) this.store(stock, date, value, line);
    else if (isMissing(text) || NOTICE.test(text)) return 0;
    else this.decimal.read(column, text, (settled) => this.store(stock, date, settled, line));
    if (text.endsWith("%")) this.percentage ??= text;
    return 1;
  }

  private store(stock: number, date: number, signed: number, line: number): void {
    const value = this.plan.unsigned ? Math.abs(signed) : signed;
    if (this.prices.put(stock, date, value)) return;
    throw this.clashError({ stock, date, values: [this.prices.get(stock, date), value] }, line);
  }

  private stockOf(lane: Lane, at: number): number {
    return lane.stocks[at] === NONE ? this.stock : lane.stocks[at];
  }

  /** A letter in place of a return is CRSP's code for why there is none. */
  private readReturn(lane: Lane, column: number): void {
    const [stock, { date }] = [this.stockOf(lane, 0), lane];
    const text = this.record.text(column);
    if (isNumber(text)) this.decimal.read(column, text, (value) => this.returns.put(stock, date, value));
  }

  /** Paper other than shares waits until it is known whether its symbol also has shares. */
  private readSeries(lane: Lane, column: number): number {
    const [stock, { date }, { line }] = [this.stockOf(lane, 0), lane, this.record];
    const series = this.record.text(column);
    if (SHARE_SERIES.test(series)) {
      this.withShares.add(stock);
      return this.readLane(lane);
    }
    const text = this.record.text(lane.columns[0]);
    if (isMissing(text)) return 0;
    const other = this.otherSeries.get(stock) ?? { series: new Set<string>(), rows: [] };
    this.otherSeries.set(stock, other);
    other.series.add(series);
    this.decimal.read(lane.columns[0], text, (value) => {
      other.rows.push({ line, store: () => this.store(stock, date, value, line) });
    });
    return 1;
  }

  private hasPrice(): boolean {
    return this.lanes.some(({ columns }) => columns.some((column) => isNumber(this.record.text(column))));
  }

  /** The last price in the row, beside those of the row before for the same column and the column `shift` further on. */
  private lastPrice(shift: number): { column: number; value: number; before: number; beside: number } | undefined {
    const { record } = this;
    const lane = this.lanes.findLast(({ columns }) => columns[0] < record.count);
    const at = lane?.columns.findLastIndex((column) => column < record.count && !record.isBlank(column)) ?? -1;
    if (!lane || at < 0) return undefined;
    const date = lane.dateColumn === NONE ? NONE : lane.previous;
    const earlier = (index: number): number =>
      date === NONE || index >= lane.columns.length ? Number.NaN : this.prices.get(this.stockOf(lane, index), date);
    const column = lane.columns[at];
    const value = parseNumber(record.text(column), this.decimal.mark ?? ".");
    return { column, value, before: earlier(at), beside: earlier(at + shift) };
  }

  /** Some programs leave out a row's empty last cells. A cell lost from the middle would shift the prices instead. */
  private checkShort(): void {
    const { record, plan } = this;
    const last = this.lastPrice(plan.width.least - record.count);
    if (last) {
      const [own, shifted] = [last.before, last.beside].map((price) => Math.abs(Math.log(last.value / price)));
      if (
        Number.isNaN(shifted) ? own > Math.LN2 && this.lanes[0].columns.length === 1 : own > 0.05 && own > 3 * shifted
      ) {
        throw unreadable(
          `the row has ${record.count} cells where the header has ${plan.width.least}, and ${quoted(record.text(last.column))} seems to be in the wrong column`,
          "Put back the missing cell, empty if it has no value.",
          record.line,
        );
      }
    }
    this.odd.noteShort(record.line);
  }

  /** Whether the last line, which has no line end, stops early: before its last cell, or inside its last price. */
  private isCut(): boolean {
    const { record, plan } = this;
    if (this.rows === 0 || !/^"?\d/.test(record.text(Math.max(this.lanes[0].dateColumn, 0)) || "0")) return false;
    const lastCell = record.text(record.count - 1);
    if (record.count < plan.width.least) return this.odd.shortRows === 0 && record.cells().some(Boolean);
    if (lastCell.startsWith('"') && !record.isQuoted(record.count - 1)) return true;
    const lane = this.lanes[this.lanes.length - 1];
    if (plan.tickerColumn || lane.columns.at(-1) !== record.count - 1 || !/^\d+$/.test(lastCell)) return false;
    const before = lane.date === NONE ? Number.NaN : this.prices.get(lane.stocks[lane.stocks.length - 1], lane.date);
    return !Number.isInteger(before) && Number(lastCell) < before / 5;
  }
}
