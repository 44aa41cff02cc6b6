import { sum } from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { only } from "../../core/plain.js";
import { type Window, windowOf } from "../../market/window.js";
import type { Backtest } from "../backtest/backtest.js";
import { type EquityPoint, measure } from "../backtest/metrics.js";
import { type BenchmarkPerformance, describeCurve } from "../backtest/performance.js";
import type { Ledger } from "../backtest/test-period.js";
import type { PeriodCorrelation } from "../differences/types.js";
import { curvesOf, type EquityCurve } from "../equity-curves.js";
import { overallCorrelation } from "../walk-forward/realised-correlation.js";
import type { WalkForward } from "../walk-forward/walk-forward.js";

/** A backtest or a walk-forward, stored or not. */
export type Comparable = (Backtest | WalkForward) & { id?: number; name?: string; dataset?: string };

export interface ComparedRun extends EquityCurve {
  /** The result that it comes from. */
  study: { id: number | null; name: string; kind: Comparable["kind"] };
  /** The dates on which it is measured here. */
  window: Window;
}

export type Named = Comparable & { name: string };

/** A curve as it was stored, with what is needed to measure it again. */
export interface Source extends Pick<ComparedRun, "study" | "label" | "role" | "portfolioId" | "inSample" | "equity"> {
  trades: Ledger["trades"];
  /** Of a walk-forward's holding periods. */
  periods?: (PeriodCorrelation & { from: IsoDate; to: IsoDate })[];
}

const studyOf = ({ id, name, kind }: Named): Source["study"] => ({ id: id ?? null, name, kind });

/** Each portfolio of a backtest under its own name, and a walk-forward under the study's. No two labels are the same. */
export function sourcesOf(studies: readonly Named[]): Source[] {
  const sources = studies.flatMap((study): Source[] => {
    const ledgers = study.kind === "backtest" ? [study, ...study.comparisons] : [study];
    return ledgers.map(({ trades }, index) => ({
      ...only(curvesOf(study)[index], ["label", "role", "portfolioId", "inSample", "equity"]),
      ...{ study: studyOf(study), trades },
      ...(study.kind === "walk-forward" && { label: study.name, periods: holdingPeriods(study) }),
    }));
  });
  const isShared = ({ label }: Source): boolean => sources.filter((other) => other.label === label).length > 1;
  return sources.map((source) =>
    isShared(source) && source.study.kind === "backtest"
      ? { ...source, label: `${source.label} (${source.study.name})` }
      : source,
  );
}

function holdingPeriods({ rebalances, equity }: WalkForward): Source["periods"] {
  const dates = equity.map(({ date }) => date);
  return rebalances.map(({ tradeDate: from, meanCorrelation: value }, index) => {
    const to = rebalances[index + 1]?.tradeDate ?? dates[dates.length - 1];
    return { from, to, value, length: dates.indexOf(to) - dates.indexOf(from) };
  });
}

export function benchmarkSource(study: Named, { name, equity }: BenchmarkPerformance): Source {
  return {
    study: studyOf(study),
    label: name,
    role: "benchmark",
    portfolioId: null,
    inSample: false,
    equity,
    trades: [],
  };
}

export function covers({ equity }: BenchmarkPerformance, dates: readonly IsoDate[]): boolean {
  return equity[0].date <= dates[0] && equity[equity.length - 1].date >= dates[dates.length - 1];
}

/** A curve's dates within a range, or an error if they are too few to measure it on. */
export function datesOf({ label, equity }: Source, { from, to }: { from?: IsoDate; to?: IsoDate }): IsoDate[] {
  const dates = equity.map(({ date }) => date).filter((date) => date >= (from ?? date) && date <= (to ?? date));
  if (dates.length >= 2) return dates;
  throw new InputError(
    `${label} has no returns from ${from ?? "its start"} to ${to ?? "its end"}: it runs from ${equity[0].date} to ${equity[equity.length - 1].date}.`,
    "Widen [[from]] and [[to]], or leave it out.",
    "too-few-prices",
  );
}

/** A correlation was measured over a whole holding period, so one that the window cuts is left out. */
export function periodsWithin({ periods }: Source, window: Window): Source["periods"] {
  return periods?.filter(({ from, to }) => from >= window.from && to <= window.to);
}

/** A curve from 1 on the first of `dates`. If that is its own first, it still bears the cost of buying. */
export function measureOn(source: Source, dates: readonly IsoDate[], riskFree: number, market?: number[]): ComparedRun {
  const { window } = windowOf(dates);
  const stored = new Map(source.equity.map(({ date, value }) => [date, value]));
  const start = source.equity[0].date === window.from ? 1 : (stored.get(window.from) as number);
  const equity = dates.map((date): EquityPoint => ({ date, value: (stored.get(date) as number) / start }));
  const traded = source.trades.filter(({ date }) => date > window.from && date <= window.to).map((each) => each.traded);
  const values = equity.map(({ value }) => value);
  const periods = periodsWithin(source, window);
  return {
    ...only(source, ["study", "label", "role", "portfolioId", "inSample"]),
    window,
    metrics: {
      ...measure(values, sum(traded), { periodsPerYear: window.periodsPerYear, riskFree }, market),
      ...(periods && { meanCorrelation: overallCorrelation(periods) }),
    },
    ...describeCurve(equity),
  };
}
