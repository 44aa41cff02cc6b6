import { mean } from "simple-statistics";
import { percent } from "../../dist/core/text.js";
import { findCoKPlex } from "../../dist/solver/solve.js";
import { printTable } from "../support.js";
import { dimacsCases } from "./cases.js";

/** The thesis's GRASP with its 10 iterations, against the sizes that the thesis reports. */
export async function run(): Promise<void> {
  const rows: string[][] = [];
  const shares: number[] = [];
  for (const [name, cases] of await dimacsCases()) {
    const row = [name];
    for (const { graph, options, thesis } of cases.filter(({ weighting }) => weighting === "unit")) {
      const { objective } = await findCoKPlex(graph, { ...options, algorithm: "grasp", iterations: 10 });
      row.push(`${objective} (${thesis})`);
      shares.push(Math.min(1, objective / thesis));
    }
    rows.push(row);
  }
  printTable(["Graph", "k = 1 (thesis)", "k = 2 (thesis)", "k = 3 (thesis)"], rows);
  console.log(
    `GRASP averages ${percent(mean(shares))} of the thesis's sizes over ${shares.length} cases, each capped at 100%.\n`,
  );
}
