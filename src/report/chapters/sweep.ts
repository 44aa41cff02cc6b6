import { noticesOf } from "../../core/notices.js";
import { counted, fixed, grouped, listed, percent } from "../../core/text.js";
import type { Cell, Sweep } from "../../study/sweep/sweep.js";
import { leadingCell, ruleOf } from "../cell-labels.js";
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
  value: ({ meanCorrelation }) => meanCorrelation,
  format: decimals(2),
};
const VOLATILITY: CellMeasure = {
  name: "volatility",
  title: "Volatility",
  unit: "% a year",
  caption: "Of each cell's portfolio, in the window.",
  value: ({ volatility }) => volatility,
  format: percentage(),
};
const SHARPE: CellMeasure = {
  name: "outOfSampleSharpe",
  title: "Sharpe ratio out of sample",
  unit: "Sharpe ratio",
  caption: "From picking again and again by each cell's rule, on past prices only.",
  value: ({ outOfSample }) => outOfSample?.sharpe,
  format: decimals(2),
};

/** A sweep has an `id` once it is stored, and only then a page for its cells to link into. */
export function sweepChapter(sweep: Sweep & { id?: number }): Chapter {
  const { window, cells, walkForward, id } = sweep;
  const anchor = (cell: number): string => `cell-${id}-${cell}`;
  const link = id === undefined ? undefined : (cell: number): string => `#${anchor(cell)}`;
  const first = leadingCell(sweep);
  const measures = [OBJECTIVE, SIZE, CORRELATION, walkForward ? SHARPE : VOLATILITY];
  const panels = cells.map((cell, index) => cellPanel(cell, anchor(index), index === first, id));
  return {
    period: walkForward
      ? `tested from ${walkForward.window.from} to ${walkForward.window.to}`
      : `${window.from} to ${window.to}`,
    marks: [],
    findings: findingsOf(sweep),
    figures: keyFigures(sweep),
    notices: noticesOf(sweep),
    sections: present<Section>(
      {
        title: "The grid",
        intro: introOf(sweep),
        blocks: [
          ...measures.map((measure) => gridChart(sweep, measure, link)),
          html`<div class="cells" aria-live="polite">${panels}</div>`,
        ],
      },
      {
        title: "Stability",
        blocks: [
          densityChart(sweep),
          frequencyChart(sweep),
          folded("Show every cell in a table", cellsTable(sweep, anchor)),
        ],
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
    "Choose a cell to see its holdings.",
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
  if (!walkForward) {
    return [
      grid.join(" "),
      "No cell was tested out of sample, so nothing here says which will do best, or whether choosing one overfits. Sweep with --walk-forward to find out.",
    ];
  }
  const { window, overfitting, benchmark, picks } = walkForward;
  const best = cells[overfitting.best];
  const against = benchmark ? `, against ${fixed(benchmark.metrics.sharpe)} for ${benchmark.name}` : "";
  return [
    grid.join(" "),
    `Over ${counted(picks, "pick")} out of sample, from ${window.from} to ${window.to}, the best cell was ${ruleOf(best)}, with a Sharpe ratio of ${fixed(best.outOfSample?.sharpe)}${against}.`,
    ...overfitting.verdicts,
  ];
}

function keyFigures(sweep: Sweep): KeyFigure[] {
  const { cells, frequency, walkForward } = sweep;
  const proven = `${grouped(cells.filter(({ optimal }) => optimal).length)} proven optimal`;
  const always = grouped(frequency.filter(({ share }) => share === 1).length);
  const grid = [
    { label: "Cells", value: grouped(cells.length), note: proven },
    {
      label: walkForward ? "Stocks in the last window's cells" : "Stocks ever picked",
      value: grouped(frequency.length),
      note: `${always} in every cell`,
    },
  ];
  if (!walkForward) return [...grid, { label: "Holdings", value: sizesOf(sweep), note: "in one cell" }];
  const { deflatedSharpe, probability } = walkForward.overfitting;
  return [
    ...grid,
    { label: "Deflated Sharpe ratio", value: percent(deflatedSharpe), note: "significant from 95%" },
    { label: "Probability of overfitting", value: percent(probability), note: "50% is chance" },
  ];
}

const MOST_FREQUENT = 12;

function frequencyChart({ frequency, window }: Sweep): Chart {
  const rows = frequency.slice(0, MOST_FREQUENT).map(({ ticker, share }) => ({ label: ticker, value: share }));
  return {
    name: "frequency",
    title: "Picked most often",
    caption: `From ${window.from} to ${window.to}. A stock that most cells hold does not depend on the choice of θ and k.`,
    draw: bars(rows, "Share of cells, %"),
  };
}

function cellPanel(cell: Cell, anchor: string, chosen: boolean, study: number | undefined): Html {
  const { tickers, weights, outOfSample, theta, targetDensity, k } = cell;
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
  const threshold = targetDensity === undefined ? `--theta ${theta}` : `--density ${targetDensity}`;
  const holdings = tickers.map((ticker, index) => html`<li><b>${ticker}</b>${!equal && ` ${percent(weights[index])}`}`);
  return html`<div class="cell${chosen && " chosen"}" id="${anchor}"><h4>${cellName(cell)}</h4>
    ${tested}<p>${outOfSample && "In the last window: "}${facts.join("; ")}.</p><ul>${holdings}</ul>
    <p>Store it: <code>coplex pick --from-study ${study} ${threshold} -k ${k}</code></p></div>`;
}

function cellsTable({ cells, walkForward }: Sweep, anchor: (cell: number) => string): Html {
  const measures = present(OBJECTIVE, SIZE, CORRELATION, VOLATILITY, walkForward && SHARPE);
  const columns: Column<Cell>[] = [
    nameColumn("Cell", (cell, index) => html`<a href="#${anchor(index)}">${cellName(cell)}</a>`),
    testedByDensity(cells[0])
      ? numberColumn("θ in the last window", ({ theta }) => theta, decimals(3))
      : numberColumn(walkForward ? "Density in the last window" : "Density", ({ density }) => density, percentage()),
    ...measures.map(({ title, value, format }) => numberColumn(title, value, format)),
    numberColumn("Overlap with neighbours", ({ overlap }) => overlap, percentage(0)),
  ];
  return table("cells", cells, columns, { sortable: true });
}
