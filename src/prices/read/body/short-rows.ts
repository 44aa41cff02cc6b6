import { parseNumber } from "../cells/numbers.js";
import type { Scanner } from "../input/scanner.js";
import { quoted, unreadable } from "../refusal.js";
import { NONE } from "./axes.js";
import { type BlockCursor, stockOf } from "./block-cursor.js";
import type { DecimalJudge } from "./decimal.js";
import type { Grid } from "./grid.js";

/**
 * Judges rows with fewer cells than the header. Some programs leave out a row's empty last cells, which is harmless.
 * A cell lost from the middle shifts the prices, and a download that broke off leaves half a number.
 */
export class ShortRows {
  count = 0;
  firstLine = 0;

  constructor(
    private readonly record: Scanner,
    private readonly cursors: BlockCursor[],
    private readonly prices: Grid,
    private readonly width: number,
  ) {}

  /** Accepts the current row, unless its last price fits the row before far worse than it would further right. */
  accept(stock: number, { mark = ".", counts }: DecimalJudge): void {
    const { record, width } = this;
    if (this.count++ === 0) this.firstLine = record.line;
    // Volumes change too much from day to day to show a shift.
    if (counts) return;
    const cursor = this.cursors.findLast(({ columns }) => columns[0] < record.count);
    const at = cursor?.columns.findLastIndex((column) => !record.isBlank(column)) ?? -1;
    if (!cursor || at < 0 || cursor.previous === NONE) return;
    const text = record.text(cursor.columns[at]);
    const moveFrom = (index: number): number =>
      Math.abs(Math.log(parseNumber(text, mark) / this.prices.get(stockOf(cursor, index, stock), cursor.previous)));
    const further = at + width - record.count;
    const misplaced =
      cursor.columns.length === 1
        ? moveFrom(at) > Math.LN2
        : further < cursor.columns.length && moveFrom(at) > Math.max(0.05, 3 * moveFrom(further));
    if (!misplaced) return;
    throw unreadable(
      `the row has ${record.count} cells where the header has ${width}, and ${quoted(text)} seems to be in the wrong column`,
      "Put back the missing cell, empty if it has no value.",
      record.line,
    );
  }

  /** Whether the last line, which has no line end, stops early: before its last cell, or inside its last price. */
  isCut(): boolean {
    const { record, cursors } = this;
    const isNote = !/^"?\d|^$|\d{4}$/.test(record.text(Math.max(cursors[0].dateColumn, 0)));
    if (isNote || !record.cells().some(Boolean)) return false;
    if (record.count < this.width) return this.count === 0;
    const column = record.count - 1;
    const text = record.text(column);
    if (text.startsWith('"') && !record.isQuoted(column)) return true;
    const { columns, stocks, date } = cursors[cursors.length - 1];
    if (columns.at(-1) !== column || stocks[0] === NONE || date === NONE || !/^\d+$/.test(text)) return false;
    const before = this.prices.get(stocks[stocks.length - 1], date);
    return !Number.isInteger(before) && Number(text) < before / 5;
  }
}
