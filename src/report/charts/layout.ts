import type { RunContext } from "../../core/tasks.js";
import type { Graph } from "../../graph/graph.js";
import { buildMarketGraphs } from "../../market/graph.js";
import type { Universe } from "../../market/universe.js";

export type Edge = readonly [number, number];

const LEVELS = 9;

/** Fewer as the market grows, or the picture would be all edges. */
const edgesEach = (stocks: number): number => Math.min(Math.max(Math.round(1200 / stocks), 2), 10);

/**
 * A few of each stock's strongest edges. The graph is cut at a ladder of thresholds in one pass, which takes a bit a
 * pair and level where the correlations themselves would take 64.
 */
export async function strongestEdges(universe: Universe, theta: number, context: RunContext): Promise<Edge[]> {
  // What is still joined at the top is a pair that cannot be judged, and says nothing of where a stock belongs.
  const top = Math.max(theta, 1 - 1e-9);
  const ladder = Array.from({ length: LEVELS + 1 }, (_, level) => ({ theta: top - ((top - theta) * level) / LEVELS }));
  const graphs = (await buildMarketGraphs(universe, ladder, context)).map(({ graph }) => graph);
  const edges = new Map<number, Edge>();
  for (let stock = 0; stock < universe.tickers.length; stock++) {
    let found = 0;
    for (const other of byStrength(graphs, stock)) {
      const edge = [Math.min(stock, other), Math.max(stock, other)] as const;
      edges.set(edge[0] * universe.tickers.length + edge[1], edge);
      if (++found === edgesEach(universe.tickers.length)) break;
    }
  }
  return [...edges.values()];
}

/** Each level is read from the stock's own place onwards, so that the first tickers do not become hubs. */
function* byStrength(graphs: readonly Graph[], stock: number): Generator<number> {
  const { stride } = graphs[0];
  for (let level = 1; level < graphs.length; level++) {
    for (let step = 0; step < stride; step++) {
      const word = ((stock >>> 5) + step) % stride;
      const at = stock * stride + word;
      for (let bits = graphs[level].adjacency[at] & ~graphs[level - 1].adjacency[at]; bits !== 0; bits &= bits - 1) {
        yield 32 * word + 31 - Math.clz32(bits & -bits);
      }
    }
  }
}

const ROUNDS = 300;
/** Pairs that repel in one round. A large graph takes turns, so its cost grows with its order, not the square. */
const PUSHES = 150_000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Places vertices in a disc by forces (Fruchterman and Reingold, 1991): edges pull, all repel, the centre attracts. */
export function layOut(order: number, edges: readonly Edge[]): { x: Float64Array; y: Float64Array } {
  const spiral = (turn: (angle: number) => number): Float64Array =>
    Float64Array.from({ length: order }, (_, v) => Math.sqrt((v + 0.5) / order) * turn(v * GOLDEN_ANGLE));
  const [x, y] = [spiral(Math.cos), spiral(Math.sin)];
  const [forceX, forceY, stiffness] = [0, 0, 0].map(() => new Float64Array(order));
  const spring = (6 + Math.sqrt(order) / 5) / edgesEach(order);
  stiffness.fill(2);
  for (const edge of edges) for (const v of edge) stiffness[v] += spring;
  const rivals = Math.min(order - 1, Math.ceil(PUSHES / order));
  let shift = 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (let v = 0; v < order; v++) {
      forceX[v] = -x[v];
      forceY[v] = -y[v];
    }
    for (let rival = 0; rival < rivals; rival++) {
      shift = (shift % (order - 1)) + 1;
      for (let u = 0, v = shift; u < order; u++, v = v + 1 === order ? 0 : v + 1) {
        const dx = x[u] - x[v];
        const dy = y[u] - y[v];
        const push = 1 / (rivals * (dx * dx + dy * dy + 0.1 / order));
        forceX[u] += dx * push;
        forceY[u] += dy * push;
      }
    }
    for (const [u, v] of edges) {
      const dx = spring * (x[u] - x[v]);
      const dy = spring * (y[u] - y[v]);
      forceX[u] -= dx;
      forceY[u] -= dy;
      forceX[v] += dx;
      forceY[v] += dy;
    }
    const heat = 1 - round / ROUNDS;
    for (let v = 0; v < order; v++) {
      const step = Math.min(1 / stiffness[v], (0.3 * heat * heat) / Math.hypot(forceX[v], forceY[v]));
      x[v] += step * forceX[v];
      y[v] += step * forceY[v];
    }
  }
  return { x, y };
}
