import { fixed, percent } from "../../dist/core/text.js";
import { findCoKPlex, gapOf } from "../../dist/solver/solve.js";
import type { Solution } from "../../dist/solver/types.js";
import { printTable, seconds } from "../support.js";
import { type Case, onAllCores, sp500Cases } from "./cases.js";

const TIME_LIMIT = 30;

const isIndependentSet = ({ options }: Case): boolean => options.k === 1;
const isLimited = ({ options }: Case): boolean => options.maxSize !== undefined;

/** `--exact` on the S&P cases with k = 1 or a holding limit. */
export async function run(): Promise<void> {
  const results: (Case & Solution)[] = [];
  await onAllCores(async (context) => {
    for (const each of (await sp500Cases()).filter((each) => isIndependentSet(each) || isLimited(each))) {
      results.push({
        ...each,
        ...(await findCoKPlex(each.graph, { ...each.options, exact: true, timeLimit: TIME_LIMIT }, context)),
      });
    }
  });
  printTable(
    ["S&P 500", "Best known", "Found", "Gap to bound", "Time"],
    results.map((result) => [
      result.name,
      fixed(result.bestKnown, 6),
      fixed(result.objective, 6),
      result.optimal ? "proven" : percent(gapOf(result.objective, result.upperBound)),
      seconds(result.seconds),
    ]),
  );
  const proven = (own: Solution[]): string => `${own.filter(({ optimal }) => optimal).length} of ${own.length}`;
  console.log(
    `Proven within ${TIME_LIMIT} s: ${proven(results.filter(isIndependentSet))} cases with k = 1, and`,
    `${proven(results.filter(isLimited))} with a holding limit. The longest took`,
    `${seconds(Math.max(...results.map((result) => result.seconds)))}.\n`,
  );
}
