import type { IsoDate } from "../../core/dates.js";
import { returnsBy } from "./calendar-returns.js";
import { type Drawdown, deepestDrawdowns } from "./drawdowns.js";
import type { EquityPoint, Metrics, PeriodReturn } from "./metrics.js";
import { type TrailingReturn, trailingReturns } from "./trailing-returns.js";

/** An equity curve, and what can be read from it alone. */
export interface Curve {
  equity: EquityPoint[];
  returnsByYear: PeriodReturn[];
  /** Over the last 1, 3 and 5 years. */
  trailingReturns: TrailingReturn[];
  /** The five deepest, the deepest first. */
  drawdowns: Drawdown[];
}

/** How one way of investing did. */
export interface Performance extends Curve {
  metrics: Metrics;
}

export interface BenchmarkPerformance extends Performance {
  name: string;
  /** The dates of its curve on which it had no price, and keeps its last. */
  carried: IsoDate[];
}

/** `to` is the last day of the study, which a benchmark may not reach. */
export function describeCurve(equity: EquityPoint[], to?: IsoDate): Curve {
  return {
    equity,
    returnsByYear: returnsBy("year", equity),
    trailingReturns: trailingReturns(equity, to),
    drawdowns: deepestDrawdowns(equity),
  };
}

/** A benchmark's value on each of `dates`, or NaN where it had no price. */
export function benchmarkOn(
  dates: readonly IsoDate[],
  { equity, carried }: Pick<BenchmarkPerformance, "equity" | "carried">,
): number[] {
  const values = new Map(equity.map(({ date, value }) => [date, value]));
  for (const date of carried) values.delete(date);
  return dates.map((date) => values.get(date) ?? Number.NaN);
}
