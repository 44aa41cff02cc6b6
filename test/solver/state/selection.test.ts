import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../../src/core/random.js";
import { hasEdge } from "../../../src/graph/graph.js";
import { findViolation } from "../../../src/solver/feasibility.js";
import { Push } from "../../../src/solver/search/push-move.js";
import { listBits } from "../../../src/solver/state/bit-set.js";
import { extendGreedily } from "../../../src/solver/state/greedy.js";
import { createProblem } from "../../../src/solver/state/problem.js";
import { withSelection } from "../../../src/solver/state/selection.js";
import { instances, limitsOf, neighboursAmong, randomGraph, scoreOf, verticesOf } from "../support.js";

function expectCountersToHold(selection) {
  const { graph, k, conflicts } = selection.problem;
  const all = verticesOf(graph);
  const limits = limitsOf(selection.problem);
  const members = selection.members();
  const outside = all.filter((vertex) => !members.includes(vertex));
  const counts = all.map((vertex) => neighboursAmong(graph, vertex, members).length);
  const saturated = members.filter((member) => counts[member] === k - 1);

  expect(findViolation(graph, members, k, limits)).toBeUndefined();
  expect(selection.size).toBe(members.length);
  expect(selection.objective).toBeCloseTo(scoreOf(graph, members), 4);
  expect(all.map((vertex) => selection.countNeighbours(vertex))).toEqual(counts);
  expect(members.filter((member) => selection.isSaturated(member))).toEqual(saturated);
  expect(all.map((vertex) => selection.memberBefore(vertex))).toEqual(
    all.map((vertex) => members.findLast((member) => member < vertex) ?? -1),
  );
  const barring = (vertex) =>
    neighboursAmong(graph, vertex, members).filter(
      (member) => saturated.includes(member) || (conflicts && hasEdge(conflicts, vertex, member)),
    );
  for (const slack of [0, 1, 2]) {
    const near = outside.filter((vertex) => counts[vertex] < k + slack && barring(vertex).length <= slack);
    expect([...selection.near.subarray(0, selection.listNear(slack))]).toEqual(near);
    expect(listBits(selection.markNear(slack))).toEqual(near);
    expect(selection.listNear(slack, true)).toBe(0);
  }
  const fitting = outside.filter((vertex) => !findViolation(graph, [...members, vertex], k, limits));
  expect(selection.fitting()).toEqual(fitting);
  expect(all.filter((vertex) => selection.fits(vertex))).toEqual(fitting);
}

it("keeps its counters equal to a recount through pushes, drops and restores", () => {
  fc.assert(
    fc.property(instances(280, 1), ({ graph, options }) => {
      const problem = createProblem(graph, options.k, options);
      withSelection(problem, [], (selection) => {
        const random = new Random(options.seed);
        const push = new Push(selection, random);
        const saved = selection.snapshot();
        for (let move = 1; move <= 150 && problem.graph.order > 0; move++) {
          const vertex = random.below(problem.graph.order);
          if (!selection.has(vertex)) {
            const before = selection.objective;
            const loss = push.plan(vertex, random.next() < 0.5);
            push.apply(vertex);
            expect(selection.objective).toBeCloseTo(before + problem.graph.scores[vertex] - loss, 4);
          } else if (vertex >= problem.fixedCount) selection.remove(vertex);
          if (move === 70) selection.save(saved);
          if (move === 99) selection.restore(saved);
          if (move % 50 === 0) expectCountersToHold(selection);
        }
      });
    }),
    { numRuns: 60 },
  );
});

it("never evicts a pinned member", () => {
  fc.assert(
    fc.property(instances(30, 1), ({ graph, options }) => {
      const problem = createProblem(graph, options.k, options);
      withSelection(problem, verticesOf(problem.graph), (selection) => {
        const push = new Push(selection, new Random(options.seed));
        push.pinned = selection.memberBefore(problem.graph.order);
        for (const vertex of verticesOf(problem.graph)) {
          push.force(vertex, vertex % 2 === 0);
          expect(selection.has(push.pinned)).toBe(true);
        }
        expectCountersToHold(selection);
      });
    }),
  );
});

const small = createProblem(randomGraph(20, 0.3, 1), 2, {});

it("refuses a second borrower, and leaves the first one's selection as it was", () => {
  withSelection(small, [3], (selection) => {
    for (const problem of [small, createProblem(randomGraph(900, 0.1, 2), 2, {})]) {
      expect(() => extendGreedily(problem)).toThrow(/already in use/);
    }
    expect(selection.members()).toEqual([3]);
    expectCountersToHold(selection);
  });
});

it("cannot be used once its loan has ended", async () => {
  const kept = withSelection(small, [3], (selection) => selection);
  withSelection(small, [5], (selection) => {
    expect(() => kept.add(0)).toThrow(/loan had ended/);
    expect(selection.members()).toEqual([5]);
  });
  const awaiting = withSelection(small, [3], async (selection) => {
    await Promise.resolve();
    return selection.members();
  });
  await expect(awaiting).rejects.toThrow(/loan had ended/);
});

it("can be borrowed again after a borrower has failed", () => {
  const fail = () => {
    throw new Error("out of order");
  };
  expect(() => withSelection(small, [3], fail)).toThrow("out of order");
  expect(withSelection(small, [5], (selection) => selection.members())).toEqual([5]);
});
