import { sampleStandardDeviation } from "simple-statistics";
import { counted, listed, percent } from "../../core/text.js";
import type { Window } from "../../market/window.js";
import { type LabelledReturn, labelledReturnsBy } from "../../study/backtest/calendar-returns.js";
import { drawdowns, type EquityPoint, periodReturns } from "../../study/backtest/metrics.js";
import { type EquityCurve, titleOf } from "../../study/equity-curves.js";
import { present } from "../chapter.js";
import { linearAxis, ratioAxis } from "../charts/axes.js";
import type { Chart } from "../charts/chart.js";
import { type Line, lines, styleOf } from "../charts/lines.js";
import { numberTick, percentTick } from "../charts/text.js";
import { type Html, html, prose } from "../html.js";
import { labelsFor } from "../metric-labels.js";
import { decimals, nameColumn, note, numberColumn, table } from "../table.js";
import { type YearRow, yearRows } from "../year-rows.js";

const valuesOf = (points: readonly EquityPoint[]): number[] => points.map(({ value }) => value);
const allValues = (all: readonly Line[]): number[] => all.flatMap(({ points }) => valuesOf(points));

/** Growth, drawdowns and rolling volatility of every run. */
export function curveCharts(runs: readonly EquityCurve[], period: Window): Chart[] {
  const linesOf = (points: (equity: EquityPoint[]) => EquityPoint[]): Line[] =>
    runs.map((run, index) => ({ label: titleOf(run), ...styleOf(run, index), points: points(run.equity) }));
  const growth = linesOf((equity) => equity);
  const falls = linesOf((equity) =>
    drawdowns(valuesOf(equity)).map((value, day) => ({ date: equity[day].date, value })),
  );
  const span = Math.max(Math.round(period.periodsPerYear / 4), 12);
  const risks = linesOf((equity) => rollingVolatility(equity, span, period.periodsPerYear));
  const percentages = (all: Line[], label: string, filled: boolean): Chart["draw"] =>
    lines(all, {
      period,
      filled,
      height: 240,
      format: percent,
      axis: linearAxis([0, ...allValues(all)], { label, format: percentTick, count: 4 }),
    });
  return present<Chart>(
    {
      name: "growth",
      title: "Growth",
      wide: true,
      caption: "What 1 invested at the start was worth, after costs. A benchmark bears no costs.",
      draw: lines(growth, {
        period,
        height: 360,
        format: decimals(3),
        axis: ratioAxis([1, ...allValues(growth)], { label: "Value of 1 invested", format: numberTick, count: 6 }),
      }),
    },
    {
      name: "drawdowns",
      title: "Drawdowns",
      wide: true,
      caption: "How far each stood below its highest value until then.",
      draw: percentages(falls, "Fall from the peak, %", true),
    },
    risks[0].points.length > 1 && {
      name: "rollingVolatility",
      title: "Rolling volatility",
      wide: true,
      caption: `Over the ${counted(span, "return")} up to each date.`,
      draw: percentages(risks, "Volatility, % a year", false),
    },
  );
}

export function rollingVolatility(equity: readonly EquityPoint[], span: number, periodsPerYear: number): EquityPoint[] {
  const returns = periodReturns(valuesOf(equity));
  return equity.slice(span).map(({ date }, start) => ({
    date,
    value: sampleStandardDeviation(returns.slice(start, start + span)) * Math.sqrt(periodsPerYear),
  }));
}

export function metricsTable(runs: readonly EquityCurve[]): Html {
  type Row = ReturnType<typeof labelsFor>[number];
  return table<Row>("metrics", labelsFor(runs), [
    nameColumn("Metric", ({ label }) => label),
    ...runs.map((run) =>
      numberColumn<Row>(
        titleOf(run),
        ({ key }) => run.metrics[key],
        (value, { format }) => format(value),
      ),
    ),
  ]);
}

const blankPercent = (value: number | null | undefined): string => (value === undefined ? "" : percent(value));

export function yearsTable(runs: readonly EquityCurve[]): Html {
  const columns = runs.map((run, index) =>
    numberColumn<YearRow>(titleOf(run), ({ returns }) => returns[index], blankPercent, 0.5),
  );
  return html`<h4>By year</h4>${table("years", yearRows(runs), [nameColumn("Year", ({ label }) => prose(label)), ...columns])}`;
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export function monthsTable(run: EquityCurve): Html {
  const months = labelledReturnsBy("month", run.equity);
  const columns = MONTHS.map((name, index) => {
    const monthOf = (year: string): LabelledReturn | undefined =>
      months.find(({ period }) => period === `${year}-${String(index + 1).padStart(2, "0")}`);
    return numberColumn<string>(
      name,
      (year) => monthOf(year)?.return,
      (value, year) => blankPercent(value) + (monthOf(year)?.partial ? "*" : ""),
      0.1,
    );
  });
  const years = [...new Set(months.map(({ period }) => period.slice(0, 4)))];
  const partial = months.filter((month) => month.partial).map(({ label }) => label);
  return html`<h4>By month: ${titleOf(run)}</h4>${table("months", years, [nameColumn("Year", (year) => year), ...columns])}
    ${partial.length > 0 && note(prose(`* Not the calendar month's return: ${listed(partial)}.`))}`;
}
