import { compareText } from "../core/text.js";
import { labelledReturnsBy } from "../study/backtest/calendar-returns.js";
import type { EquityCurve } from "../study/equity-curves.js";

export interface YearRow {
  /** "2024", or "2024 (to 2024-06-28)" for a part of it. */
  label: string;
  /** One for each run that covers just those dates. */
  returns: (number | undefined)[];
}

/** The runs' yearly returns side by side. A benchmark that covers other dates of a year gets a row to itself. */
export function yearRows(runs: readonly EquityCurve[]): YearRow[] {
  const years = runs.map(({ equity }) => labelledReturnsBy("year", equity));
  const inOrder = years.flat().sort((a, b) => compareText(a.period, b.period));
  return [...new Set(inOrder.map(({ label }) => label))].map((label) => ({
    label,
    returns: years.map((own) => own.find((year) => year.label === label)?.return),
  }));
}
