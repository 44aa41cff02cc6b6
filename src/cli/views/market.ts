import { asFlag, nameOptions } from "../../core/option-names.js";
import { counted, fixed, grouped, listed, percent } from "../../core/text.js";
import { EXCLUSION_KINDS, type Exclusion } from "../../market/exclusions.js";
import type { Window } from "../../market/window.js";

export function formatWindow({ from, to, days, periodsPerYear }: Window): string {
  return `${from} to ${to} (${counted(days, "date")}, ${periodsPerYear} a year)`;
}

/** θ in full, so that it can be typed back in. */
export function formatThreshold(theta: number, { edges, density }: { edges: number; density: number }): string {
  return `θ = ${theta} joins ${percent(density)} of pairs (${counted(edges, "edge")})`;
}

export function formatExclusions(excluded: readonly Exclusion[]): string[] {
  return Object.entries(EXCLUSION_KINDS).flatMap(([kind, words]) => {
    const tickers = excluded.filter((exclusion) => exclusion.kind === kind).map(({ ticker }) => ticker);
    return tickers.length > 0
      ? [`  ${grouped(tickers.length)} ${nameOptions(words, asFlag)}: ${listed(tickers, 4)}`]
      : [];
  });
}

export function formatCorrelations({
  meanCorrelation,
  maxCorrelation,
}: {
  meanCorrelation: number | null;
  maxCorrelation: number | null;
}): string {
  return `mean ${fixed(meanCorrelation, 3)}, highest ${fixed(maxCorrelation, 3)}`;
}
