import fc from "fast-check";
import { sampleCorrelation } from "simple-statistics";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { hasEdge } from "../../src/graph/graph.js";
import { buildMarketGraph, buildMarketGraphs } from "../../src/market/graph.js";
import { Kernel } from "../../src/market/kernel/kernel.js";
import { pearsonMatrix } from "../../src/market/kernel/matrix.js";
import { BLOCK, pack } from "../../src/market/kernel/pack.js";
import { leastCommonReturns, meanCorrelation, pearson } from "../../src/market/pearson.js";
import { createReturns, returnsOf } from "../../src/market/returns.js";
import { withThreads } from "../../src/runner/threads.js";

/** A share `gapped` of the stocks has gaps, some of them long. Some have an outlier, and some are twins. */
function randomReturns({ stocks, days, seed, gapped }) {
  const random = new Random(seed);
  const market = Array.from({ length: days }, () => random.normal());
  const returns = createReturns(stocks, days);
  for (let stock = 0; stock < stocks; stock++) {
    const series = returnsOf(returns, stock);
    const beta = 2 * random.next() - 0.5;
    series.set(market.map((common) => 0.01 * (beta * common + random.normal())));
    if (random.next() < 0.1) series[random.below(days)] = 50;
    if (stock > 0 && random.next() < 0.03) series.set(returnsOf(returns, stock - 1));
    if (random.next() >= gapped) continue;
    const missing = random.next() ** 3;
    for (let t = 0; t < days; t++) if (random.next() < missing) series[t] = Number.NaN;
  }
  return returns;
}

const shapes = fc.record({
  stocks: fc.integer({ min: 1, max: 210 }),
  days: fc.integer({ min: 3, max: 140 }),
  seed: fc.nat(),
  gapped: fc.constantFrom(0, 0.1, 1),
});
const universeOf = (returns) => ({ comovement: returns, scores: new Float64Array(returns.stocks), notices: [] });

function* pairsOf(size) {
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) yield [i, j];
}

it("agrees with simple-statistics over the returns that both stocks have", () => {
  const returns = randomReturns({ stocks: 40, days: 90, seed: 3, gapped: 0.5 });
  for (const [i, j] of pairsOf(40)) {
    const [x, y] = [returnsOf(returns, i), returnsOf(returns, j)];
    const common = [...x.keys()].filter((t) => !Number.isNaN(x[t] + y[t]));
    if (common.length < leastCommonReturns(90)) expect(pearson(x, y)).toBeNaN();
    else
      expect(pearson(x, y)).toBeCloseTo(
        sampleCorrelation(
          common.map((t) => x[t]),
          common.map((t) => y[t]),
        ),
        12,
      );
  }
});

it("computes the plain version's matrix, whatever the gaps and outliers", async () => {
  await fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const returns = randomReturns(shape);
      const matrix = await pearsonMatrix(returns);
      const wrong = [...pairsOf(shape.stocks)].filter(([i, j]) => {
        const [found, mirrored] = [matrix[i * shape.stocks + j], matrix[j * shape.stocks + i]];
        const expected = pearson(returnsOf(returns, i), returnsOf(returns, j));
        return !Object.is(found, mirrored) || !(Object.is(found, expected) || Math.abs(found - expected) < 1e-11);
      });
      expect(wrong).toEqual([]);
      expect(matrix[0]).toBe(1);
    }),
    { numRuns: 25 },
  );
});

it("keeps every screened value within its error bound", () => {
  const packed = pack(randomReturns({ stocks: 192, days: 301, seed: 5, gapped: 0 }), 1, true);
  const kernel = new Kernel({ packed, thread: 0, next: new Int32Array(1), rows: 3 });
  let worst = 0;
  kernel.forEachTile((row, column) => {
    for (const [pair, value] of kernel.tile.entries()) {
      worst = Math.max(worst, Math.abs(value - kernel.exact(row + Math.floor(pair / BLOCK), column + (pair % BLOCK))));
    }
  });
  expect(worst).toBeGreaterThan(0);
  expect(worst).toBeLessThan(packed.screenError);
  expect(packed.screenError).toBeLessThan(1e-3);
});

it("joins exactly the pairs whose f64 correlation is above θ, also when θ is one of them", async () => {
  await fc.assert(
    fc.asyncProperty(shapes, fc.double({ min: 0.01, max: 0.99, noNaN: true }), async (shape, density) => {
      const { stocks } = shape;
      const returns = randomReturns(shape);
      const matrix = await pearsonMatrix(returns);
      const pairs = [...pairsOf(stocks)];
      const judged = pairs.map(([i, j]) => matrix[i * stocks + j]).filter((value) => !Number.isNaN(value));
      const own = judged.find((value) => Math.abs(value) < 0.9) ?? 0;
      const thresholds = [{ theta: 0.2 }, { theta: own }, { theta: own - 1e-15 }, { density }];
      const markets = await buildMarketGraphs(universeOf(returns), thresholds);
      for (const { graph, theta, edges } of markets) {
        const joined = ([i, j]) => !(matrix[i * stocks + j] <= theta);
        expect(
          pairs.filter(([i, j]) => hasEdge(graph, i, j) !== joined([i, j]) || hasEdge(graph, j, i) !== joined([i, j])),
        ).toEqual([]);
        expect(edges).toBe(pairs.filter(joined).length);
      }

      const { edges, theta, unjudged, ...summary } = markets[3];
      const wanted = Math.max(unjudged, Math.round(density * pairs.length));
      const tied = judged.filter((value) => Math.abs(value - theta) < 2e-9).length;
      expect(Math.abs(edges - wanted)).toBeLessThanOrEqual(tied);
      expect(Math.abs(theta)).toBeLessThan(1);
      expect(unjudged).toBe(pairs.length - judged.length);
      if (judged.length === 0) return;
      const mean = judged.reduce((a, b) => a + b) / judged.length;
      expect(summary.maxCorrelation).toBe(judged.reduce((a, b) => Math.max(a, b)));
      expect(summary.meanCorrelation).toBeCloseTo(mean, 11);
      expect(meanCorrelation(returns)).toBeCloseTo(mean, 11);
    }),
    { numRuns: 30 },
  );
});

it("gives the same graph and matrix on three threads as on one", async () => {
  const returns = randomReturns({ stocks: 2100, days: 1000, seed: 9, gapped: 0.2 });
  const compute = async (context) => {
    const { graph, universe: _, ...figures } = await buildMarketGraph(universeOf(returns), { density: 0.3 }, context);
    return {
      figures,
      bytes: [graph.adjacency, await pearsonMatrix(returns, context)].map(({ buffer }) => Buffer.from(buffer)),
    };
  };
  const [alone, threaded] = [await compute({}), await withThreads(3, {}, compute)];
  expect(threaded.figures).toEqual(alone.figures);
  expect(threaded.bytes.map((bytes, index) => bytes.equals(alone.bytes[index]))).toEqual([true, true]);
});
