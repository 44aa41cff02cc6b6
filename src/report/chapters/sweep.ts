import { noticesOf } from "../../core/notices.js";
import { counted, fixed, grouped, listed, percent } from "../../core/text.js";
import type { Cell, Sweep } from "../../study/sweep/sweep.js";
import type { WalkMetrics } from "../../study/walk-forward/realised-correlation.js";
import { choiceInWords, commandForCell, ruleOf, verdictOn } from "../cell-labels.js";
import { type Chapter, type KeyFigure, present, type Section } from "../chapter.js";
import { extent } from "../charts/axes.js";
import { bars } from "../charts/bars.js";
import type { Chart } from "../charts/chart.js";
import { type CellMeasure, cellName, densityChart, gridChart, testedByDensity } from "../charts/grid.js";
import { percentTick } from "../charts/text.js";
import { type Html, html } from "../html.js";
import { type Column, decimals, folded, nameColumn, numberColumn, percentage, table } from "../table.js";

const OBJECTIVE: CellMeasure = {
  name: "objective",
  title: "Objective",
  unit: "Sum of scores",
  caption: "It can only rise as the rule loosens, down and to the right, so the highest is not the best.",
  value: ({ objective }) => objective,
  format: decimals(2),
};
const SIZE: CellMeasure = {
  name: "size",
  title: "Holdings",
  unit: "Stocks",
  caption: "How many stocks each cell holds.",
  value: ({ size }) => size,
  format: decimals(0),
};
const CORRELATION: CellMeasure = {
  name: "correlation",
  title: "Mean correlation",
  unit: "Correlation",
  caption: "Among each cell's holdings, in the window. Lower is more diversified.",
  lowIsGood: true,
  value: ({ meanCorrelation }) => meanCorrelation,
  format: decimals(2),
};
const VOLATILITY: CellMeasure = {
  name: "volatility",
  title: "Volatility",
  unit: "% a year",
  caption: "Of each cell's portfolio, in the window.",
  lowIsGood: true,
  value: ({ volatility }) => volatility,
  format: percentage(),
};
const OVERLAP: CellMeasure = {
  name: "overlap",
  title: "Overlap with neighbours",
  unit: "Overlap",
  caption:
    "The share of holdings in common with the cells next to it. Where it is high, the exact θ and k matter little.",
  value: ({ overlap }) => overlap,
  format: percentage(0),
};

type Tested = "volatility" | "meanCorrelation" | "sharpe" | "turnover";

const TESTED: Record<Tested, Omit<CellMeasure, "value" | "caption">> = {
  volatility: {
    name: "outOfSampleVolatility",
    title: "Volatility",
    unit: "% a year",
    lowIsGood: true,
    format: percentage(),
  },
  meanCorrelation: {
    name: "outOfSampleCorrelation",
    title: "Realised correlation",
    unit: "Correlation",
    lowIsGood: true,
    format: decimals(2),
  },
  sharpe: { name: "outOfSampleSharpe", title: "Sharpe ratio", unit: "Sharpe ratio", format: decimals(2) },
  turnover: {
    name: "outOfSampleTurnover",
    title: "Turnover",
    unit: "% a year",
    lowIsGood: true,
    format: percentage(0),
  },
};

/** The out-of-sample maps, each with what the baseline and the benchmark did. */
function testedMeasures({ walkForward }: Sweep): CellMeasure[] {
  if (!walkForward) return [];
  const { baseline, benchmark } = walkForward;
  const others: [string, Partial<WalkMetrics> | undefined][] = [
    ["Equal weights", baseline?.metrics],
    [benchmark?.name ?? "", benchmark?.metrics],
  ];
  return (Object.keys(TESTED) as Tested[]).map((key) => {
    const { title, format } = TESTED[key];
    const beside = others.flatMap(([name, metrics]) => (metrics?.[key] ? `${name}: ${format(metrics[key])}.` : []));
    return {
      ...TESTED[key],
      title: `${title} out of sample`,
      caption: beside.join(" ") || "From picking again and again by each cell's rule, on past prices only.",
      value: ({ outOfSample }) => outOfSample?.[key],
    };
  });
}

