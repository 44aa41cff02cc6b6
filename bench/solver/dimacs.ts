import { median } from "simple-statistics";
import { findCoKPlex } from "../../dist/solver/solve.js";
import { printTable, seconds } from "../support.js";
import { type DimacsCase, dimacsCases, onAllCores } from "./cases.js";

const TIME_LIMIT = 10;

/** Hybrid on all cores, until it reaches the best known value or the time limit. */
export async function run(): Promise<void> {
  const rows: string[][] = [];
  const results: (DimacsCase & { objective: number; seconds: number })[] = [];
  await onAllCores(async (context) => {
    for (const [name, cases] of await dimacsCases()) {
      const row = [name];
      for (const each of cases) {
        const { graph, options, target } = each;
        const found = await findCoKPlex(graph, { ...options, target, timeLimit: TIME_LIMIT }, context);
        row.push(
          found.objective >= target
            ? `${found.objective} in ${seconds(found.secondsToBest)}`
            : `**${found.objective}** of ${target}`,
        );
        results.push({ ...each, objective: found.objective, seconds: found.seconds });
      }
      rows.push(row);
    }
  });
  printTable(["Graph", "k = 1", "k = 2", "k = 3", "k = 1, mod200"], rows);
  const reached = (weighting: string): string => {
    const own = results.filter((result) => result.weighting === weighting);
    return `${own.filter(({ objective, target }) => objective >= target).length} of ${own.length}`;
  };
  console.log(
    `Best known value within ${TIME_LIMIT} s: ${reached("unit")} unweighted and ${reached("mod200")} weighted cases;`,
    `${results.filter(({ objective, thesis }) => objective < thesis).length} below the thesis.`,
    `Median time ${seconds(median(results.map((result) => result.seconds)))}.\n`,
  );
}
