import fc from "fast-check";
import { sum } from "simple-statistics";
import { expect, it } from "vitest";
import { createReturns, returnsOf } from "../../src/market/returns.js";
import { selectUniverse } from "../../src/market/universe.js";
import { allocate, capWeights } from "../../src/portfolio/allocation/allocate.js";
import { shrunkCovariance } from "../../src/portfolio/allocation/covariance.js";
import { clusterOrder } from "../../src/portfolio/allocation/hrp.js";
import { randomMarket } from "../support/markets.js";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

it("weighs two uncorrelated stocks by their volatility, or by their variance", async () => {
  const returns = createReturns(2, 4);
  returns.values.set([0.01, -0.01, 0.01, -0.01, 0.02, 0.02, -0.02, -0.02].map(Math.log1p));
  expect(await allocate(returns, [0, 1], { allocation: "inverse-volatility" })).toEqual(closeTo([2 / 3, 1 / 3]));
  expect(await allocate(returns, [0, 1], { allocation: "hrp" })).toEqual(closeTo([0.8, 0.2]));
});

it("hands on what is over the cap until nothing is", () => {
  expect(capWeights([60, 25, 10, 5], 0.35)).toEqual(closeTo([0.35, 0.35, 0.2, 0.1]));
});

it("puts stocks that move together side by side", () => {
  const matrix = Float64Array.of(1, 0.1, 0.9, 0.2, 0.1, 1, 0.1, 0.8, 0.9, 0.1, 1, 0.1, 0.2, 0.8, 0.1, 1);
  expect(clusterOrder(matrix, 4)).toEqual([0, 2, 1, 3]);
});

it("finds weights that no transfer between two stocks makes less risky, over gaps and under a cap", async () => {
  const shapes = fc.record({
    stocks: fc.integer({ min: 5, max: 40 }),
    days: fc.integer({ min: 20, max: 90 }),
    seed: fc.nat(),
    gaps: fc.constantFrom(0, 0.1),
  });
  await fc.assert(
    fc.asyncProperty(shapes, fc.constantFrom(1, 0.25), async (shape, maxWeight) => {
      const { returns } = selectUniverse(randomMarket(shape), { minCoverage: 0 });
      const stocks = Array.from({ length: returns.stocks }, (_, stock) => stock);
      const weights = await allocate(returns, stocks, { allocation: "min-variance", maxWeight });
      const covariance = shrunkCovariance(stocks.map((stock) => returnsOf(returns, stock).map(Math.expm1)));
      const slopes = covariance.map((row) => sum(row.map((value, other) => value * weights[other])));
      expect(sum(weights)).toBeCloseTo(1, 12);
      expect(Math.max(...weights)).toBeLessThanOrEqual(maxWeight);
      const steepestHeld = Math.max(...slopes.filter((_, stock) => weights[stock] > 1e-7));
      const flattestOpen = Math.min(...slopes.filter((_, stock) => weights[stock] < maxWeight - 1e-7));
      expect(steepestHeld).toBeLessThan(flattestOpen + 1e-5);
    }),
    { numRuns: 40 },
  );
});
