import fc from "fast-check";
import { Random } from "../../src/core/random.js";
import { addEdge, createGraph, hasEdge } from "../../src/graph/graph.js";
import { findViolation } from "../../src/solver/feasibility.js";
import { findConflict } from "../../src/solver/limits.js";

export const SCORINGS = {
  unit: () => 1,
  tied: (random) => random.below(4) - 1,
  whole: (random) => 1 + random.below(200),
  real: (random) => Math.exp(random.normal()) - 0.4,
  tiny: (random) => 1e-9 * random.next(),
  close: (random) => 1e6 + random.next(),
};

export function randomGraph(order, density, seed, scoring = "real") {
  const random = new Random(seed);
  const scores = Float64Array.from({ length: order }, () => SCORINGS[scoring](random));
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
      seed: fc.nat(),
    })
    .map(({ order, density, scoring, k, maxSize, groupLimit, fixedCount, seed }) => {
      const graph = randomGraph(order, density, seed, scoring);
      const random = new Random(seed + 1);
      const groups = groupLimit && { of: Int32Array.from(graph.scores, () => random.below(5) - 1), limit: groupLimit };
      const fixed = Array.from({ length: Math.min(order, fixedCount) }, () => random.below(order));
      return { graph, options: { k, maxSize, groups, fixed, seed } };
    })
    .filter(({ graph, options }) => !findConflict(graph, options.k, options));

/** Calls `visit` with every solution that holds no vertex of score ≤ 0 but the fixed ones. */
export function enumerate(graph, options, visit) {
  const fixed = [...new Set(options.fixed)];
  const free = verticesOf(graph).filter((vertex) => graph.scores[vertex] > 0 && !fixed.includes(vertex));
  const extend = (chosen, from) => {
    if (findViolation(graph, chosen, options.k, options)) return;
    visit(chosen);
    for (let index = from; index < free.length; index++) extend([...chosen, free[index]], index + 1);
  };
  extend(fixed, 0);
}

/** The optimum, and the rounding to allow around it. */
export function optimumOf(graph, options) {
  let optimum = -Infinity;
  enumerate(graph, options, (chosen) => {
    optimum = Math.max(optimum, scoreOf(graph, chosen));
  });
  return { optimum, slack: 2e-12 * graph.scores.reduce((sum, score) => sum + Math.abs(score), 0) };
}
