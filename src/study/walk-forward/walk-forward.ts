import type { IsoDate } from "../../core/dates.js";
import { type Noticed, noticed } from "../../core/notices.js";
import { only } from "../../core/plain.js";
import { type Provenance, provenance } from "../../market/fingerprint.js";
import type { Window } from "../../market/window.js";
import { recordedOn } from "../../portfolio/options.js";
import type { PriceTable } from "../../prices/table.js";
import { periodReturns } from "../backtest/metrics.js";
import type { BenchmarkPerformance, Curve } from "../backtest/performance.js";
import type { Ledger, TestPeriod } from "../backtest/test-period.js";
import { judgeAgainstCurve, judgeDifferences } from "../differences/differences.js";
import type { Differences, PeriodCorrelation } from "../differences/types.js";
import { requireRoomForPeers, walkPeers } from "../peers/walk-peers.js";
import type { StudyContext } from "../steps.js";
import { type Baseline, type BaselineRuns, type Baselines, describeBaselines, runBaselines } from "./baselines.js";
import { type WalkForwardOptions, type WalkForwardSettings, walkForwardSettings } from "./options.js";
import { realisedCorrelation } from "./realised-correlation.js";
import { isInSample, pickThroughTime } from "./rolling-picks.js";

export interface Rebalance {
  /** The day of the pick, and the day at whose close it is traded. */
  date: IsoDate;
  tradeDate: IsoDate;
  theta: number | null;
  objective: number;
  /** Empty in a period that is spent in cash. */
  tickers: string[];
  weights: number[];
  /** What the holdings' mean correlation turned out to be while they were held. */
  meanCorrelation: number | null;
}

export interface WalkForward extends Baseline, Ledger, Provenance, Noticed {
  kind: "walk-forward";
  /** From the first purchase to the last valuation. */
  window: Window;
  periodsPerYear: number;
  /** Its scores have no dates, so the result may be hindsight. Absent from results of 0.1.0. */
  inSample?: boolean;
  rebalances: Rebalance[];
  baselines: Baselines;
  /** The rule's figures less those of each baseline and the benchmark. Absent from results of earlier releases. */
  differences?: Partial<Record<keyof Baselines | "benchmark", Differences>>;
  benchmark: BenchmarkPerformance | null;
  options: WalkForwardSettings;
}

/** Picks again at each date from what was known then, beside baselines under the same rules. */
export async function walkForward(
  prices: PriceTable,
  options: WalkForwardOptions = {},
  context: StudyContext = {},
): Promise<WalkForward> {
  const settings = walkForwardSettings(options);
  if (settings.peers) requireRoomForPeers(prices, settings);
  const grid = { thresholds: [only(settings, ["theta", "density"])], ks: [settings.k] };
  const walked = await pickThroughTime(prices, settings, grid, { ...options, draws: settings.draws }, context);
  const peers = settings.peers ? await walkPeers(prices, settings, walked, context) : undefined;
  const { period, dates, repicks } = walked;
  const targets = walked.targets(({ picks }) => picks[0]);
  const { metrics, ...account } = period.account(targets, "the picks");
  const realised = realisedCorrelation(prices, period.columns, targets);
  const rebalances = repicks.map(({ picks: [{ theta, objective, stocks, weights }] }, index) => ({
    date: dates[index],
    tradeDate: period.dates[targets[index].day],
    theta,
    objective,
    tickers: stocks.map((stock) => prices.tickers[stock]),
    weights,
    meanCorrelation: realised.byPeriod[index].value,
  }));
  const baselines = runBaselines(prices, walked, settings.draws, peers);
  return {
    kind: "walk-forward",
    window: period.window,
    periodsPerYear: period.window.periodsPerYear,
    metrics: { ...metrics, meanCorrelation: realised.overall },
    ...account,
    inSample: isInSample(settings),
    rebalances,
    baselines: describeBaselines(walked, baselines),
    differences: differencesFrom(baselines, account, realised.byPeriod, period, settings.seed),
    benchmark: period.benchmark,
    options: recordedOn(dates, settings),
    ...provenance(prices, { from: repicks[0].from, to: period.window.to }),
    ...noticed(period.notices, walked.notices),
  };
}

function differencesFrom(
  baselines: BaselineRuns,
  { equity }: Curve,
  correlations: PeriodCorrelation[],
  { conventions, benchmark }: TestPeriod,
  seed: number,
): WalkForward["differences"] {
  const own = { returns: periodReturns(equity.map(({ value }) => value)), correlations };
  const options = { ...conventions, seed };
  return {
    ...Object.fromEntries(Object.entries(baselines).map(([key, runs]) => [key, judgeDifferences(own, runs, options)])),
    ...(benchmark && { benchmark: judgeAgainstCurve(equity, benchmark.equity, options) }),
  };
}
