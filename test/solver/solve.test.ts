import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { inProcess } from "../../src/core/tasks.js";
import { createGraph } from "../../src/graph/graph.js";
import { ThreadPool } from "../../src/runner/threads.js";
import { findViolation } from "../../src/solver/feasibility.js";
import { budgetFor } from "../../src/solver/search/budget.js";
import { findCoKPlex } from "../../src/solver/solve.js";
import { createProblem } from "../../src/solver/state/problem.js";
import { graphOf, instances, optimumOf, randomGraph, scoreOf, verticesOf } from "./support.js";

const algorithms = fc.constantFrom("hybrid", "grasp");
const timeless = ({ seconds, secondsToBest, statistics, ...rest }) => rest;
/** Far beyond any proof. */
const hard = randomGraph(300, 0.2, 7, "whole");

const pool = new ThreadPool(3);
afterAll(() => pool.close());

describe("against enumeration", () => {
  it("the bound is never under the optimum, and `optimal` is never false comfort", async () => {
    await fc.assert(
      fc.asyncProperty(
        instances(13),
        algorithms,
        fc.constantFrom(1, 3),
        async ({ graph, options }, algorithm, iterations) => {
          const { optimum, slack } = optimumOf(graph, options);
          const found = await findCoKPlex(graph, { ...options, algorithm, iterations });
          expect(found.objective).toBe(scoreOf(graph, found.vertices));
          expect(found.objective).toBeLessThanOrEqual(optimum + slack);
          expect(found.upperBound).toBeGreaterThanOrEqual(Math.max(found.objective, optimum - slack));
          if (found.optimal) expect(found.objective).toBeGreaterThanOrEqual(optimum - slack);
        },
      ),
      { numRuns: 400 },
    );
  });

  it.each([{}, { exact: true, algorithm: "grasp", iterations: 1 }])(
    "%j finds and proves the optimum",
    async (search) => {
      await fc.assert(
        fc.asyncProperty(instances(13), async ({ graph, options }) => {
          const { optimum, slack } = optimumOf(graph, options);
          const found = await findCoKPlex(graph, { ...options, ...search });
          expect(Math.abs(found.objective - optimum)).toBeLessThanOrEqual(slack);
          expect(found).toMatchObject({ optimal: true, upperBound: found.objective, interrupted: false });
        }),
        { numRuns: 200 },
      );
    },
  );
});

it("answers are feasible, maximal and repeatable, and hold no poor vertex unless it is fixed", async () => {
  await fc.assert(
    fc.asyncProperty(instances(90), algorithms, async ({ graph, options }, algorithm) => {
      const solve = () => findCoKPlex(graph, { ...options, algorithm, iterations: 8 });
      const found = await solve();
      const fits = (vertex) => !findViolation(graph, [...found.vertices, vertex], options.k, options);
      expect(findViolation(graph, found.vertices, options.k, options)).toBeUndefined();
      expect(verticesOf(graph).filter((vertex) => graph.scores[vertex] > 0 && fits(vertex))).toEqual([]);
      expect(found.vertices.filter((vertex) => graph.scores[vertex] <= 0 && !options.fixed.includes(vertex))).toEqual(
        [],
      );
      expect(timeless(await solve())).toEqual(timeless(found));
    }),
  );
});

it("solves the graph with no vertices, and one with nothing worth holding", async () => {
  const nothing = { vertices: [], objective: 0, upperBound: 0, optimal: true };
  expect(await findCoKPlex(createGraph(0))).toMatchObject(nothing);
  expect(await findCoKPlex(graphOf([0, -1], []), { exact: true })).toMatchObject(nothing);
  expect(await findCoKPlex(graphOf([0, -1], []), { fixed: [1] })).toMatchObject({ vertices: [1], upperBound: -1 });
});

