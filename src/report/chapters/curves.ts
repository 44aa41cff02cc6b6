import { sampleStandardDeviation } from "simple-statistics";
import { counted, percent } from "../../core/text.js";
import type { Window } from "../../market/window.js";
import { drawdowns, type EquityPoint, periodReturns } from "../../study/backtest/metrics.js";
import type { BenchmarkPerformance } from "../../study/backtest/performance.js";
import { type RollingPoint, rollingBeta, rollingSharpe } from "../../study/backtest/rolling.js";
import { type EquityCurve, titleOf } from "../../study/equity-curves.js";
import { present } from "../chapter.js";
import { linearAxis, ratioAxis } from "../charts/axes.js";
import type { Chart } from "../charts/chart.js";
import { type Line, lines, styleOf } from "../charts/lines.js";
import { fallPanels } from "../charts/panels.js";
import { numberTick, percentTick } from "../charts/text.js";
import { decimals } from "../table.js";

const valuesOf = (points: readonly EquityPoint[]): number[] => points.map(({ value }) => value);
const allValues = (all: readonly Line[]): number[] =>
  all.flatMap(({ points }) => valuesOf(points).filter(Number.isFinite));

/** What a study is judged against: its benchmark, or else the whole market in equal weights. */
export function referenceOf(runs: readonly EquityCurve[]): EquityCurve | undefined {
  return runs.find(({ role }) => role === "benchmark") ?? runs.find(({ role }) => role === "baseline");
}

/** The first run, then the benchmark, then the rest: a narrow screen must show those two. */
export function benchmarkSecond([own, ...others]: readonly EquityCurve[]): EquityCurve[] {
  return [own, ...others.toSorted((a, b) => Number(b.role === "benchmark") - Number(a.role === "benchmark"))];
}

/** A line for each of `shown`, in the style that it has among all the `runs`. */
function linesOf(
  runs: readonly EquityCurve[],
  pointsOf: (equity: EquityPoint[]) => readonly RollingPoint[],
  shown: readonly EquityCurve[] = runs,
): Line[] {
  return benchmarkSecond(shown).map((run) => ({
    label: titleOf(run),
    ...styleOf(run, runs.indexOf(run)),
    points: pointsOf(run.equity).map(({ date, value }) => ({ date, value: value ?? Number.NaN })),
  }));
}

export function growthChart(runs: readonly EquityCurve[], period: Window, height: number = 270): Chart {
  const growth = linesOf(runs, (equity) => equity);
  const free = runs.some(({ role }) => role === "benchmark") ? " The benchmark bears none." : "";
  return {
    name: "growth",
    title: "Growth",
    wide: true,
    caption: `What 1 invested at the start was worth, after costs.${free}`,
    draw: lines(growth, {
      period,
      height,
      format: decimals(3),
      axis: ratioAxis([1, ...allValues(growth)], { label: "Value of 1 invested", format: numberTick, count: 6 }),
    }),
  };
}

export function drawdownChart(runs: readonly EquityCurve[], period: Window): Chart {
  const falls = linesOf(runs, (equity) =>
    drawdowns(valuesOf(equity)).map((value, day) => ({ date: equity[day].date, value })),
  );
  const axis = linearAxis([0, ...allValues(falls)], { label: "Fall from the peak, %", format: percentTick, count: 4 });
  const averaged = runs.some(({ role, label }) => role === "baseline" && label === "random")
    ? ' "random" is the mean of many portfolios, which falls less than the typical one.'
    : "";
  return {
    name: "drawdowns",
    title: "Drawdowns",
    wide: true,
    caption: `How far each stood below its highest value until then.${averaged}`,
    draw:
      falls.length > 2
        ? fallPanels(falls, period)
        : lines(falls, { period, axis, filled: true, height: 240, format: percent }),
  };
}

/** A year's returns, or half a year's where the test is too short for a year's to roll far. */
function rollingSpan({ days, periodsPerYear }: Window): number {
  return Math.max(Math.round(days >= 3 * periodsPerYear ? periodsPerYear : periodsPerYear / 2), FEWEST_RETURNS);
}

const FEWEST_RETURNS = 12;

/** Rolling volatility, beta and Sharpe ratio. Of the baselines, only the reference is drawn: more would be a tangle. */
export function rollingCharts(
  runs: readonly EquityCurve[],
  period: Window,
  { riskFree, benchmark }: { riskFree: number; benchmark?: Pick<BenchmarkPerformance, "equity" | "carried"> | null },
): Chart[] {
  const { periodsPerYear } = period;
  const reference = referenceOf(runs);
  const own = runs.filter(({ role }) => role === "portfolio");
  const shown = present(...own, reference);
  const [quarter, span] = [Math.max(Math.round(periodsPerYear / 4), FEWEST_RETURNS), rollingSpan(period)];
  const chart = (name: string, title: string, returns: number, all: Line[], label: string): Chart | false => {
    const inPercent = label.includes("%");
    const axis = linearAxis([0, ...allValues(all)], { label, format: inPercent ? percentTick : numberTick, count: 4 });
    return (
      allValues(all.slice(0, 1)).length > 1 && {
        name,
        title,
        wide: true,
        caption: `Over the ${counted(returns, "return")} up to each date.`,
        draw: lines(all, { period, axis, height: 200, format: inPercent ? percent : decimals(2) }),
      }
    );
  };
  const risks = linesOf(runs, (equity) => rollingVolatility(equity, quarter, periodsPerYear), shown);
  const sharpes = linesOf(runs, (equity) => rollingSharpe(equity, { periodsPerYear, riskFree }, span), shown);
  const market = benchmark ?? (reference && { equity: reference.equity, carried: [] });
  const betas = market && linesOf(runs, (equity) => rollingBeta(equity, market, span), own);
  return present(
    chart("rollingVolatility", "Rolling volatility", quarter, risks, "Volatility, % a year"),
    betas && chart("rollingBeta", `Rolling beta to ${reference?.label}`, span, betas, "Beta"),
    chart("rollingSharpe", "Rolling Sharpe ratio", span, sharpes, "Sharpe ratio"),
  );
}

export function rollingVolatility(equity: readonly EquityPoint[], span: number, periodsPerYear: number): EquityPoint[] {
  const returns = periodReturns(valuesOf(equity));
  return equity.slice(span).map(({ date }, start) => ({
    date,
    value: sampleStandardDeviation(returns.slice(start, start + span)) * Math.sqrt(periodsPerYear),
  }));
}
