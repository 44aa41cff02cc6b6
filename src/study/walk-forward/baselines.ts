import { mean } from "simple-statistics";
import type { PriceTable } from "../../prices/table.js";
import type { Performance } from "../backtest/performance.js";
import type { Target } from "../backtest/simulate.js";
import type { Peers } from "../peers/pick-peers.js";
import { type Followed, follow } from "./follow.js";
import type { WalkMetrics } from "./realised-correlation.js";
import type { Repick } from "./repick.js";
import type { RollingPicks } from "./rolling-picks.js";

export interface Baseline extends Performance {
  metrics: WalkMetrics;
}

export interface Baselines {
  /** Every eligible stock, in equal weights. */
  equalWeight: Baseline;
  /** As many of the top scorers as each pick held. */
  topScore: Baseline;
  /** As many eligible stocks at random. Each metric, and the curve, is the mean over `draws`. */
  random: Baseline & { draws: WalkMetrics[] };
  /** With `peers`: up to the rule's number of stocks, chosen and weighted for the least variance. */
  minVariance?: Baseline;
  /** With `peers`: likewise, for the highest diversification ratio. */
  maxDiversification?: Baseline;
}

/** The runs behind each baseline: one, or for `random` one a draw. */
export type BaselineRuns = { [Key in keyof Baselines]: Followed[] };

const basketsOf = ({ baselines }: Repick): NonNullable<Repick["baselines"]> =>
  baselines as NonNullable<Repick["baselines"]>;

/** The whole universe is not bound by the limit on weights. */
export function equalWeightTargets(walked: RollingPicks): Target[] {
  return walked.targets((repick) => {
    const stocks = basketsOf(repick).equalWeight;
    return { stocks, weights: stocks.map(() => 1 / stocks.length), maxWeight: 1 };
  });
}

export function runBaselines(
  prices: PriceTable,
  walked: RollingPicks,
  draws: number,
  peers: readonly Peers[] | undefined,
): BaselineRuns {
  const rival = (all: readonly Peers[], key: keyof Peers): Target[][] => [
    walked.targets((repick) => all[walked.repicks.indexOf(repick)][key]),
  ];
  const targets = {
    equalWeight: [equalWeightTargets(walked)],
    topScore: [walked.targets((repick) => basketsOf(repick).topScore)],
    random: Array.from({ length: draws }, (_, draw) => walked.targets((repick) => basketsOf(repick).random[draw])),
    ...(peers && { minVariance: rival(peers, "minVariance"), maxDiversification: rival(peers, "maxDiversification") }),
  };
  // Equal weights hold every stock that any of the others does.
  walked.period.checkHeldPrices(targets.equalWeight[0], "the baselines", { again: false });
  const runs = Object.entries(targets).map(([key, all]) => [key, all.map((each) => follow(prices, walked, each))]);
  return Object.fromEntries(runs);
}

export function describeBaselines({ period }: RollingPicks, all: BaselineRuns): Baselines {
  const averaged = (runs: readonly Followed[]): Baseline => {
    const metrics = { ...runs[0].metrics };
    for (const key of Object.keys(metrics) as (keyof WalkMetrics)[]) {
      const values = runs.flatMap((each) => each.metrics[key] ?? []);
      metrics[key] = values.length > 0 ? mean(values) : null;
    }
    const equity = runs[0].equity.map((_, day) => mean(runs.map((each) => each.equity[day])));
    return { metrics, ...period.performance(equity) };
  };
  const described = Object.fromEntries(Object.entries(all).map(([key, runs]) => [key, averaged(runs)]));
  const random = { ...described.random, draws: all.random.map(({ metrics }) => metrics) };
  return { ...described, random } as Baselines;
}
