import { currencyBeside, currencyNamed } from "../cells/currencies.js";
import type { Day } from "../cells/dates.js";
import { isMissing, parseNumber, provenMark } from "../cells/numbers.js";
import { CellCache } from "../input/cell-cache.js";
import type { Scanner } from "../input/scanner.js";
import type { AdjustmentColumn, Plan } from "../layout/plan.js";
import type { DecimalMark } from "../types.js";
import { NONE } from "./axes.js";
import { Grid } from "./grid.js";

/** What one column says of one stock: each delisting return, or each factor that differs from the one before. 0 is none, and Infinity is no number. */
export interface Adjustment extends Omit<AdjustmentColumn, "column"> {
  steps: { day: Day; value: number }[];
}

/** What a file says of a stock besides its prices. */
export interface Particulars {
  /** Each with a day on which it held. */
  currencies: { day: Day; currency: string }[];
  adjustments: Adjustment[];
}

/** Reads the currency and the adjustments beside each price. Their cells mostly repeat, so each is parsed once. */
export class SideColumns {
  private readonly texts: string[] = [];
  private readonly columns: (AdjustmentColumn & { cells: CellCache; grid: Grid })[];
  private readonly currencies: string[] = [];
  private readonly currencyCells = new CellCache((text) =>
    this.numberOf(currencyBeside(text) ?? currencyNamed(text, true)),
  );
  /** For each stock, its currency's number in the row before, and the rows at which that changed. */
  private readonly current: number[] = [];
  private readonly changes: { currency: number; date: number }[][] = [];

  constructor(
    private readonly plan: Plan,
    private readonly record: Scanner,
  ) {
    this.columns = (plan.adjustments ?? []).map((each) => ({ ...each, cells: this.newCache(), grid: new Grid() }));
  }

  read(stock: number, date: number): void {
    const { record } = this;
    for (const { kind, column, cells, grid } of this.columns)
      if (kind === "factor" ? column < record.count : !record.isBlank(column))
        grid.put(stock, date, cells.get(record, column));
    const column = this.plan.currencyColumn ?? NONE;
    if (column === NONE || record.isBlank(column)) return;
    const currency = this.currencyCells.get(record, column);
    if (currency === NONE || currency === this.current[stock]) return;
    this.current[stock] = currency;
    this.changes[stock] ??= [];
    this.changes[stock].push({ currency, date });
  }

  /** A stock may be delisted on a day on which nothing has a price. */
  markUsed(stocks: Uint8Array, dates: Uint8Array): void {
    for (const { kind, grid } of this.columns) if (kind === "delisting") grid.markUsed(stocks.slice(), dates);
  }

  /** `days` are by the date's number. */
  particularsOf(stocks: readonly number[], days: Int32Array, mark: DecimalMark | undefined): Particulars[] {
    const order = [...days.keys()].sort((a, b) => days[a] - days[b]);
    const values = this.texts.map((text) => numberIn(text, mark));
    return stocks.map((stock) => ({
      currencies: (this.changes[stock] ?? []).map(({ currency, date }) => ({
        day: days[date],
        currency: this.currencies[currency],
      })),
      adjustments: this.columns.map(({ kind, label, grid }) => {
        const steps: Adjustment["steps"] = [];
        for (const date of order) {
          const value = values[grid.get(stock, date)] ?? Number.NaN;
          if (!Number.isNaN(value) && value !== steps.at(-1)?.value) steps.push({ day: days[date], value });
        }
        return { kind, label, steps };
      }),
    }));
  }

  private numberOf(currency: string | undefined): number {
    if (currency === undefined) return NONE;
    return this.currencies.includes(currency) ? this.currencies.indexOf(currency) : this.currencies.push(currency) - 1;
  }

  private newCache(): CellCache {
    return new CellCache((text) => this.texts.push(text) - 1);
  }
}

/** A split may be written "2:1" or "1-for-10", and a letter is CRSP's code for no value. */
function numberIn(text: string, mark: DecimalMark | undefined): number {
  if (isMissing(text) || /^[A-Z]$/.test(text)) return 0;
  const [value, per = 1, ...more] = text
    .split(/ ?(?:[:/]|-?for-?) ?/)
    .map((part) => parseNumber(part, provenMark(part) ?? mark ?? "."));
  return more.length > 0 || Number.isNaN(value / per) ? Number.POSITIVE_INFINITY : value / per;
}
