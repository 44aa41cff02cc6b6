import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../../src/core/random.js";
import { findViolation } from "../../../src/solver/feasibility.js";
import { admit } from "../../../src/solver/search/elite-pool.js";
import { construct } from "../../../src/solver/search/grasp.js";
import { Iteration } from "../../../src/solver/search/iteration.js";
import { adoptBetterParts } from "../../../src/solver/search/path-relinking.js";
import { runBatch } from "../../../src/solver/search/strategies.js";
import { StrategyScheduler } from "../../../src/solver/search/strategy-scheduler.js";
import { extendGreedily } from "../../../src/solver/state/incumbent.js";
import { createProblem } from "../../../src/solver/state/problem.js";
import { selectionFor } from "../../../src/solver/state/selection.js";
import { graphOf, instances, neverStop, randomGraph, scoreOf, verticesOf } from "../support.js";

const iterationOn = (graph, k, vertices = [], seed = 1) =>
  new Iteration(selectionFor(createProblem(graph, k, {}), vertices), new Random(seed), neverStop);

function resultsOf(strategy, graph, options) {
  const problem = createProblem(graph, options.k, options);
  fc.pre(problem.graph.order > problem.fixedCount);
  const elite = [extendGreedily(problem), extendGreedily(problem, verticesOf(problem.graph).reverse())];
  const results = runBatch({ problem, strategy, elite, seed: options.seed, first: 0, count: 2, stop: neverStop });
  return results.map(({ vertices }) => vertices.map((vertex) => problem.original[vertex]));
}

it.each(["grasp", "restart", "detour", "relink", "polish", "walk", "spread"])(
  "%s ends feasible and maximal",
  (strategy) => {
    fc.assert(
      fc.property(instances(45), ({ graph, options }) => {
        const isFeasible = (vertices) => !findViolation(graph, vertices, options.k, options);
        for (const held of resultsOf(strategy, graph, options)) {
          expect(isFeasible(held)).toBe(true);
          expect(
            verticesOf(graph).filter((vertex) => graph.scores[vertex] > 0 && isFeasible([...held, vertex])),
          ).toEqual([]);
        }
      }),
    );
  },
);

it("GRASP leaves no improving (1,1) exchange, nor unweighted any (2,1) exchange", () => {
  fc.assert(
    fc.property(instances(20), ({ graph, options }) => {
      const all = verticesOf(graph);
      const pairs = graph.scores.every((score) => score === 1) ? all.flatMap((u) => all.map((v) => [u, v])) : [];
      for (const held of resultsOf("grasp", graph, options)) {
        const better = held
          .flatMap((out) =>
            [...all.map((v) => [v]), ...pairs].map((added) => [...held.filter((v) => v !== out), ...added]),
          )
          .filter((other) => other.every((vertex) => graph.scores[vertex] > 0 || held.includes(vertex)))
          .filter(
            (other) =>
              scoreOf(graph, other) > scoreOf(graph, held) + 1e-6 && !findViolation(graph, other, options.k, options),
          );
        expect(better).toEqual([]);
      }
    }),
  );
});

it("construction is greedy at α = 1 by weight, and at α = 0 by degree among the candidates", () => {
  const weighted = iterationOn(randomGraph(50, 0.3, 4), 2);
  construct(weighted, 1);
  expect(weighted.selection.toFeasibleSet()).toEqual(extendGreedily(weighted.selection.problem));

  // On a path, only by always taking an end of what is left is one sure to get every other vertex.
  const path = graphOf(
    Array(41).fill(1),
    Array.from({ length: 40 }, (_, vertex) => [vertex, vertex + 1]),
  );
  const sizeAt = (alpha, seed) => {
    const iteration = iterationOn(path, 1, [], seed);
    construct(iteration, alpha);
    return iteration.selection.size;
  };
  expect([1, 2, 3].map((seed) => sizeAt(0, seed))).toEqual([21, 21, 21]);
  expect(sizeAt(1, 1)).toBeLessThan(21);
});

it("takes from a guide the parts that are better, and only those", () => {
  // Vertex 0 beats its neighbours 5 and 6; vertex 1 loses to its neighbours 2, 3 and 4.
  const graph = graphOf(
    [9, 8, 4, 3.5, 3, 2, 1],
    [
      [0, 5],
      [0, 6],
      [1, 2],
      [1, 3],
      [1, 4],
    ],
  );
  const iteration = iterationOn(graph, 1, [0, 1]);
  adoptBetterParts(iteration, [2, 3, 4, 5, 6]);
  expect(iteration.selection.members()).toEqual([0, 2, 3, 4]);
});

it("the pool keeps the better of two close relatives, and the best of the rest", () => {
  const from = (first, objective) => ({ vertices: Array.from({ length: 20 }, (_, index) => first + index), objective });
  const objectives = (...candidates) => candidates.reduce(admit, []).map(({ objective }) => objective);
  expect(objectives(from(0, 5), from(1, 4), from(50, 3), from(51, 6))).toEqual([6, 5]);
  expect(objectives(...Array.from({ length: 10 }, (_, index) => from(30 * index, index)))).toEqual([
    9, 8, 7, 6, 5, 4, 3, 2,
  ]);
});

it("the scheduler turns from a strategy that falls behind, but not wholly", () => {
  const iterationsOfWalk = (reach) => {
    const scheduler = new StrategyScheduler("hybrid");
    const planned = Array.from({ length: 1000 }, () => {
      const { strategy } = scheduler.plan(1, 10, 1);
      scheduler.record(strategy, { work: 1, objective: strategy === "walk" ? reach : 10 });
      return strategy;
    });
    return planned.filter((strategy) => strategy === "walk").length;
  };
  expect(iterationsOfWalk(8)).toBeLessThan(iterationsOfWalk(10) / 10);
  expect(iterationsOfWalk(0)).toBeGreaterThan(1);
});
