import { fixed } from "../core/text.js";
import type { Cell, Sweep } from "../study/sweep/sweep.js";

/** A cell's threshold as it was asked for: "30%" for a density, or "0.250" for a θ. */
export function thresholdOf({ theta, targetDensity }: Cell): string {
  return targetDensity === undefined ? fixed(theta, 3) : `${Number((100 * targetDensity).toPrecision(8))}%`;
}

/**
 * What a cell keeps fixed from pick to pick, and so what its out-of-sample results belong to. One density gives another
 * θ in every window, and one θ another density.
 * @example ruleOf(cell) // "density 30%, k = 2", or "θ = 0.250, k = 2"
 */
export function ruleOf(cell: Cell): string {
  return `${cell.targetDensity === undefined ? "θ =" : "density"} ${thresholdOf(cell)}, k = ${cell.k}`;
}

/** The cell to show first: the best out of sample, or else the middle one. */
export function leadingCell({ cells, walkForward }: Sweep): number {
  return walkForward?.overfitting.best ?? cells.length >>> 1;
}
