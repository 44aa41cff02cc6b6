import type { IsoDate } from "../../core/dates.js";
import type { Notice } from "../../core/notices.js";
import type { Window } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import { excessReturns, type Metrics } from "../backtest/metrics.js";
import type { TradingOptions } from "../backtest/options.js";
import type { Target } from "../backtest/simulate.js";
import { judgeDifferences } from "../differences/differences.js";
import type { Differences } from "../differences/types.js";
import { BASELINE_LABELS } from "../equity-curves.js";
import type { Grid } from "../grid.js";
import type { StudyContext } from "../steps.js";
import { equalWeightTargets } from "../walk-forward/baselines.js";
import { type Followed, follow } from "../walk-forward/follow.js";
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
  /** Every eligible stock in equal weights, on the same dates. Absent if an earlier release began the sweep. */
  baseline?: { name: string; metrics: WalkMetrics };
  benchmark: { name: string; metrics: Metrics } | null;
}

export interface TestedGrid {
  summary: OutOfSample;
  metrics: WalkMetrics[];
  /** The first day whose prices are used. */
  from: IsoDate;
  /** Looks closely at the cell that a reader will quote: at its delistings and bad ticks, and against the baseline. */
  examine(cell: number): { notices: Notice[]; differences?: Differences };
}

/** Walks every cell of the grid forward over the same dates. */
export async function testOutOfSample(
  prices: PriceTable,
  settings: WalkSettings,
  grid: Grid,
  trading: TradingOptions,
  context: StudyContext,
): Promise<TestedGrid> {
  // The fewest draws with which each date gives its eligible stocks.
  const walked = await pickThroughTime(prices, settings, grid, { ...trading, draws: 1 }, context);
  const { period, repicks } = walked;
  const targetsOf = (cell: number): Target[] => walked.targets(({ picks }) => picks[cell]);
  const runs = repicks[0].picks.map((_, cell) => follow(prices, walked, targetsOf(cell)));
  const equalWeights = repicks.every(({ baselines }) => baselines) ? equalWeightTargets(walked) : undefined;
  const equal = equalWeights && follow(prices, walked, equalWeights);
  const excess = ({ returns }: Followed): number[] => excessReturns(returns, period.conventions);
  const overfitting = assessOverfitting(runs.map(excess), equal && excess(equal));
  const benchmark = period.benchmark && { name: period.benchmark.name, metrics: period.benchmark.metrics };
  const baseline = equal && { name: BASELINE_LABELS.equalWeight, metrics: equal.metrics };
  return {
    summary: { window: period.window, picks: repicks.length, overfitting, ...(baseline && { baseline }), benchmark },
    metrics: runs.map(({ metrics }) => metrics),
    from: repicks[0].from,
    examine(cell: number): ReturnType<TestedGrid["examine"]> {
      period.account(targetsOf(cell), runs.length > 1 ? "the recommended cell" : "the cell");
      period.checkHeldPrices(targetsOf(overfitting.best), "the cell with the highest Sharpe ratio", { again: false });
      if (equalWeights) period.checkHeldPrices(equalWeights, "equal weights", { again: false });
      return {
        notices: [...period.notices, ...walked.notices],
        differences: equal && judgeDifferences(runs[cell], equal, { ...period.conventions, seed: settings.seed }),
      };
    },
  };
}
