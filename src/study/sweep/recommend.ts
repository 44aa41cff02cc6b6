import { counted, percent, together } from "../../core/text.js";
import type { Differences } from "../differences/types.js";
import { bestRegion, type Region } from "./region.js";
import type { Cell, Sweep } from "./sweep.js";

/** The cell to choose. `cell` and `region` are indices into the sweep's cells. */
export interface Recommendation extends Region {
  /** The options that name it to `pick`, with `fromStudy`. */
  options: ReturnType<typeof optionsOfCell>;
  /** Whether it was chosen on figures from out of sample. */
  outOfSample: boolean;
  reason: string;
  /** Out of sample: its figures less those of equal weights. */
  differences?: Differences;
}

/** The options that name a cell. */
export function optionsOfCell({ theta, targetDensity: density, k }: Cell): {
  theta?: number;
  density?: number;
  k: number;
} {
  return density === undefined ? { theta, k } : { density, k };
}

type Figure = number | null | undefined;

/** What makes a cell good. */
interface Criterion {
  /** It reads after "rank best for". */
  name: string;
  sign: 1 | -1;
  value(cell: Cell): Figure;
}

const TESTED: readonly Criterion[] = [
  { name: "low volatility", sign: -1, value: (cell: Cell): Figure => cell.outOfSample?.volatility },
  { name: "low realised correlation", sign: -1, value: (cell: Cell): Figure => cell.outOfSample?.meanCorrelation },
  { name: "low turnover", sign: -1, value: (cell: Cell): Figure => cell.outOfSample?.turnover },
  { name: "a high Sharpe ratio", sign: 1, value: (cell: Cell): Figure => cell.outOfSample?.sharpe },
];

const UNTESTED: readonly Criterion[] = [
  { name: "low volatility", sign: -1, value: (cell: Cell): Figure => cell.volatility },
  { name: "low correlation", sign: -1, value: (cell: Cell): Figure => cell.meanCorrelation },
  { name: "a high objective", sign: 1, value: (cell: Cell): Figure => cell.objective },
  { name: "a high overlap", sign: 1, value: (cell: Cell): Figure => cell.overlap },
];

/** The middle of the best region of good cells, which is less likely to be luck than the best cell. Null for one cell. */
export function recommend(cells: readonly Cell[], columns: number): Recommendation | null {
  if (cells.length < 2) return null;
  const outOfSample = cells[0].outOfSample !== undefined;
  const criteria = outOfSample ? TESTED : UNTESTED;
  const signed = (figure: Figure, sign: number): number | null => (typeof figure === "number" ? sign * figure : null);
  const fitting = [...cells.keys()].filter((cell) => cells[cell].raisedTheta === undefined);
  const found = bestRegion(
    criteria.map(({ sign, value }) => cells.map((cell) => signed(value(cell), sign))),
    columns,
    // Cells whose θ had to be raised are copies of one another, and would pass for a stable region.
    fitting.length > 0 ? fitting : [...cells.keys()],
  );
  const options = optionsOfCell(cells[found.cell]);
  return { ...found, options, outOfSample, reason: reasonFor(cells, columns, found, criteria) };
}

function reasonFor(cells: readonly Cell[], columns: number, found: Region, criteria: readonly Criterion[]): string {
  const { cell, region } = found;
  const { outOfSample: tested, overlap, raisedTheta } = cells[cell];
  const merits = `${tested ? "out of sample" : "in the window"}, for ${together(criteria.map(({ name }) => name))}`;
  const rows = cells.length / columns;
  const row = Math.floor(cell / columns);
  const sentences = [
    region.length > 1
      ? `The recommended cell is the middle of ${counted(region.length, "neighbouring cell")} that rank best, ${merits}.`
      : `The recommended cell ranks best, ${merits}. But none of its neighbours is among the best, so that may be luck.`,
    `It shares ${percent(overlap, 0)} of its holdings with the cells next to it.`,
    raisedTheta !== undefined
      ? "The holdings fit in no cell as it was asked for, so try a looser grid."
      : cells.some((each) => each.raisedTheta !== undefined) &&
        "Cells in which the holdings did not fit are passed over.",
    rows > 2 && (row === 0 || row === rows - 1) && "It is on the edge of the grid, so a better one may lie beyond.",
  ];
  return sentences.filter(Boolean).join(" ");
}

/** A stored sweep, with a recommendation even if an earlier release made it. */
export function withRecommendation<Stored extends Sweep>(sweep: Stored): Stored {
  return "recommendation" in sweep
    ? sweep
    : { ...sweep, recommendation: recommend(sweep.cells, sweep.options.k.length) };
}
