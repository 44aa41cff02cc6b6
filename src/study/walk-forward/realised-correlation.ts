import { meanCorrelation } from "../../market/pearson.js";
import { createReturns, logReturns, returnsOf } from "../../market/returns.js";
import { usablePrices } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import type { Metrics } from "../backtest/metrics.js";
import { heldColumns, type Target } from "../backtest/simulate.js";
import type { PeriodCorrelation } from "../differences/types.js";

export interface WalkMetrics extends Metrics {
  /** The mean Pearson correlation that the holdings had while they were held, over periods weighted by length. */
  meanCorrelation: number | null;
}

/** The mean correlation among each target's stocks from its day to the next target's, and over all of them. */
export function realisedCorrelation(
  table: PriceTable,
  columns: readonly number[],
  targets: readonly Target[],
): { byPeriod: PeriodCorrelation[]; overall: number | null } {
  const byPeriod = targets.map(({ stocks, weights }, index) => {
    const period = heldColumns(columns, targets, index);
    const held = stocks.filter((_, position) => weights[position] > 0);
    const returns = createReturns(held.length, period.length - 1);
    for (const [row, stock] of held.entries()) logReturns(usablePrices(table, stock, period), returnsOf(returns, row));
    return { value: meanCorrelation(returns), length: returns.days };
  });
  return { byPeriod, overall: overallCorrelation(byPeriod) };
}

/** The mean over the periods that have one, weighted by their length. */
export function overallCorrelation(periods: readonly PeriodCorrelation[]): number | null {
  let total = 0;
  let days = 0;
  for (const { value, length } of periods) {
    if (value === null) continue;
    total += value * length;
    days += length;
  }
  return days > 0 ? total / days : null;
}
