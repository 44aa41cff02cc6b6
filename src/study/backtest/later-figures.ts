import type { IsoDate } from "../../core/dates.js";
import { isRecord } from "../../core/plain.js";
import { type Conventions, type EquityPoint, NO_BENCHMARK, type RelativeMetrics, relativeMetrics } from "./metrics.js";
import { type BenchmarkPerformance, benchmarkOn, describeCurve, type Performance } from "./performance.js";

/** The keys under which a result holds further runs, or lists or records of them. */
const NESTED = ["comparisons", "benchmark", "baselines", "equalWeight", "topScore", "random"];

/** What a backtest and a walk-forward have had in every release. */
interface Tested extends Pick<Performance, "equity" | "metrics"> {
  periodsPerYear: number;
  benchmark: Pick<BenchmarkPerformance, "equity" | "metrics"> | null;
  options: { riskFree: number };
}

/** A stored result of any kind, with the figures that an earlier release did not store worked out from its curves. */
export function withLaterFigures<Stored extends object>(stored: Stored): Stored {
  if (!("equity" in stored) || "drawdowns" in stored) return stored;
  const study = stored as unknown as Tested;
  const conventions = { periodsPerYear: study.periodsPerYear, riskFree: study.options.riskFree };
  const to = study.equity[study.equity.length - 1].date;
  const benchmark = study.benchmark && { ...study.benchmark, carried: carriedDates(study, conventions) };

  const complete = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(complete);
    if (!isRecord(part)) return part;
    const { equity, metrics } = part as Partial<Performance>;
    return {
      ...part,
      ...Object.fromEntries(NESTED.filter((key) => key in part).map((key) => [key, complete(part[key])])),
      ...(equity && describeCurve(equity, to)),
      ...(equity && metrics && { metrics: withRelative({ equity, metrics }, benchmark, conventions) }),
    };
  };
  return complete({ ...stored, benchmark }) as Stored;
}

type Run = Pick<Performance, "equity" | "metrics">;
type Benchmark = Pick<BenchmarkPerformance, "equity" | "carried">;

/** Undefined unless the curves give the stored beta, which shows that they hold the returns that it came from. */
function recovered({ equity, metrics }: Run, benchmark: Benchmark, rules: Conventions): RelativeMetrics | undefined {
  const dates = equity.map(({ date }) => date);
  const values = equity.map(({ value }) => value);
  const found = relativeMetrics(values, benchmarkOn(dates, benchmark), rules);
  return Math.abs((found.beta ?? Number.NaN) - (metrics.beta ?? Number.NaN)) < 1e-9 ? found : undefined;
}

function withRelative(run: Run, benchmark: Benchmark | null, conventions: Conventions): Run["metrics"] {
  return { ...run.metrics, ...((benchmark && recovered(run, benchmark, conventions)) ?? NO_BENCHMARK), ...run.metrics };
}

/** They were not stored. They are those without a move, if that gives the stored beta. */
function carriedDates(study: Tested, conventions: Conventions): IsoDate[] {
  const equity: EquityPoint[] = study.benchmark?.equity ?? [];
  const carried = equity.filter(({ value }, day) => value === equity[day - 1]?.value).map(({ date }) => date);
  return recovered(study, { equity, carried }, conventions) ? carried : [];
}
