import { median } from "simple-statistics";
import type { RunContext } from "../../dist/core/tasks.js";
import { fixed, percent } from "../../dist/core/text.js";
import { findCoKPlex, gapOf } from "../../dist/solver/solve.js";
import { printTable, seconds } from "../support.js";
import { type Case, onAllCores, sp500Cases, wholeMarketCases } from "./cases.js";

/** The S&P cases on the default budget, and the whole-market cases in 10 s, on all cores. */
export function run(): Promise<void> {
  return onAllCores(async (context) => {
    await solveAll("S&P 500, default budget", await sp500Cases(), undefined, context);
    await solveAll("Whole market, 10 s", await wholeMarketCases(), 10, context);
  });
}

async function solveAll(
  title: string,
  cases: Case[],
  timeLimit: number | undefined,
  context: RunContext,
): Promise<void> {
  const results = [];
  for (const each of cases)
    results.push({ ...each, ...(await findCoKPlex(each.graph, { ...each.options, timeLimit }, context)) });
  printTable(
    [title, "Best known", "Found", "Reached after", "Time", "Gap to bound"],
    results.map((result) => [
      result.name,
      fixed(result.bestKnown, 6),
      fixed(result.objective, 6),
      seconds(result.secondsToBest),
      seconds(result.seconds),
      result.optimal ? "proven" : percent(gapOf(result.objective, result.upperBound)),
    ]),
  );
  const times = results.map((result) => result.seconds);
  const shortfall = Math.max(0, ...results.map(({ objective, target }) => 1 - objective / target));
  console.log(
    `${title}: the best known value in ${results.filter(({ objective, target }) => objective >= target).length} of ${cases.length} cases`,
    `(worst shortfall ${percent(shortfall, 3)}), ${results.filter(({ optimal }) => optimal).length} proven optimal.`,
    `Median time ${seconds(median(times))}, longest ${seconds(Math.max(...times))}.\n`,
  );
}
