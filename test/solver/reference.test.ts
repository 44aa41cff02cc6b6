import { mean } from "simple-statistics";
import { expect, it } from "vitest";
import { complement } from "../../src/graph/graph.js";
import { readDimacs } from "../../src/graph/read.js";
import { withWeights } from "../../src/graph/weights.js";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { readPrices } from "../../src/prices/read/read.js";
import { findCoKPlex } from "../../src/solver/solve.js";
import { describeWithReference, referencePath, referenceRows } from "../support/reference.js";

const readComplement = async (name) => complement(await readDimacs(referencePath(`graphs/${name}.clq.gz`)));

describeWithReference("the solver on reference graphs", () => {
  it.each(["hybrid", "grasp"])("%s finds the six optima of the thesis's example", async (algorithm) => {
    const graph = await readDimacs(referencePath("graphs/thesis-example.clq"));
    const optima = [];
    for (const weighting of ["unit", "file"]) {
      for (const k of [1, 2, 3])
        optima.push((await findCoKPlex(withWeights(graph, weighting), { k, algorithm })).objective);
    }
    expect(optima).toEqual([6, 8, 10, 345, 460, 515]);
  });

  it("ten iterations of GRASP come within 3% of the thesis", async () => {
    const shares = [];
    for (const row of referenceRows("expected/dimacs.tsv").filter(({ weighting }) => weighting === "unit")) {
      const options = { k: Number(row.k), algorithm: "grasp", iterations: 10 };
      shares.push(
        Math.min(1, (await findCoKPlex(await readComplement(row.graph), options)).objective / row.thesis_grasp),
      );
    }
    expect(shares).toHaveLength(99);
    expect(mean(shares)).toBeGreaterThanOrEqual(0.97);
  });

  it("hybrid escapes the traps of the c-fat, brock and MANN graphs", async () => {
    const rows = referenceRows("expected/dimacs.tsv").filter(({ graph }) =>
      /c-fat500-[15]$|brock200|MANN_a9/.test(graph),
    );
    expect(rows).toHaveLength(24);
    for (const { graph, k, weighting, best_known } of rows) {
      const target = Number(best_known);
      const found = await findCoKPlex(withWeights(await readComplement(graph), weighting), {
        k: Number(k),
        target,
        iterations: 10_000,
      });
      expect(found.objective, `${graph}, k = ${k}, ${weighting}`).toBe(target);
    }
  });

  it("the default budget reaches every S&P value, and proves those with k = 1 or a holding limit", async () => {
    const rows = referenceRows("expected/market-cases.tsv").filter(({ file }) => file.startsWith("sp500"));
    expect(rows).toHaveLength(30);
    const { table } = await readPrices([referencePath("markets", rows[0].file)]);
    for (const { from, to, theta, k, max_holdings, best_known } of rows) {
      const options = { from, to, theta: Number(theta), k: Number(k), maxHoldings: Number(max_holdings) || undefined };
      const { objective, optimal } = await pickPortfolio(table, { ...options, minCoverage: 1, screens: false });
      expect(objective, JSON.stringify(options)).toBeGreaterThan(best_known - 1e-6);
      expect(optimal || (k > 1 && !max_holdings), JSON.stringify(options)).toBe(true);
    }
  });
});