/** A sweep has an `id` once it is stored, and only then a page for its cells to link into. */
export function sweepChapter(sweep: Sweep & { id?: number }): Chapter {
  const { window, cells, walkForward, recommendation, id } = sweep;
  const anchor = (cell: number): string => `cell-${id}-${cell}`;
  const link = id === undefined ? undefined : (cell: number): string => `#${anchor(cell)}`;
  const tested = testedMeasures(sweep);
  const inWindow = [CORRELATION, OVERLAP, VOLATILITY, OBJECTIVE, SIZE];
  const [first, second, ...maps] = [...tested, ...inWindow].map((measure) => gridChart(sweep, measure, link));
  const panels = cells.map((cell, index) => cellPanel(cell, anchor(index), index === (recommendation?.cell ?? 0), id));
  const holdings = html`<div class="cells" aria-live="polite">${panels}</div>`;
  const key = "In the maps, the recommended cell is boxed, and a dashed line runs round its region.";
  return {
    period: walkForward
      ? `tested from ${walkForward.window.from} to ${walkForward.window.to}`
      : `${window.from} to ${window.to}`,
    marks: [],
    findings: findingsOf(sweep),
    figures: keyFigures(sweep),
    figuresNote: recommendation ? key : undefined,
    glance: [first, second],
    sideBySide: true,
    notices: noticesOf(sweep),
    sections: present<Section>(
      { title: "The grid", intro: introOf(sweep), blocks: [holdings, ...maps, densityChart(sweep)] },
      {
        title: "Across the cells",
        blocks: [frequencyChart(sweep), folded("Show every cell in a table", cellsTable(sweep, tested, anchor))],
      },
    ),
  };
}

function introOf({ cells, window, walkForward }: Sweep): string {
  return present(
    "Each cell is a portfolio. Two stocks move together when they correlate above θ, and no holding moves with more than k − 1 others.",
    testedByDensity(cells[0]) &&
      "Each row keeps its density, the share of pairs that move together, so its θ changes from pick to pick.",
    walkForward &&
      `Only the out-of-sample figures cover the whole test. The others are of the last window, ${window.from} to ${window.to}.`,
    "A stronger colour is better, except in the maps of the objective and the holdings.",
    "Choose a cell in any map to see its holdings here.",
  ).join(" ");
}

function range(values: readonly number[], format: (value: number) => string): string {
  const [low, high] = extent(values).map((value) => format(value));
  return low === high ? low : `${low} to ${high}`;
}

const sizesOf = ({ cells }: Sweep): string =>
  range(
    cells.map(({ size }) => size),
    grouped,
  );

function findingsOf(sweep: Sweep): string[] {
  const { cells, frequency, options, walkForward } = sweep;
  const thetas = range(
    cells.map(({ theta }) => theta),
    decimals(3),
  );
  const densities = cells.flatMap(({ targetDensity }) => targetDensity ?? []);
  const thresholds = testedByDensity(cells[0]) ? `density ${range(densities, percentTick)}` : `θ = ${thetas}`;
  const steady = frequency.filter(({ share }) => share > 0.5).map(({ ticker }) => ticker);
  const grid = present(
    `${walkForward ? "In its last window, the" : "The"} sweep picked ${counted(cells.length, "portfolio")} of ${sizesOf(sweep)} stocks, with ${thresholds} and k = ${range(options.k, String)}.`,
    cells.length > 1 &&
      `Of the ${counted(frequency.length, "stock")} that they hold, ${steady.length > 0 ? `more than half of the cells hold ${listed(steady)}` : "none is in more than half of the cells"}.`,
  );
  const answer = present(choiceInWords(sweep), verdictOn(sweep)).join(" ");
  const choice = present(answer, sweep.recommendation?.reason);
  if (!walkForward) {
    return [
      ...choice,
      grid.join(" "),
      "No cell was tested out of sample, so nothing here says which will do best, or whether choosing one overfits.",
    ];
  }
  const { window, overfitting, benchmark, picks } = walkForward;
  const best = cells[overfitting.best];
  const against = benchmark ? `, against ${fixed(benchmark.metrics.sharpe)} for ${benchmark.name}` : "";
  return present(
    ...choice,
    `Over ${counted(picks, "pick")} from ${window.from} to ${window.to}, the highest Sharpe ratio was that of ${ruleOf(best)}: ${fixed(best.outOfSample?.sharpe)}${against}.`,
    ...overfitting.verdicts,
    grid.join(" "),
  );
}

