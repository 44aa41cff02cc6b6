import { counted, fixed, listed, percent } from "../../core/text.js";
import { leadingCell, thresholdOf } from "../../report/cell-labels.js";
import type { Cell, Sweep } from "../../study/sweep/sweep.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";

export function formatSweep(sweep: Sweep & { id: number }): string {
  const { window, cells, frequency, id, walkForward } = sweep;
  const example = cells[leadingCell(sweep)];
  const often = frequency.map(({ ticker, share }) => `${ticker} ${percent(share, 0)}`);
  return paragraphs(
    walkForward
      ? `Tested  ${formatWindow(walkForward.window)}\nWindow  ${formatWindow(window)}: the last, which the next two tables describe`
      : `Window  ${formatWindow(window)}`,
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
    formatOutOfSample(sweep),
    `Picked most often${walkForward ? " in the last window" : ""}: ${listed(often, 6)}`,
    `Store ${walkForward ? "the best" : "a"} cell as a portfolio: coplex pick --from-study ${id} ${thresholdFlag(example)} -k ${example.k}`,
  );
}

function thresholdFlag({ theta, targetDensity }: Cell): string {
  return targetDensity === undefined ? `--theta ${theta}` : `--density ${targetDensity}`;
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
  const { window, picks, overfitting, benchmark } = sweep.walkForward;
  const best = sweep.cells[overfitting.best];
  const title = `Out of sample, ${window.from} to ${window.to}, ${counted(picks, "pick")}: Sharpe ratio / return a year`;
  return [
    formatGrid(sweep, title, ({ outOfSample }) => `${fixed(outOfSample?.sharpe)} / ${percent(outOfSample?.cagr)}`, {
      [best.targetDensity === undefined ? "θ" : "Density"]: thresholdOf,
    }),
    ...(benchmark
      ? [`Benchmark ${benchmark.name}: ${fixed(benchmark.metrics.sharpe)} / ${percent(benchmark.metrics.cagr)}`]
      : []),
    `The best cell is ${thresholdFlag(best)} -k ${best.k}.`,
    ...overfitting.verdicts,
  ].join("\n");
}
