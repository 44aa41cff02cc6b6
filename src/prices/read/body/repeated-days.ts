import { likelyMark, parseVolume } from "../cells/volumes.js";
import type { Scanner } from "../input/scanner.js";
import type { TradedColumns } from "../layout/plan.js";
import type { Settings } from "../options.js";
import { Grid } from "./grid.js";

/** Chooses among the rows that give one stock a price on one day, by the user's rule. */
export class RepeatedDays {
  /** For each stock and date, the best row's merit and line. */
  private readonly merits = new Grid();
  private readonly lines = new Grid();

  constructor(
    private readonly rule: NonNullable<Settings["repeatedDays"]>,
    private readonly record: Scanner,
  ) {}

  /** How the current row compares with those before it: above 0 if it replaces them, and below if it gives way. */
  enter(stock: number, date: number, traded: TradedColumns | undefined): number {
    const { line } = this.record;
    const volume = traded?.volume === undefined ? "" : this.record.text(traded.volume);
    const merit = { first: -line, last: line, "most-traded": parseVolume(volume, likelyMark(volume)) || 0 }[this.rule];
    const lead = merit - this.merits.get(stock, date);
    if (lead <= 0) return lead;
    this.merits.set(stock, date, merit);
    this.lines.set(stock, date, line);
    return lead || 0;
  }

  /** A price that waited for the decimal mark may have been replaced meanwhile. */
  isReplaced(stock: number, date: number, line: number): boolean {
    return line < this.lines.get(stock, date);
  }
}
