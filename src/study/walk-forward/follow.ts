import type { PriceTable } from "../../prices/table.js";
import { periodReturns } from "../backtest/metrics.js";
import type { Target } from "../backtest/simulate.js";
import type { Track } from "../differences/differences.js";
import { realisedCorrelation, type WalkMetrics } from "./realised-correlation.js";
import type { RollingPicks } from "./rolling-picks.js";

/** How one strategy did over a walk. */
export interface Followed extends Required<Track> {
  metrics: WalkMetrics;
  equity: number[];
}

/** Holds one basket from each date of a walk. */
export function follow(prices: PriceTable, { period }: RollingPicks, targets: readonly Target[]): Followed {
  const simulation = period.simulate(targets);
  const { overall, byPeriod } = realisedCorrelation(prices, period.columns, targets);
  const { equity } = simulation;
  const metrics = { ...period.measure(simulation), meanCorrelation: overall };
  return { metrics, equity, returns: periodReturns(equity), correlations: byPeriod };
}
