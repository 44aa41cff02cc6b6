import { only } from "../core/plain.js";
import type { Backtest } from "./backtest/backtest.js";
import { withLaterFigures } from "./backtest/later-figures.js";
import type { Metrics } from "./backtest/metrics.js";
import type { Curve, Performance } from "./backtest/performance.js";
import type { Differences } from "./differences/types.js";
import type { WalkForward } from "./walk-forward/walk-forward.js";

/** One of the equity curves that a study sets side by side. */
export interface EquityCurve extends Curve {
  label: string;
  role: "portfolio" | "baseline" | "benchmark";
  portfolioId: number | null;
  inSample: boolean;
  metrics: Metrics & { meanCorrelation?: number | null };
  /** The first curve's figures less this one's, where the study has judged them. */
  differences?: Differences;
}

type BaselineKey = keyof WalkForward["baselines"];

export const BASELINE_LABELS: Record<BaselineKey, string> = {
  equalWeight: "equal weight",
  topScore: "top scorers",
  random: "random",
  minVariance: "minimum variance",
  maxDiversification: "maximum diversification",
};

function curveOf(label: string, role: EquityCurve["role"], run: Performance, differences?: Differences): EquityCurve {
  return {
    ...{ label, role, portfolioId: null, inSample: false },
    ...only(run, ["metrics", "equity", "returnsByYear", "trailingReturns", "drawdowns"]),
    ...(differences && { differences }),
  };
}

/** A study's own run first, then what it is compared with. */
export function curvesOf(given: Backtest | WalkForward): EquityCurve[] {
  // A program may have kept the result of an earlier release outside the store.
  const study = withLaterFigures(given);
  const differences = study.kind === "walk-forward" ? study.differences : undefined;
  const own =
    study.kind === "backtest"
      ? [study, ...study.comparisons].map((each) => ({
          ...curveOf(each.portfolio.name, "portfolio", each),
          portfolioId: each.portfolio.id,
          inSample: each.inSample,
        }))
      : [
          { ...curveOf("coplex", "portfolio", study), inSample: study.inSample === true },
          ...(Object.keys(BASELINE_LABELS) as BaselineKey[]).flatMap((key) => {
            const baseline = study.baselines[key];
            return baseline ? [curveOf(BASELINE_LABELS[key], "baseline", baseline, differences?.[key])] : [];
          }),
        ];
  const { benchmark } = study;
  return benchmark ? [...own, curveOf(benchmark.name, "benchmark", benchmark, differences?.benchmark)] : own;
}

/** A run's label, marked where it is hindsight. */
export function titleOf({ label, inSample }: Pick<EquityCurve, "label" | "inSample">): string {
  return inSample ? `${label} (in-sample)` : label;
}
