import { counted, fixed, listed, percent } from "../../core/text.js";
import { choiceInWords, commandForCell, flagsOfCell, thresholdOf, verdictOn } from "../../report/cell-labels.js";
import type { Cell, Sweep } from "../../study/sweep/sweep.js";
import type { WalkMetrics } from "../../study/walk-forward/realised-correlation.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";

export function formatSweep(sweep: Sweep & { id: number }): string {
  const { window, cells, frequency, walkForward } = sweep;
  const often = frequency.map(({ ticker, share }) => `${ticker} ${percent(share, 0)}`);
  return paragraphs(
    formatTable(
      walkForward
        ? [
            ["Tested", formatWindow(walkForward.window)],
            ["Window", `${formatWindow(window)}: the last, which the next two tables describe`],
          ]
        : [["Window", formatWindow(window)]],
      "l",
    ),
    formatGrid(
      sweep,
      "Objective (holdings)",
      ({ objective, size, optimal, raisedTheta }) =>
        `${raisedTheta === undefined ? "" : "^"}${optimal ? "*" : ""}${fixed(objective, 3)} (${size})`,
    ) +
      (cells.some(({ optimal }) => optimal) ? "\n* proven optimal" : "") +
      (cells.some(({ raisedTheta }) => raisedTheta !== undefined)
        ? "\n^ picked at a higher θ, because the holdings did not fit"
        : ""),
    formatGrid(sweep, "Mean correlation / volatility / overlap with neighbouring cells", (cell) =>
      [fixed(cell.meanCorrelation), percent(cell.volatility, 0), percent(cell.overlap, 0).padStart(4)].join(" / "),
    ),
    `Picked most often${walkForward ? " in the last window" : ""}: ${listed(often, 6)}`,
    formatOutOfSample(sweep),
    formatChoice(sweep),
  );
}

function formatChoice(sweep: Sweep & { id: number }): string {
  const { id, cells, recommendation } = sweep;
  const store = `Store it as a portfolio:\n  ${commandForCell(id, cells[recommendation?.cell ?? 0])}`;
  if (!recommendation) return store;
  return [
    choiceInWords(sweep),
    recommendation.reason,
    recommendation.outOfSample ? verdictOn(sweep) : "No cell was tested out of sample. Add --walk-forward to do that.",
    store,
  ]
    .filter(Boolean)
    .join("\n");
}

/** The columns that name a row of the grid, by their headings. */
type RowLabels = Record<string, (cell: Cell) => string>;

const IN_WINDOW: RowLabels = { θ: ({ theta }) => fixed(theta, 3), Density: ({ density }) => percent(density) };

function formatGrid(
  { cells, options }: Sweep,
  title: string,
  figure: (cell: Cell) => string,
  labels: RowLabels = IN_WINDOW,
): string {
  const columns = options.k.length;
  const rows = cells.flatMap((cell, index) =>
    index % columns === 0
      ? [[...Object.values(labels).map((label) => label(cell)), ...cells.slice(index, index + columns).map(figure)]]
      : [],
  );
  return `${title}\n${formatTable([[...Object.keys(labels), ...options.k.map((k) => `k = ${k}`)], ...rows], "r")}`;
}

function formatOutOfSample(sweep: Sweep): string | undefined {
  if (!sweep.walkForward) return undefined;
  const { window, picks, overfitting, baseline, benchmark } = sweep.walkForward;
  const best = sweep.cells[overfitting.best];
  const rows = { [best.targetDensity === undefined ? "θ" : "Density"]: thresholdOf };
  const map = (title: string, show: (metrics: Partial<WalkMetrics>) => string): string =>
    [
      formatGrid(sweep, title, ({ outOfSample = {} }) => show(outOfSample), rows),
      baseline && `Equal weights: ${show(baseline.metrics)}`,
      benchmark && `Benchmark ${benchmark.name}: ${show(benchmark.metrics)}`,
    ]
      .filter(Boolean)
      .join("\n");
  return paragraphs(
    map(
      `Out of sample, ${window.from} to ${window.to}, ${counted(picks, "pick")}: Sharpe ratio / return a year`,
      ({ sharpe, cagr }) => `${fixed(sharpe)} / ${percent(cagr)}`,
    ),
    map(
      "Out of sample: volatility / realised correlation / turnover a year",
      ({ volatility, meanCorrelation, turnover }) =>
        `${percent(volatility)} / ${fixed(meanCorrelation)} / ${percent(turnover, 0)}`,
    ),
    [`The highest Sharpe ratio is at ${flagsOfCell(best)}.`, ...overfitting.verdicts].join("\n"),
  );
}
