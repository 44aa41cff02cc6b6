import fc from "fast-check";
import { expect, it } from "vitest";
import { findViolation } from "../../../src/solver/feasibility.js";
import { branch, rootBound, rootOf } from "../../../src/solver/proof/branch-and-bound.js";
import { LagrangianRelaxation } from "../../../src/solver/proof/lagrangian-relaxation.js";
import { PartitionBound } from "../../../src/solver/proof/partition-bound.js";
import { Prover } from "../../../src/solver/proof/prover.js";
import { listBits } from "../../../src/solver/state/bit-set.js";
import { createProblem, fixedSetOf } from "../../../src/solver/state/problem.js";
import { withSelection } from "../../../src/solver/state/selection.js";
import {
  enumerate,
  instances,
  limitsOf,
  neverStop,
  optimumOf,
  randomGraph,
  scoreOf,
  sizedInstances,
  verticesOf,
} from "../support.js";

function problemOf(graph, options) {
  const problem = createProblem(graph, options.k, options);
  fc.pre(problem.graph.order > problem.fixedCount);
  return problem;
}

/** Branch and bound from the fixed vertices alone, so that it has to find the optimum itself. */
function branchToTheEnd(problem, budget) {
  let result = { position: rootOf(problem), best: fixedSetOf(problem) };
  while (result.position) result = branch({ problem, ...result, budget });
  return result.best;
}

/** HiGHS with no help from branch and bound. */
async function solveByHighs(problem) {
  const shared = {
    best: new Int32Array(problem.graph.stride),
    bound: Float64Array.of(Infinity),
    foundAt: Float64Array.of(0),
  };
  const best = fixedSetOf(problem);
  await new Prover({ problem, best, position: rootOf(problem), shared, stop: neverStop }).runHighs(0);
  return { held: listBits(shared.best).map((vertex) => problem.original[vertex]), bound: shared.bound[0] };
}

it("the relaxation is never under the optimum, on any budget", () => {
  fc.assert(
    fc.property(
      fc.oneof(instances(13), sizedInstances(13)),
      fc.constantFrom(1, 1e4, 1e6),
      ({ graph, options }, budget) => {
        const { optimum, slack } = optimumOf(graph, options);
        expect(new LagrangianRelaxation(problemOf(graph, options)).tighten(budget, neverStop)).toBeGreaterThanOrEqual(
          optimum - slack,
        );
      },
    ),
    { numRuns: 600 },
  );
});

it("the relaxation is tighter than a partition into cliques", () => {
  const problem = createProblem(randomGraph(150, 0.5, 1), 2, {});
  expect(new LagrangianRelaxation(problem).tighten(1e7, neverStop)).toBeLessThan(0.9 * rootBound(problem));
});

it("the partition bound covers every solution, from each of its beginnings", () => {
  fc.assert(
    fc.property(instances(10), ({ graph, options }) => {
      const problem = problemOf(graph, options);
      const limits = limitsOf(problem);
      let worst = 0;
      enumerate(problem.graph, limits, (held) => {
        for (let length = problem.fixedCount; length < held.length; length++) {
          const path = held.slice(0, length);
          const bound = withSelection(problem, path, (selection) =>
            new PartitionBound(selection).from(held[length], path),
          );
          worst = Math.max(worst, scoreOf(problem.graph, held.slice(length)) / bound);
        }
      });
      expect(worst).toBeLessThan(1 + 1e-12);
    }),
    { numRuns: 200 },
  );
});

it("branch and bound finds the optimum, however often it is stopped and resumed", () => {
  fc.assert(
    fc.property(instances(14), fc.constantFrom(1, 3000, Infinity), ({ graph, options }, budget) => {
      const { optimum, slack } = optimumOf(graph, options);
      expect(Math.abs(branchToTheEnd(problemOf(graph, options), budget).objective - optimum)).toBeLessThanOrEqual(
        slack,
      );
    }),
    { numRuns: 500 },
  );
});

it("branch and bound agrees with enumeration on sets of several words", () => {
  for (const [seed, scoring] of ["real", "unit", "whole"].entries()) {
    const graph = randomGraph(140, 0.9, seed, scoring);
    const options = {
      k: 2,
      groups: { of: Int32Array.from(verticesOf(graph), (vertex) => vertex % 6), limit: 1 + seed },
    };
    expect(branchToTheEnd(createProblem(graph, 2, options), 1e5).objective).toBeCloseTo(
      optimumOf(graph, options).optimum,
      9,
    );
  }
});

it("under an exact size, branch and bound alone finds the optimum, or that there is none", () => {
  fc.assert(
    fc.property(sizedInstances(13), fc.constantFrom(1, Infinity), ({ graph, options }, budget) => {
      const { optimum, slack } = optimumOf(graph, options);
      const { objective } = branchToTheEnd(problemOf(graph, options), budget);
      expect(objective).toBeGreaterThanOrEqual(optimum - slack);
      expect(objective).toBeLessThanOrEqual(optimum + slack);
    }),
    { numRuns: 400 },
  );
});

it("under an exact size, HiGHS alone never bounds below the optimum, and proves it unless scores lie far apart", async () => {
  await fc.assert(
    fc.asyncProperty(sizedInstances(16), async ({ graph, options }) => {
      const problem = problemOf(graph, options);
      const { objective } = branchToTheEnd(problem, Infinity);
      const { held, bound } = await solveByHighs(problem);
      if (objective === -Infinity) return void expect(bound).toBe(-Infinity);
      const magnitude = held.reduce((sum, vertex) => sum + Math.abs(graph.scores[vertex]), 0);
      expect(findViolation(graph, held, options.k, options)).toBeUndefined();
      expect(bound).toBeGreaterThanOrEqual(objective - 1e-8 * magnitude);
      if (graph.scores.some((score) => Math.abs(score) > 2 * magnitude)) return;
      expect(bound).toBeLessThanOrEqual(scoreOf(graph, held) + 1e-8 * magnitude);
    }),
    { numRuns: 100 },
  );
});

it("HiGHS proves the optimum that branch and bound finds", async () => {
  await fc.assert(
    fc.asyncProperty(instances(24), async ({ graph, options }) => {
      const problem = problemOf(graph, options);
      const { objective } = branchToTheEnd(problem, Infinity);
      const { held, bound } = await solveByHighs(problem);
      const slack = 1e-8 * problem.graph.scores[problem.fixedCount];
      expect(findViolation(graph, held, options.k, options)).toBeUndefined();
      expect(Math.abs(scoreOf(graph, held) - objective)).toBeLessThanOrEqual(slack);
      expect(Math.abs(bound - objective)).toBeLessThanOrEqual(slack);
    }),
    { numRuns: 120 },
  );
});
