import type { IsoDate } from "../../core/dates.js";
import type { Notice } from "../../core/notices.js";
import type { Window } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import { excessReturns, type Metrics, periodReturns } from "../backtest/metrics.js";
import type { TradingOptions } from "../backtest/options.js";
import type { Grid } from "../grid.js";
import type { StudyContext } from "../steps.js";
import { follow } from "../walk-forward/follow.js";
import type { WalkSettings } from "../walk-forward/options.js";
import type { WalkMetrics } from "../walk-forward/realised-correlation.js";
import { pickThroughTime } from "../walk-forward/rolling-picks.js";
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
): Promise<{ summary: OutOfSample; metrics: WalkMetrics[]; from: IsoDate; notices: Notice[] }> {
  const walked = await pickThroughTime(prices, settings, grid, { ...trading, draws: 0 }, context);
  const { period, repicks } = walked;
  const runs = repicks[0].picks.map((_, cell) =>
    follow(
      prices,
      walked,
      walked.targets(({ picks }) => picks[cell]),
    ),
  );
  const overfitting = assessOverfitting(
    runs.map(({ equity }) => excessReturns(periodReturns(equity), period.conventions)),
  );
  // The cell that a reader will quote is checked for delistings and bad ticks.
  period.account(
    walked.targets(({ picks }) => picks[overfitting.best]),
    "the best cell",
  );
  const benchmark = period.benchmark && { name: period.benchmark.name, metrics: period.benchmark.metrics };
  return {
    summary: { window: period.window, picks: repicks.length, overfitting, benchmark },
    metrics: runs.map(({ metrics }) => metrics),
    from: repicks[0].from,
    notices: [...period.notices, ...walked.notices],
  };
}
