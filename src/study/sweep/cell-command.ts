import { flagOf } from "../../core/option-names.js";
import type { Cell } from "./sweep.js";

/** The options that name a cell, and that a pick by its rule takes. */
export function optionsOfCell({ theta, targetDensity: density, k }: Cell): {
  theta?: number;
  density?: number;
  k: number;
} {
  return density === undefined ? { theta, k } : { density, k };
}

/** The same as flags. */
export function flagsOfCell(cell: Cell): string {
  return Object.entries(optionsOfCell(cell))
    .map(([name, value]) => `${flagOf(name)} ${value}`)
    .join(" ");
}

/** The command that stores a cell of the sweep `id` as a portfolio. */
export function commandForCell(id: number | undefined, cell: Cell): string {
  return `coplex pick --from-study ${id} ${flagsOfCell(cell)}`;
}
