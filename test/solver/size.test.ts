import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { inProcess } from "../../src/core/tasks.js";
import { findViolation } from "../../src/solver/feasibility.js";
import { findCoKPlex, findFit } from "../../src/solver/solve.js";
import { optimumOf, randomGraph, scoreOf, sizedInstances } from "./support.js";

const algorithms = fc.constantFrom("hybrid", "grasp");
const refusal = { name: "InputError", code: "conflicting-limits" };

describe("an exact size, against enumeration", () => {
  it("is met or refused, under a bound that holds, and `optimal` is never false comfort", async () => {
    await fc.assert(
      fc.asyncProperty(
        sizedInstances(13),
        algorithms,
        fc.constantFrom(1, 6),
        async ({ graph, options }, algorithm, iterations) => {
          const { optimum, slack } = optimumOf(graph, options);
          const solving = findCoKPlex(graph, { ...options, algorithm, iterations });
          if (optimum === -Infinity) return void (await expect(solving).rejects.toMatchObject(refusal));
          const found = await solving;
          expect(findViolation(graph, found.vertices, options.k, options)).toBeUndefined();
          expect(found.objective).toBe(scoreOf(graph, found.vertices));
          expect(found.upperBound).toBeGreaterThanOrEqual(Math.max(found.objective, optimum - slack));
          if (found.optimal) expect(found.objective).toBeGreaterThanOrEqual(optimum - slack);
        },
      ),
      { numRuns: 600 },
    );
  });

  it.each([{}, { algorithm: "grasp", iterations: 1 }])(
    "`exact` with %j proves the optimum, or that there is none",
    async (search) => {
      await fc.assert(
        fc.asyncProperty(sizedInstances(13), async ({ graph, options }) => {
          const { optimum, slack } = optimumOf(graph, options);
          const solving = findCoKPlex(graph, { ...options, ...search, exact: true });
          if (optimum === -Infinity) return void (await expect(solving).rejects.toThrow(/There is no set of exactly/));
          const found = await solving;
          expect(Math.abs(found.objective - optimum)).toBeLessThanOrEqual(slack);
          expect(found).toMatchObject({ optimal: true, upperBound: found.objective });
        }),
        { numRuns: 300 },
      );
    },
  );
});

it("the search succeeds exactly when `findFit` does, on any budget, and a fit owes nothing to the scores", async () => {
  const budgets = fc.constantFrom({ iterations: 1 }, { iterations: 7 }, { timeLimit: 1e-9 });
  await fc.assert(
    fc.asyncProperty(sizedInstances(70), algorithms, budgets, async ({ graph, options }, algorithm, budget) => {
      const fit = findFit(graph, options);
      expect(findFit({ ...graph, scores: graph.scores.map((_, vertex) => vertex) }, options)).toEqual(fit);
      const solving = findCoKPlex(graph, { ...options, ...budget, algorithm });
      if (!fit) return void (await expect(solving).rejects.toMatchObject(refusal));
      const { vertices, objective } = await solving;
      expect(findViolation(graph, fit, options.k, options)).toBeUndefined();
      expect(vertices).toHaveLength(options.size);
      expect(objective).toBeGreaterThanOrEqual(scoreOf(graph, fit) - 1e-12 * Math.abs(objective));
    }),
    { numRuns: 150 },
  );
});

describe("where the size only just fits", () => {
  const graph = randomGraph(120, 0.5, 5, "whole");
  const options = { k: 2, size: 10 };

  it("the answer is the same at any scale and offset of the scores", async () => {
    const solve = (scale, offset) => {
      const scores = graph.scores.map((score) => scale * (score + offset));
      return findCoKPlex({ ...graph, scores }, { ...options, iterations: 12 });
    };
    const { vertices } = await solve(1, 0);
    expect(scoreOf(graph, vertices)).toBeGreaterThan(scoreOf(graph, findFit(graph, options)));
    for (const [scale, offset] of [
      [2 ** -20, 0],
      [2 ** 30, -500],
      [1, 1e6],
    ]) {
      expect((await solve(scale, offset)).vertices).toEqual(vertices);
    }
  });

  it("the search finds the optimum that `exact` proves, on any number of threads", async () => {
    const proven = await findCoKPlex(graph, { ...options, exact: true, algorithm: "grasp", iterations: 1 });
    const found = await findCoKPlex(graph, options);
    expect(proven.optimal).toBe(true);
    expect(found.objective).toBe(proven.objective);
    const executor = { threads: 4, run: (task, input) => inProcess.run(task, structuredClone(input)) };
    expect((await findCoKPlex(graph, options, { executor })).vertices).toEqual(found.vertices);
  });

  it("equal scores are proven optimal at once", async () => {
    const found = await findCoKPlex({ ...graph, scores: graph.scores.map(() => -3) }, options);
    expect(found).toMatchObject({ objective: -30, upperBound: -30, optimal: true, iterations: 0 });
  });
});
