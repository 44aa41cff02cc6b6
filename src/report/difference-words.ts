// The words in which the terminal, the report and the app say how a rule differs from what it is compared with.
import { fixed, together } from "../core/text.js";
import type { Difference, Differences, Verdict } from "../study/differences/types.js";
import type { EquityCurve } from "../study/equity-curves.js";

/** For the rule: a lower volatility or correlation is a win, and so is a higher Sharpe ratio. */
export type Outcome = "win" | "loss" | "unclear";

/** One figure's difference, ready to show. */
export interface JudgedFigure {
  key: keyof Differences;
  /** "Volatility" */
  label: string;
  /** A verdict, or "not judged" where there is no interval. */
  verdict: Verdict | "not judged";
  outcome: Outcome;
  /** "+2.1 points", or "n/a". */
  difference: string;
  /** "+1.0 to +3.2", or empty. */
  interval: string;
}

/** How the rule differs from one other run. */
export interface Judgement {
  /** The other run's label. */
  against: string;
  figures: JudgedFigure[];
  /** "Against random picks, volatility is higher and realised correlation is lower; the Sharpe ratio cannot be told apart." */
  sentence: string;
}

interface Figure {
  label: string;
  noun: string;
  wins: Verdict;
  scale: number;
  digits: number;
  unit: string;
}

const FIGURES: Record<keyof Differences, Figure> = {
  volatility: { label: "Volatility", noun: "volatility", wins: "lower", scale: 100, digits: 1, unit: " points" },
  meanCorrelation: {
    label: "Realised correlation",
    noun: "realised correlation",
    wins: "lower",
    scale: 1,
    digits: 3,
    unit: "",
  },
  sharpe: { label: "Sharpe ratio", noun: "the Sharpe ratio", wins: "higher", scale: 1, digits: 2, unit: "" },
};

/** To print under a table of differences. */
export const INTERVAL_NOTE =
  "Each range is a 95% interval, from resampling the same stretches of history for both. A difference whose range takes in 0 may be chance.";

/** What to call a baseline in a sentence, where its label will not do. */
const IN_A_SENTENCE: Record<string, string> = {
  "equal weight": "equal weights",
  "top scorers": "the top scorers",
  random: "random picks",
};

/**
 * How a study's own run differs from each of the others. Empty for a result that has no intervals.
 * @example judge(curvesOf(walk)).map(({ sentence }) => sentence)
 */
export function judge(runs: readonly Pick<EquityCurve, "label" | "role" | "differences">[]): Judgement[] {
  return runs.flatMap(({ label, role, differences }) => {
    if (!differences) return [];
    const keys = Object.keys(FIGURES) as (keyof Differences)[];
    const figures = keys.map((key) => judgeFigure(key, differences[key]));
    const name = (role === "baseline" && IN_A_SENTENCE[label]) || label;
    return [{ against: label, figures, sentence: `Against ${name}, ${inWords(figures)}.` }];
  });
}

function judgeFigure(key: keyof Differences, found: Difference | null): JudgedFigure {
  const { label, wins, scale, digits, unit } = FIGURES[key];
  if (!found) return { key, label, verdict: "not judged", outcome: "unclear", difference: "n/a", interval: "" };
  const { difference, low, high, verdict } = found;
  const signed = (value: number): string => `${value < 0 ? "-" : "+"}${fixed(Math.abs(scale * value), digits)}`;
  return {
    key,
    label,
    verdict,
    outcome: verdict === wins ? "win" : verdict === "cannot be told apart" ? "unclear" : "loss",
    difference: signed(difference) + unit,
    interval: `${signed(low)} to ${signed(high)}`,
  };
}

/** The losses come first, so that no reader stops before them. */
function inWords(figures: readonly JudgedFigure[]): string {
  const nouns = (chosen: readonly JudgedFigure[]): string => together(chosen.map(({ key }) => FIGURES[key].noun));
  const clear = (["loss", "win"] as const).flatMap((outcome) => figures.filter((each) => each.outcome === outcome));
  const groups = new Map<string, JudgedFigure[]>();
  for (const figure of clear) {
    const alike = `${figure.outcome} ${figure.verdict}`;
    groups.set(alike, [...(groups.get(alike) ?? []), figure]);
  }
  const said = [...groups.values()].map(
    (group) => `${nouns(group)} ${group.length > 1 ? "are" : "is"} ${group[0].verdict}`,
  );
  const unclear = figures.filter(({ verdict }) => verdict === "cannot be told apart");
  const clauses = [together(said), unclear.length > 0 && `${nouns(unclear)} cannot be told apart`];
  return clauses.filter(Boolean).join("; ") || "there is too little history to judge a difference";
}
