import { likelyMark, parseVolume } from "../cells/volumes.js";
import { roughNumber } from "../input/rough-number.js";
import type { Scanner } from "../input/scanner.js";
import type { Plan, TradedColumns } from "../layout/plan.js";
import type { DecimalJudge } from "./decimal.js";
import { Grid } from "./grid.js";

/** How many values wait for a price to prove the decimal mark. The rest go by their own look. */
const PATIENCE = 300_000;

/**
 * Reads traded values beside the prices. It follows the prices' decimal mark and has no say in it, and what it cannot
 * read stays unknown: a volume never changes or refuses a price.
 */
export class TradedValues {
  readonly grid: Grid;
  /** Whether any value was read. */
  found = false;
  private readonly waiting: (() => void)[] = [];
  /** A row with more cells has had a value split, perhaps a volume at its commas. */
  private readonly width: number;
  private readonly unsigned: boolean;

  constructor(
    { header, unsigned }: Plan,
    private readonly record: Scanner,
    private readonly decimal: DecimalJudge,
    expected: number,
  ) {
    this.grid = new Grid(expected);
    this.width = Math.max(...header.map(({ cells }) => cells.length));
    this.unsigned = unsigned === true;
  }

  /** Stores the value in the current row. */
  read(columns: TradedColumns, stock: number, date: number): void {
    const value = this.plain(columns.volume) * this.plain(columns.close);
    if (value > 0 && this.record.count <= this.width) this.put(stock, date, value);
    else if (columns.volume === undefined || !this.record.isBlank(columns.volume)) this.hold(columns, stock, date)();
  }

  /** Gives a function that stores the value in the current row, whenever it is called. */
  hold({ volume, close }: TradedColumns, stock: number, date: number): () => void {
    const { record, decimal } = this;
    if (!record.isBlank(this.width)) return (): void => {};
    const texts = [volume, close].map((column) => (column === undefined ? "1" : record.text(column)));
    const store = (): void => {
      const [count, signed] = texts.map((text) => parseVolume(text, decimal.mark ?? likelyMark(text)));
      const each = this.unsigned ? Math.abs(signed) : signed;
      if (count >= 0 && each > 0) this.put(stock, date, count * each);
    };
    return (): void => {
      if (decimal.mark || this.waiting.length >= PATIENCE) store();
      else this.waiting.push(store);
    };
  }

  finish(): void {
    for (const store of this.waiting.splice(0)) store();
  }

  /** The cell's value if it is written plainly, or else NaN. With no column it is 1. */
  private plain(column: number | undefined): number {
    if (column === undefined) return 1;
    const { record } = this;
    if (column >= record.count) return Number.NaN;
    const scanned = record.number(column);
    if (!Number.isNaN(scanned) || !this.decimal.mark) return scanned;
    return roughNumber(record.bytes, record.starts[column], record.ends[column], this.decimal.mark.charCodeAt(0));
  }

  /** Of two values for one place, the first is kept. */
  private put(stock: number, date: number, value: number): void {
    if (Math.fround(value) === Number.POSITIVE_INFINITY) return;
    this.grid.put(stock, date, value);
    this.found = true;
  }
}
