import { mean } from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import { type Noticed, noticed } from "../../core/notices.js";
import { only } from "../../core/plain.js";
import { type Provenance, provenance } from "../../market/fingerprint.js";
import type { Window } from "../../market/window.js";
import { recordedOn } from "../../portfolio/options.js";
import type { PriceTable } from "../../prices/table.js";
import type { BenchmarkPerformance, Ledger, Performance } from "../backtest/test-period.js";
import type { Differences } from "../differences/types.js";
import type { StudyContext } from "../steps.js";
import { type WalkForwardOptions, type WalkForwardSettings, walkForwardSettings } from "./options.js";
import { realisedCorrelation, type WalkMetrics } from "./realised-correlation.js";
import type { Basket, Repick } from "./repick.js";
import { isInSample, pickThroughTime, type RollingPicks } from "./rolling-picks.js";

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

export interface Baseline extends Performance {
  metrics: WalkMetrics;
}

export interface WalkForward extends Baseline, Ledger, Provenance, Noticed {
  kind: "walk-forward";
  /** From the first purchase to the last valuation. */
  window: Window;
  periodsPerYear: number;
  /** Its scores have no dates, so the result may be hindsight. Absent from results of 0.1.0. */
  inSample?: boolean;
  rebalances: Rebalance[];
  baselines: {
    /** Every eligible stock, in equal weights. */
    equalWeight: Baseline;
    /** As many of the top scorers as each pick held. */
    topScore: Baseline;
    /** As many eligible stocks at random. Each figure is the mean over `draws`. */
    random: Baseline & { draws: WalkMetrics[] };
    /** With `peers`: as many stocks as each pick held, chosen and weighted for the least variance. */
    minVariance?: Baseline;
    /** With `peers`: likewise, for the highest diversification ratio. */
    maxDiversification?: Baseline;
  };
  /** The rule's figures less those of each baseline and the benchmark. Absent from results of earlier releases. */
  differences?: Partial<Record<keyof WalkForward["baselines"] | "benchmark", Differences>>;
  benchmark: BenchmarkPerformance | null;
  options: WalkForwardSettings;
}

/** Picks again at each date from what was known then, beside three baselines under the same rules. */
export async function walkForward(
  prices: PriceTable,
  options: WalkForwardOptions = {},
  context: StudyContext = {},
): Promise<WalkForward> {
  const settings = walkForwardSettings(options);
  const grid = { thresholds: [only(settings, ["theta", "density"])], ks: [settings.k] };
  const walked = await pickThroughTime(prices, settings, grid, { ...options, draws: settings.draws }, context);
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
    meanCorrelation: realised.byPeriod[index],
  }));
  return {
    kind: "walk-forward",
    window: period.window,
    periodsPerYear: period.window.periodsPerYear,
    metrics: { ...metrics, meanCorrelation: realised.overall },
    ...account,
    inSample: isInSample(settings),
    rebalances,
    baselines: runBaselines(prices, walked, settings.draws),
    benchmark: period.benchmark,
    options: recordedOn(dates, settings),
    ...provenance(prices, { from: repicks[0].from, to: period.window.to }),
    ...noticed(period.notices, walked.notices),
  };
}

/** Holds one basket from each date of a walk. */
export function follow(
  prices: PriceTable,
  walked: RollingPicks,
  choose: (repick: Repick) => Basket,
): { metrics: WalkMetrics; equity: number[] } {
  const targets = walked.targets(choose);
  const simulation = walked.period.simulate(targets);
  const { overall } = realisedCorrelation(prices, walked.period.columns, targets);
  return { metrics: { ...walked.period.measure(simulation), meanCorrelation: overall }, equity: simulation.equity };
}

function runBaselines(prices: PriceTable, walked: RollingPicks, draws: number): WalkForward["baselines"] {
  type Baskets = NonNullable<Repick["baselines"]>;
  const run = (choose: (baskets: Baskets) => Basket, name?: string): ReturnType<typeof follow> => {
    const basket = ({ baselines }: Repick): Basket => choose(baselines as Baskets);
    if (name) walked.period.checkHeldPrices(walked.targets(basket), name);
    return follow(prices, walked, basket);
  };
  const dated = ({ metrics, equity }: ReturnType<typeof follow>): Baseline => ({
    metrics,
    ...walked.period.performance(equity),
  });

  const runs = Array.from({ length: draws }, (_, draw) => run(({ random }) => random[draw]));
  const metrics = { ...runs[0].metrics };
  for (const key of Object.keys(metrics) as (keyof WalkMetrics)[]) {
    const values = runs.flatMap((each) => each.metrics[key] ?? []);
    metrics[key] = values.length > 0 ? mean(values) : null;
  }
  const equity = runs[0].equity.map((_, day) => mean(runs.map((each) => each.equity[day])));
  return {
    equalWeight: dated(
      run(
        // The whole universe is not bound by the limit on weights.
        ({ equalWeight: stocks }) => ({ stocks, weights: stocks.map(() => 1 / stocks.length), maxWeight: 1 }),
        "the equal-weight universe, from which the random portfolios are drawn,",
      ),
    ),
    topScore: dated(run(({ topScore }) => topScore, "the top scorers")),
    random: { ...dated({ metrics, equity }), draws: runs.map((each) => each.metrics) },
  };
}
