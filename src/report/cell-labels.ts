import { flagOf } from "../core/option-names.js";
import { counted, fixed, percent } from "../core/text.js";
import { optionsOfCell } from "../study/sweep/recommend.js";
import type { Cell, Sweep } from "../study/sweep/sweep.js";
import { judge } from "./difference-words.js";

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

/** The flags that name a cell: "--density 0.3 -k 2". */
export function flagsOfCell(cell: Cell): string {
  return Object.entries(optionsOfCell(cell))
    .map(([name, value]) => `${flagOf(name)} ${value}`)
    .join(" ");
}

/** The command that stores a cell of the sweep `id` as a portfolio. */
export function commandForCell(id: number | undefined, cell: Cell): string {
  return `coplex pick --from-study ${id} ${flagsOfCell(cell)}`;
}

/**
 * The recommended cell and its figures in a sentence, beside those of equal weights if the sweep has them.
 * @example choiceInWords(sweep) // "Choose density 50%, k = 2. Out of sample, it had a volatility of 17.1%, …"
 */
export function choiceInWords({ cells, recommendation, walkForward }: Sweep): string | undefined {
  if (!recommendation) return undefined;
  const cell = cells[recommendation.cell];
  const { outOfSample: own, size, volatility, meanCorrelation } = cell;
  const choice = `Choose ${ruleOf(cell)}.`;
  if (!own) {
    // The maps of an untested sweep are labelled by θ.
    const theta = cell.targetDensity === undefined ? "" : `that is θ = ${fixed(cell.theta, 3)}, and `;
    return `${choice} In the window, ${theta}it has ${counted(size, "holding")}, a volatility of ${percent(volatility)} and a mean correlation of ${fixed(meanCorrelation)}.`;
  }
  const equal = walkForward?.baseline?.metrics;
  const against = equal
    ? `, against ${percent(equal.volatility)}, ${fixed(equal.meanCorrelation)} and ${fixed(equal.sharpe)} for equal weights`
    : "";
  return `${choice} Out of sample, it had a volatility of ${percent(own.volatility)}, a realised correlation of ${fixed(own.meanCorrelation)} and a Sharpe ratio of ${fixed(own.sharpe)}${against}.`;
}

/** Which of the recommended cell's differences from equal weights are beyond chance, if they were judged. */
export function verdictOn({ recommendation, walkForward }: Sweep): string | undefined {
  const [judged] = judge([
    { label: walkForward?.baseline?.name ?? "", role: "baseline", differences: recommendation?.differences },
  ]);
  return judged && `${judged.sentence} It was chosen on this same history, which flatters it.`;
}
