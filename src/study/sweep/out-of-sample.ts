import type { IsoDate } from "../../core/dates.js";
import type { Window } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import { excessReturns, type Metrics, periodReturns } from "../backtest/metrics.js";
import type { TradingOptions } from "../backtest/test-period.js";
import type { Grid } from "../grid.js";
import type { StudyContext } from "../steps.js";
import type { WalkMetrics } from "../walk-forward/realised-correlation.js";
import { type WalkSettings, walk } from "../walk-forward/rolling-picks.js";
import { follow } from "../walk-forward/walk-forward.js";
import { assessOverfitting, type Overfitting } from "./overfitting.js";

/** The walk-forward of a whole sweep. Each cell has its own metrics. */
export interface OutOfSample {
  window: Window;
  /** How many times each cell was picked. */
  picks: number;
  /** Its `best` is an index into the sweep's cells. */
  overfitting: Overfitting;
  benchmark: { name: string; metrics: Metrics } | null;
}

/** Walks every cell of the grid forward over the same dates. `from` is the first day whose prices are used. */
export async function testOutOfSample(
  prices: PriceTable,
  settings: WalkSettings,
  grid: Grid,
  trading: TradingOptions,
  context: StudyContext,
): Promise<{ summary: OutOfSample; metrics: WalkMetrics[]; from: IsoDate; warnings: string[] }> {
  const walked = await walk(prices, settings, grid, { ...trading, draws: 0 }, context);
  const { trial, repicks } = walked;
  const runs = repicks[0].picks.map((_, cell) => follow(prices, walked, ({ picks }) => picks[cell]));
  const overfitting = assessOverfitting(
    runs.map(({ equity }) => excessReturns(periodReturns(equity), trial.conventions)),
  );
  // The cell that a reader will quote is checked for delistings and bad ticks.
  trial.account(
    walked.targets(({ picks }) => picks[overfitting.best]),
    "the best cell",
  );
  const benchmark = trial.benchmark && { name: trial.benchmark.name, metrics: trial.benchmark.metrics };
  return {
    summary: { window: trial.window, picks: repicks.length, overfitting, benchmark },
    metrics: runs.map(({ metrics }) => metrics),
    from: repicks[0].from,
    warnings: [...trial.warnings, ...walked.warnings],
  };
}
