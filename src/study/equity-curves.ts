import type { Backtest } from "./backtest/backtest.js";
import type { EquityPoint, Metrics, PeriodReturn } from "./backtest/metrics.js";
import type { WalkForward } from "./walk-forward/walk-forward.js";

/** One of the equity curves that a study sets side by side. */
export interface EquityCurve {
  label: string;
  role: "portfolio" | "baseline" | "benchmark";
  portfolioId: number | null;
  inSample: boolean;
  metrics: Metrics & { meanCorrelation?: number | null };
  equity: EquityPoint[];
  returnsByYear: PeriodReturn[];
}

const BASELINE_LABELS = { equalWeight: "equal weight", topScore: "top scorers", random: "random" } as const;

/** A study's own run first, then what it is compared with. */
export function curvesOf(study: Backtest | WalkForward): EquityCurve[] {
  const run = (
    label: string,
    role: EquityCurve["role"],
    { metrics, equity, returnsByYear }: Pick<EquityCurve, "metrics" | "equity" | "returnsByYear">,
  ): EquityCurve => ({
    ...{ label, role, portfolioId: null, inSample: false },
    ...{ metrics, equity, returnsByYear },
  });
  const own =
    study.kind === "backtest"
      ? [study, ...study.comparisons].map((each) => ({
          ...run(each.portfolio.name, "portfolio", each),
          portfolioId: each.portfolio.id,
          inSample: each.inSample,
        }))
      : [
          { ...run("coplex", "portfolio", study), inSample: study.inSample === true },
          ...(["equalWeight", "topScore", "random"] as const).map((key) =>
            run(BASELINE_LABELS[key], "baseline", study.baselines[key]),
          ),
        ];
  return study.benchmark ? [...own, run(study.benchmark.name, "benchmark", study.benchmark)] : own;
}

/** A run's label, marked where it is hindsight. */
export function titleOf({ label, inSample }: Pick<EquityCurve, "label" | "inSample">): string {
  return inSample ? `${label} (in-sample)` : label;
}