function keyFigures(sweep: Sweep): KeyFigure[] {
  const { cells, frequency, walkForward, recommendation } = sweep;
  const chosen = cells[recommendation?.cell ?? 0];
  const whose = recommendation ? "recommended" : "cell";
  if (!walkForward) {
    const always = grouped(frequency.filter(({ share }) => share === 1).length);
    const proven = grouped(cells.filter(({ optimal }) => optimal).length);
    return [
      { label: `Holdings: ${whose}`, value: grouped(chosen.size), note: `all cells: ${sizesOf(sweep)}` },
      { label: `Overlap: ${whose}`, value: percent(chosen.overlap, 0), note: "with the cells next to it" },
      { label: "Cells", value: grouped(cells.length), note: `${proven} proven optimal` },
      { label: "Stocks ever picked", value: grouped(frequency.length), note: `${always} in every cell` },
    ];
  }
  const { baseline, overfitting } = walkForward;
  const figure = (key: Tested): KeyFigure => ({
    label: `${TESTED[key].title}: ${whose}`,
    value: TESTED[key].format(chosen.outOfSample?.[key]),
    note: baseline && `${baseline.name}: ${TESTED[key].format(baseline.metrics[key])}`,
  });
  return [
    figure("volatility"),
    figure("sharpe"),
    {
      label: "Deflated Sharpe ratio: best",
      value: percent(baseline ? overfitting.deflatedAgainstBaseline : overfitting.deflatedSharpe),
      note: `against ${baseline ? "equal weights" : "zero"}; needs 95%`,
    },
    { label: "Probability of overfitting", value: percent(overfitting.probability), note: "50% is chance" },
  ];
}

const MOST_FREQUENT = 12;

function frequencyChart({ frequency, window }: Sweep): Chart {
  const rows = frequency.slice(0, MOST_FREQUENT).map(({ ticker, share }) => ({ label: ticker, value: share }));
  return {
    name: "frequency",
    title: "Picked most often",
    wide: true,
    caption: `From ${window.from} to ${window.to}. A stock that most cells hold does not depend on the choice of θ and k.`,
    draw: bars(rows, "Share of cells, %"),
  };
}

function cellPanel(cell: Cell, anchor: string, chosen: boolean, study: number | undefined): Html {
  const { tickers, weights, outOfSample, theta } = cell;
  const equal = new Set(weights).size === 1;
  const facts = present(
    counted(cell.size, "holding") + (equal ? ` at ${percent(weights[0])}` : ""),
    `objective ${fixed(cell.objective, 3)}${cell.optimal ? " (proven optimal)" : ""}`,
    testedByDensity(cell) ? `θ = ${fixed(theta, 3)}` : `density ${percent(cell.density)}`,
    cell.raisedTheta !== undefined && `picked at θ = ${fixed(cell.raisedTheta, 3)} to fit the holdings`,
    `mean correlation ${fixed(cell.meanCorrelation)}`,
    `volatility ${percent(cell.volatility)} a year`,
  );
  const tested =
    outOfSample &&
    html`<p>Out of sample: a Sharpe ratio of ${fixed(outOfSample.sharpe)} and ${percent(outOfSample.cagr)} a year.</p>`;
  const holdings = tickers.map((ticker, index) => html`<li><b>${ticker}</b>${!equal && ` ${percent(weights[index])}`}`);
  return html`<div class="cell${chosen && " chosen"}" id="${anchor}"><h4>${cellName(cell)}</h4>
    ${tested}<p>${outOfSample && "In the last window: "}${facts.join("; ")}.</p><ul>${holdings}</ul>
    <p>Store it: <code>${commandForCell(study, cell)}</code></p></div>`;
}

function cellsTable(
  { cells, walkForward }: Sweep,
  tested: readonly CellMeasure[],
  anchor: (cell: number) => string,
): Html {
  const measures = [OBJECTIVE, SIZE, ...(walkForward ? tested : [CORRELATION, VOLATILITY]), OVERLAP];
  const columns: Column<Cell>[] = [
    nameColumn("Cell", (cell, index) => html`<a href="#${anchor(index)}">${cellName(cell)}</a>`),
    testedByDensity(cells[0])
      ? numberColumn("θ in the last window", ({ theta }) => theta, decimals(3))
      : numberColumn(walkForward ? "Density in the last window" : "Density", ({ density }) => density, percentage()),
    ...measures.map(({ title, value, format }) => numberColumn(title, value, format)),
  ];
  return table("cells", cells, columns, { sortable: true });
}
