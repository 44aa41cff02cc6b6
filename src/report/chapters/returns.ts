import { dayNumber } from "../../core/dates.js";
import { counted, listed, percent } from "../../core/text.js";
import { type LabelledReturn, labelledReturnsBy } from "../../study/backtest/calendar-returns.js";
import type { Drawdown } from "../../study/backtest/drawdowns.js";
import { type EquityCurve, titleOf } from "../../study/equity-curves.js";
import { present } from "../chapter.js";
import { type Content, type Html, html, prose } from "../html.js";
import { labelsFor, shortTitleOf } from "../metric-labels.js";
import { type Column, decimals, nameColumn, note, numberColumn, percentage, shortColumn, table } from "../table.js";
import { yearRows } from "../year-rows.js";
import { benchmarkSecond } from "./curves.js";

type Figure = number | null | undefined;

/** One figure of each run. */
interface RunsRow {
  label: Content;
  values: Figure[];
  format: (value: Figure) => string;
}

/** A phone has room for this many columns beside the rows' names. */
const MOST_BESIDE = 2;

function headingOf(run: EquityCurve): Content {
  const [full, short] = [titleOf(run), shortTitleOf(run)];
  return full === short ? full : html`<div class="large">${full}</div><div class="small">${short}</div>`;
}

/** A column for each run, the benchmark's second. `rowsOf` is given the runs in that order. */
function runsTable(
  name: string,
  heading: string,
  given: readonly EquityCurve[],
  rowsOf: (runs: EquityCurve[]) => RunsRow[],
  tint?: number,
): Html {
  const runs = benchmarkSecond(given);
  const columns = runs.map((run, index) =>
    numberColumn<RunsRow>(
      headingOf(run),
      ({ values }) => values[index],
      (value, { format }) => format(value),
      tint,
    ),
  );
  const rows = table(name, rowsOf(runs), [nameColumn(heading, ({ label }) => label), ...columns], {
    stacked: runs.length > MOST_BESIDE,
  });
  return html`<div class="runs">${rows}</div>`;
}

export function metricsTable(given: readonly EquityCurve[]): Html {
  return runsTable("metrics", "Metric", given, (runs) =>
    labelsFor(runs).map(({ key, label, format }) => ({ label, format, values: runs.map((run) => run.metrics[key]) })),
  );
}

const blankPercent = (value: Figure): string => (value === undefined ? "" : percent(value));

/** Nothing, where the test is shorter than a year. */
export function trailingTable(given: readonly EquityCurve[]): Html | false {
  const spans = given[0].trailingReturns.filter((span) => span.return !== null);
  const rowsOf = (runs: EquityCurve[]): RunsRow[] =>
    spans.map(({ years }) => ({
      label: counted(years, "year"),
      format: percent,
      values: runs.map(({ trailingReturns }) => trailingReturns.find((span) => span.years === years)?.return),
    }));
  return (
    spans.length > 0 &&
    html`<h4>Trailing returns a year, to ${spans[0].to}</h4>${runsTable("trailing", "Last", given, rowsOf, 0.5)}`
  );
}

export function yearsTable(given: readonly EquityCurve[]): Html {
  const rowsOf = (runs: EquityCurve[]): RunsRow[] =>
    yearRows(runs).map(({ label, returns }) => ({ label: prose(label), values: returns, format: blankPercent }));
  return html`<h4>By year</h4>${runsTable("years", "Year", given, rowsOf, 0.5)}`;
}

/** The metrics, and the returns of the last years and of each. With few runs, they stand side by side. */
export function metricsAndReturns(runs: readonly EquityCurve[]): Html {
  const halves = html`<div><h4>Over the whole test</h4>${metricsTable(runs)}</div>
    <div>${trailingTable(runs)}${yearsTable(runs)}</div>`;
  return runs.length > MOST_BESIDE ? halves : html`<div class="pair">${halves}</div>`;
}

const DAYS_A_MONTH = 365.25 / 12;

/** A run's deepest falls, and what `reference` did from each peak to its trough. Nothing, if it never fell. */
export function drawdownTable(run: EquityCurve, reference?: EquityCurve): Html | false {
  const values = new Map(reference?.equity.map(({ date, value }) => [date, value]));
  const meanwhile = ({ peak, trough }: Drawdown): Figure => {
    const [before, after] = [values.get(peak), values.get(trough)];
    return before && after ? after / before - 1 : null;
  };
  const end = run.equity[run.equity.length - 1].date;
  const columns = present<Column<Drawdown>>(
    nameColumn("Depth", ({ depth }) => percent(depth)),
    reference && numberColumn(`${reference.label}, meanwhile`, meanwhile, percentage()),
    shortColumn("Peak", ({ peak }) => peak),
    shortColumn("Trough", ({ trough }) => trough),
    shortColumn("Recovered", ({ recovery }) => recovery ?? "not yet"),
    numberColumn(
      "Months below the peak",
      ({ peak, recovery }) => (dayNumber(recovery ?? end) - dayNumber(peak)) / DAYS_A_MONTH,
      (months, { recovery }) => decimals(1)(months) + (recovery ? "" : "+"),
    ),
  );
  return (
    run.drawdowns.length > 0 &&
    html`<h4>The deepest drawdowns: ${titleOf(run)}</h4>${table("drawdowns", run.drawdowns, columns)}`
  );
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
