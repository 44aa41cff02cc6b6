import { mean, sum } from "simple-statistics";

/** The cells next to one in a grid of `columns`: above, below and beside it. */
export function neighboursOf(cell: number, cells: number, columns: number): number[] {
  const beside = [cell - 1, cell + 1].filter((other) => Math.floor(other / columns) === Math.floor(cell / columns));
  return [...beside, cell - columns, cell + columns].filter((other) => other >= 0 && other < cells);
}

/** Each value's rank as a share, from 1 for the highest down towards 0. Ties share theirs, and null is the lowest. */
function rankShares(values: readonly (number | null)[]): number[] {
  const known = values.map((value) => value ?? -Infinity);
  return known.map((value) => {
    const [below, level] = [known.filter((other) => other < value), known.filter((other) => other === value)];
    return (below.length + (level.length + 1) / 2) / known.length;
  });
}

/** A third leaves room for a region of several cells in a small grid, and still leaves most cells out. */
const GOOD_SHARE = 1 / 3;

export interface Region {
  /** Good cells that touch each other, ascending. */
  region: number[];
  /** The one in its middle. */
  cell: number;
}

/**
 * The best patch of good cells, and its middle. `measures` has a list for each, with a value for every cell, the higher
 * the better. A cell's merit is the geometric mean of its ranks, so one bad rank is not made up for by a good one.
 * Only `candidates` are ranked.
 */
export function bestRegion(
  measures: readonly (readonly (number | null)[])[],
  columns: number,
  candidates: readonly number[] = [...measures[0].keys()],
): Region {
  const ranks = measures.map((values) => rankShares(candidates.map((cell) => values[cell])));
  const merits = measures[0].map(() => 0);
  for (const [index, cell] of candidates.entries())
    merits[cell] = Math.exp(mean(ranks.map((each) => Math.log(each[index]))));
  const least = merits.toSorted((a, b) => b - a)[Math.ceil(GOOD_SHARE * candidates.length) - 1] - 1e-12;
  const unplaced = new Set(candidates.filter((cell) => merits[cell] >= least));
  const regions: number[][] = [];
  for (const first of unplaced) {
    unplaced.delete(first);
    const region = [first];
    for (const cell of region) {
      region.push(...neighboursOf(cell, merits.length, columns).filter((other) => unplaced.delete(other)));
    }
    regions.push(region.sort((a, b) => a - b));
  }
  const worth = (region: readonly number[]): number => sum(region.map((cell) => merits[cell]));
  const region = regions.reduce((best, other) => (worth(other) > worth(best) ? other : best));
  const rowOf = (cell: number): number => Math.floor(cell / columns);
  const remoteness = (cell: number): number =>
    sum(region.map((other) => (rowOf(cell) - rowOf(other)) ** 2 + ((cell % columns) - (other % columns)) ** 2));
  const [cell] = region.toSorted((a, b) => remoteness(a) - remoteness(b) || merits[b] - merits[a]);
  return { region, cell };
}
