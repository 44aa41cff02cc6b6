import fc from "fast-check";
import { Random } from "../../src/core/random.js";
import { addEdge, createGraph, hasEdge } from "../../src/graph/graph.js";
import { findViolation } from "../../src/solver/feasibility.js";
import { findConflict } from "../../src/solver/limits.js";
import { isNewcomer } from "../../src/solver/state/problem.js";

export const SCORINGS = {
  unit: () => 1,
  tied: (random) => random.below(4) - 1,
  whole: (random) => 1 + random.below(200),
  real: (random) => Math.exp(random.normal()) - 0.4,
  tiny: (random) => 1e-9 * random.next(),
  close: (random) => 1e6 + random.next(),
};

/** Scores that only an exact size makes worth holding, or hard to tell apart. */
const SIZED_SCORINGS = {
  zero: () => 0,
  negative: (random) => -1e9 * random.next(),
  mixed: (random) => 1e-6 * random.normal(),
  outliers: (random) => (random.below(6) === 0 ? -1e12 : random.normal()),
};
const ALL_SCORINGS = { ...SCORINGS, ...SIZED_SCORINGS };

export function randomGraph(order, density, seed, scoring = "real") {
  const random = new Random(seed);
  const scores = Float64Array.from({ length: order }, () => ALL_SCORINGS[scoring](random));
  const graph = createGraph(order, scores);
  for (let u = 0; u < order; u++) for (let v = 0; v < u; v++) if (random.next() < density) addEdge(graph, u, v);
  return graph;
}

export function graphOf(scores, edges) {
  const graph = createGraph(scores.length, Float64Array.from(scores));
  for (const [u, v] of edges) addEdge(graph, u, v);
  return graph;
}

export const verticesOf = (graph) => [...graph.scores.keys()];
export const scoreOf = (graph, vertices) => vertices.reduce((sum, vertex) => sum + graph.scores[vertex], 0);
export const neighboursAmong = (graph, vertex, others) => others.filter((other) => hasEdge(graph, vertex, other));
export const neverStop = { deadline: Infinity, flag: new Int32Array(1) };

/** Graphs of up to `most` vertices, with a k and random limits that do not conflict. */
export const instances = (most, least = 0) =>
  fc
    .record({
      order: fc.noBias(fc.integer({ min: least, max: most })),
      density: fc.constantFrom(0, 0.1, 0.3, 0.5, 0.7, 0.9, 1),
      scoring: fc.constantFrom(...Object.keys(SCORINGS)),
      k: fc.constantFrom(1, 1, 2, 2, 3, 3, 4, 7, 1000),
      maxSize: fc.option(fc.integer({ min: 1, max: 9 }), { nil: undefined, freq: 2 }),
      groupLimit: fc.option(fc.integer({ min: 1, max: 3 }), { nil: undefined, freq: 2 }),
      fixedCount: fc.constantFrom(0, 0, 1, 3),
      conflictDensity: fc.constantFrom(0, 0, 0, 0.03, 0.2, 0.6),
      newcomerLimit: fc.constantFrom(undefined, undefined, undefined, undefined, 0, 1, 2, 3, 4),
      seed: fc.nat(),
    })
    .map(({ order, density, scoring, k, maxSize, groupLimit, fixedCount, conflictDensity, newcomerLimit, seed }) => {
      const graph = randomGraph(order, density, seed, scoring);
      const random = new Random(seed + 1);
      const groups = groupLimit && { of: Int32Array.from(graph.scores, () => random.below(5) - 1), limit: groupLimit };
      const fixed = Array.from({ length: Math.min(order, fixedCount) }, () => random.below(order));
      // With the graph's own seed, the conflicts are among its edges, or its edges among them.
      const rivals = randomGraph(order, conflictDensity, seed + 2 * random.below(2), scoring);
      const conflicts = conflictDensity === 0 ? undefined : random.below(2) === 0 ? rivals : pairsOf(rivals);
      const held = verticesOf(graph).filter(() => random.below(5) < 2);
      const newcomers = newcomerLimit === undefined ? undefined : { held, limit: newcomerLimit };
      return { graph, options: { k, maxSize, groups, fixed, conflicts, newcomers, seed } };
    })
    .filter(({ graph, options }) => !findConflict(graph, options.k, options));

/** The same with an exact size in place of `maxSize`. So many vertices may not fit. */
export const sizedInstances = (most, least = 0) =>
  fc
    .tuple(
      instances(most, least),
      fc.noBias(fc.integer({ min: 1, max: 4 + (most >> 2) })),
      fc.constantFrom(...Object.keys(ALL_SCORINGS)),
    )
    .map(([{ graph, options }, size, scoring]) => ({
      graph: { ...graph, scores: randomGraph(graph.order, 0, options.seed, scoring).scores },
      options: { ...options, maxSize: undefined, size },
    }))
    .filter(({ graph, options }) => !findConflict(graph, options.k, options));

/** A problem's own limits, as `findViolation` takes them. */
export function limitsOf(problem) {
  const { graph, k, maxSize, fixedCount, groupOf, groupLimit, conflicts, newcomerLimit } = problem;
  const all = verticesOf(graph);
  const newcomers = problem.newcomers && {
    held: all.filter((vertex) => !isNewcomer(problem, vertex)),
    limit: newcomerLimit,
  };
  return {
    k,
    maxSize,
    conflicts,
    newcomers,
    fixed: all.slice(0, fixedCount),
    groups: { of: groupOf, limit: groupLimit },
  };
}

export const pairsOf = (graph) =>
  verticesOf(graph).flatMap((u) => neighboursAmong(graph, u, verticesOf(graph).slice(0, u)).map((v) => [u, v]));

/** Calls `visit` with every solution. Without a `size`, none holds a vertex of score ≤ 0 but the fixed ones. */
export function enumerate(graph, options, visit) {
  const fixed = [...new Set(options.fixed)];
  const { size, maxSize = size } = options;
  const limits = { fixed, groups: options.groups, conflicts: options.conflicts, newcomers: options.newcomers, maxSize };
  const free = verticesOf(graph).filter((vertex) => (size || graph.scores[vertex] > 0) && !fixed.includes(vertex));
  const extend = (chosen, from) => {
    if (findViolation(graph, chosen, options.k, limits)) return;
    if (chosen.length >= (size ?? 0)) visit(chosen);
    for (let index = from; index < free.length; index++) extend([...chosen, free[index]], index + 1);
  };
  extend(fixed, 0);
}

/** The optimum, which is −∞ if there is no solution, and the rounding to allow around it. */
export function optimumOf(graph, options) {
  let optimum = -Infinity;
  let best = [];
  enumerate(graph, options, (chosen) => {
    if (scoreOf(graph, chosen) > optimum) [optimum, best] = [scoreOf(graph, chosen), chosen];
  });
  return { optimum, slack: 2e-12 * best.reduce((sum, vertex) => sum + Math.abs(graph.scores[vertex]), 0) };
}