describe("threads", () => {
  /** Finishes tasks out of order. */
  const erratic = (random) => ({
    threads: 7,
    async run(task, input) {
      await new Promise((resolve) => setTimeout(resolve, random.below(4)));
      return inProcess.run(task, structuredClone(input));
    },
  });

  it.each([{}, { algorithm: "grasp", iterations: 5000 }])("do not change the result of %j", async (options) => {
    let tasks = 0;
    const counting = { threads: pool.threads, run: (...call) => tasks++ >= 0 && pool.run(...call) };
    const alone = timeless(await findCoKPlex(hard, options));
    expect(timeless(await findCoKPlex(hard, options, { executor: counting }))).toEqual(alone);
    expect(timeless(await findCoKPlex(hard, options, { executor: erratic(new Random(1)) }))).toEqual(alone);
    expect(tasks).toBeGreaterThan(10);
  });

  it("two problems can be solved at once on one thread", async () => {
    const solve = (seed) => findCoKPlex(randomGraph(50 * seed, 0.3, seed), { iterations: 12 }).then(timeless);
    expect(await Promise.all([solve(1), solve(3)])).toEqual([await solve(1), await solve(3)]);
  });

  it("a task's failure is the call's failure", async () => {
    const broken = { threads: 2, run: () => Promise.reject(new Error("out of order")) };
    await expect(findCoKPlex(hard, { timeLimit: 100 }, { executor: broken })).rejects.toThrow("out of order");
  });
});

describe("budgets", () => {
  it.each(["hybrid", "grasp"])("%s makes the iterations asked for, and more are never worse", async (algorithm) => {
    let last = 0;
    for (const iterations of [1, 7, 40]) {
      const found = await findCoKPlex(hard, { algorithm, iterations });
      expect(found.iterations).toBe(iterations);
      expect(found.objective).toBeGreaterThanOrEqual(last);
      last = found.objective;
    }
  });

  it("another seed takes another path", async () => {
    const solve = async (seed) => (await findCoKPlex(hard, { algorithm: "grasp", iterations: 1, seed })).vertices;
    expect(await solve(3)).not.toEqual(await solve(4));
  });

  it("a time limit replaces the default budget, and ends the search unless the target does", async () => {
    const problem = createProblem(hard, 2, {});
    expect(budgetFor(problem, { timeLimit: 0.3 }, 300)).toEqual({
      work: Infinity,
      iterations: Infinity,
      deadline: 300,
    });
    const timed = await findCoKPlex(hard, { timeLimit: 0.3 });
    expect(timed).toMatchObject({ interrupted: false, optimal: false });
    expect((await findCoKPlex(hard, { timeLimit: 1e9, target: 3000 })).objective).toBeGreaterThanOrEqual(3000);
  });

  it("even no time at all gives a solution and a bound", async () => {
    const found = await findCoKPlex(hard, { timeLimit: 1e-9, exact: true });
    expect(found.objective).toBeGreaterThan(0);
    expect(found.upperBound).toBeLessThan(scoreOf(hard, verticesOf(hard)));
  });

  it.each([inProcess, pool])("an unfinished proof returns the best solution and bound so far", async (executor) => {
    const found = await findCoKPlex(hard, { exact: true, timeLimit: 1 }, { executor });
    expect(found).toMatchObject({ optimal: false, interrupted: false });
    expect(found.upperBound).toBeGreaterThan(found.objective);
  });

  it("with no executor, a timed proof leaves this thread free to end it at the deadline", async () => {
    const watched = [];
    const onProgress = ({ stage, done, total }) => stage === "proving" && watched.push(done / total);
    const found = await findCoKPlex(hard, { exact: true, iterations: 1, timeLimit: 3 }, { onProgress });
    expect(watched.filter((share) => share < 1)).not.toEqual([]);
    expect(found).toMatchObject({ optimal: false, interrupted: false });
  });

  it("with no executor, a timed proof still hands over its result", async () => {
    const graph = randomGraph(30, 0.6, 3);
    const found = await findCoKPlex(graph, { exact: true, algorithm: "grasp", iterations: 1, timeLimit: 1e6 });
    expect(found.optimal).toBe(true);
    expect(found.objective).toBeCloseTo(optimumOf(graph, { k: 2 }).optimum, 9);
  });

  it("GRASP reports the thesis's statistics, and hybrid does not", async () => {
    const { statistics } = await findCoKPlex(hard, { algorithm: "grasp", iterations: 20 });
    for (const figure of Object.values(statistics)) expect(figure).toBeGreaterThan(0);
    expect(statistics.hitRate).toBeLessThanOrEqual(1);
    expect(await findCoKPlex(hard, { iterations: 1 })).not.toHaveProperty("statistics");
  });
});

