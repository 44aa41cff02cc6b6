import { type Declarations, rivalsOf } from "../core/options.js";
import type { RuleOptions } from "./options.js";

/** Enough to diversify most of a stock's own risk away, and few enough to follow. */
const HOLDINGS = 20;
/** No holding weighs more than this many equal shares, nor less than this part of one. */
const MOST_SHARES = 2;
const LEAST_SHARES = 0.4;

interface Goal {
  help: string;
  options: RuleOptions;
}

const EVERY_GOAL: RuleOptions = {
  lookback: "1y",
  holdings: HOLDINGS,
  skipPinned: true,
  // This keeps out second share classes and near twins, which k alone would let in.
  maxCorrelation: 0.8,
  allocation: "min-variance",
};

/** They are tuned for risk and correlation out of sample, never for return. docs/benchmarks.md has the results. */
export const GOALS: Record<"growth" | "diversify" | "calm", Goal> = {
  // The score knows nothing of risk, so the graph does all the diversifying: θ goes as low as it can.
  growth: {
    help: "last year's winners that move together least",
    options: { ...EVERY_GOAL, score: "log", topShare: 0.5, k: 4 },
  },
  // In these two the score does much of it, and a denser graph would only overrule the score with noise.
  diversify: {
    help: "the stocks that move together least",
    options: { ...EVERY_GOAL, score: "max-diversification", k: 2, maxDensity: 0.5 },
  },
  calm: {
    help: "the lowest volatility",
    options: { ...EVERY_GOAL, score: "min-variance", k: 2, maxDensity: 0.2 },
  },
};

/** The limits on weights for a number of holdings. They give way to one that the analyst has set. */
function weightLimits({ holdings, maxHoldings, minWeight, maxWeight }: RuleOptions): RuleOptions {
  const share = (shares: number): number =>
    Number(Math.min(1, shares / (holdings ?? maxHoldings ?? HOLDINGS)).toPrecision(2));
  return {
    minWeight: Math.min(share(LEAST_SHARES), maxWeight ?? 1),
    maxWeight: Math.max(share(MOST_SHARES), minWeight ?? 0),
  };
}

/** A goal's options under those that were given. One of its options gives way to a rival too, as lookback does to from. */
export function expandGoal(table: Declarations, goal: keyof typeof GOALS, given: RuleOptions): RuleOptions {
  const values: Record<string, unknown> = { ...given, score: given.score ?? (given.scores && "own") };
  const preset = Object.entries({ ...GOALS[goal].options, ...weightLimits(given) }).filter(([name]) =>
    [name, ...rivalsOf(table, name)].every((other) => values[other] === undefined),
  );
  return { ...given, ...Object.fromEntries(preset) };
}

/** The names of the options that a goal sets. */
export function optionsOfGoal(goal: keyof typeof GOALS): string[] {
  return Object.keys({ ...GOALS[goal].options, ...weightLimits({}) });
}
