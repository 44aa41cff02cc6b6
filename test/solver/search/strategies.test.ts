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
import { extendGreedily } from "../../../src/solver/state/greedy.js";
import { createProblem } from "../../../src/solver/state/problem.js";
import { withSelection } from "../../../src/solver/state/selection.js";
import { graphOf, instances, neverStop, randomGraph, scoreOf, verticesOf } from "../support.js";

/** The members after `move`, which starts from `vertices`. */
const membersAfter = (problem, move, vertices = [], seed = 1) =>
  withSelection(problem, vertices, (selection) => {
    move(new Iteration(selection, new Random(seed), neverStop));
    return selection.members();
  });

function resultsOf(strategy, graph, options) {
  const problem = createProblem(graph, options.k, options);
  fc.pre(problem.graph.order > problem.fixedCount);
  const elite = [extendGreedily(problem), extendGreedily(problem, verticesOf(problem.graph).reverse())];
  const results = runBatch({ problem, strategy, elite, seed: options.seed, first: 0, count: 2, stop: neverStop });
  return results.map(({ vertices }) => vertices.map((vertex) => problem.original[vertex]));
}

it.each(["grasp", "restart", "detour", "relink", "polish", "tabu", "diversify"])(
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
  const weighted = createProblem(randomGraph(50, 0.3, 4), 2, {});
  expect(membersAfter(weighted, (iteration) => construct(iteration, 1))).toEqual(extendGreedily(weighted).vertices);

  // On a path, only by always taking an end of what is left is one sure to get every other vertex.
  const path = graphOf(
    Array(41).fill(1),
    Array.from({ length: 40 }, (_, vertex) => [vertex, vertex + 1]),
  );
  const sizeAt = (alpha, seed) =>
    membersAfter(createProblem(path, 1, {}), (iteration) => construct(iteration, alpha), [], seed).length;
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
  const adopt = (iteration) => adoptBetterParts(iteration, [2, 3, 4, 5, 6]);
  expect(membersAfter(createProblem(graph, 1, {}), adopt, [0, 1])).toEqual([0, 2, 3, 4]);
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
  const iterationsOfTabu = (reach) => {
    const scheduler = new StrategyScheduler("hybrid");
    const planned = Array.from({ length: 1000 }, () => {
      const { strategy } = scheduler.plan(1, 10, 1);
      scheduler.record(strategy, { work: 1, objective: strategy === "tabu" ? reach : 10 });
      return strategy;
    });
    return planned.filter((strategy) => strategy === "tabu").length;
  };
  expect(iterationsOfTabu(8)).toBeLessThan(iterationsOfTabu(10) / 10);
  expect(iterationsOfTabu(0)).toBeGreaterThan(1);
});