describe("a signal", () => {
  it.each([
    ["searching", { timeLimit: 1e9 }, inProcess],
    ["searching", { iterations: 1e12, algorithm: "grasp" }, pool],
    ["proving", { exact: true, iterations: 5 }, pool],
    ["proving", { exact: true, iterations: 5 }, undefined],
    ["searching", { size: 20, timeLimit: 1e9 }, inProcess],
    ["proving", { size: 30, exact: true, iterations: 5 }, pool],
  ])("during %s with %j returns the best so far", async (stage, options, executor) => {
    const controller = new AbortController();
    const onProgress = (progress) => progress.stage === stage && setTimeout(() => controller.abort(), 300);
    const found = await findCoKPlex(hard, options, { executor, signal: controller.signal, onProgress });
    expect(found).toMatchObject({ interrupted: true, optimal: false });
    expect(found.objective).toBeGreaterThan(0);
  });

  it("given beforehand returns the greedy solution", async () => {
    const found = await findCoKPlex(hard, { exact: true }, { signal: AbortSignal.abort() });
    expect(found).toMatchObject({ interrupted: true, iterations: 0 });
    expect(found.objective).toBeGreaterThan(0);
  });
});

it("starts never make the answer worse than they are, or than it is without them", async () => {
  await fc.assert(
    fc.asyncProperty(instances(70), algorithms, async ({ graph, options }, algorithm) => {
      const start = await findCoKPlex(graph, { ...options, seed: 5, iterations: 12 });
      const plain = await findCoKPlex(graph, { ...options, algorithm, iterations: 1 });
      const started = await findCoKPlex(graph, {
        ...options,
        algorithm,
        iterations: 1,
        starts: [verticesOf(graph), start.vertices],
      });
      const better = Math.max(start.objective, plain.objective);
      expect(started.objective).toBeGreaterThanOrEqual(better - 1e-12 * Math.abs(better));
    }),
    { numRuns: 50 },
  );
});

it.each([
  [{ k: 0 }, /`k` cannot be 0/],
  [{ k: 1.5 }, /`k` cannot be 1.5/],
  [{ iterations: 0 }, /`iterations`/],
  [{ timeLimit: -1 }, /`timeLimit`/],
  [{ seed: Number.NaN }, /`seed`/],
  [{ algorithm: "magic" }, /hybrid, grasp/],
  [{ maxSize: 0 }, /`maxSize` cannot be 0/],
  [{ size: 0 }, /`size` cannot be 0/],
  [{ size: 2, maxSize: 2 }, /`size` and `maxSize` cannot both be given/],
  [{ size: 1, fixed: [0, 2] }, /2 vertices are fixed, but the size limit is 1/, "conflicting-limits"],
  [{ size: 1e15, fixed: [0] }, /There is no set of exactly/, "conflicting-limits"],
  [{ conflicts: [[0, 3]] }, /conflict cannot be 3/],
  [{ conflicts: [[1, 1]] }, /`conflicts` cannot hold \[1,1\]/],
  [{ conflicts: [0, 1] }, /`conflicts` cannot hold 0/],
  [{ conflicts: createGraph(2) }, /nor a graph of 3 vertices/],
  [{ conflicts: [[2, 1]], fixed: [0, 1, 2] }, /Fixed vertices 1.* 2 conflict/, "conflicting-limits"],
  [{ fixed: [3] }, /fixed vertex cannot be 3/],
  [{ starts: [[-1]] }, /start cannot be -1/],
  [{ groups: { of: Int32Array.of(0), limit: 1 } }, /Groups are given for 1/],
  [{ k: 1, fixed: [0, 1] }, /Fixed vertex 0 has 1 fixed neighbour \(1\)/, "conflicting-limits"],
  [{ maxSize: 1, fixed: [0, 2] }, /2 vertices are fixed/, "conflicting-limits"],
])("refuses %j", async (options, message, code = "invalid-option") => {
  const refusal = { name: "InputError", code, message: expect.stringMatching(message) };
  await expect(findCoKPlex(graphOf([1, 1, 1], [[0, 1]]), options)).rejects.toMatchObject(refusal);
});

it.each([Number.NaN, Infinity, 1e308])("refuses a weight of %d", async (weight) => {
  await expect(findCoKPlex(graphOf([1, weight], []))).rejects.toThrow(/finite weight/);
});
