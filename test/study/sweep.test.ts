import fc from "fast-check";
import { expect, it } from "vitest";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { portfolioFromCell } from "../../src/study/sweep/from-cell.js";
import { sweepParameters } from "../../src/study/sweep/sweep.js";
import { walkForward } from "../../src/study/walk-forward/walk-forward.js";
import { randomMarket, sectorsOf } from "../support/markets.js";

const table = randomMarket({ stocks: 16, days: 200 });

it("never falls as θ or k rises, nor below a pick, even under a search too weak to find the optimum", async () => {
  let repaired = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(undefined, 12), async (seed, maxHoldings) => {
      const market = randomMarket({ stocks: 70, days: 60, seed });
      const search = {
        algorithm: "grasp",
        iterations: 1,
        seed,
        maxHoldings,
        sectors: sectorsOf(market),
        maxPerSector: 6,
      };
      const { cells } = await sweepParameters(market, { ...search, theta: [0.3, 0.28, 0.29, 0.31], k: [2, 1, 3] });
      for (const { theta, k, objective, upperBound } of cells) {
        const stricter = cells.filter((other) => other.theta <= theta && other.k <= k);
        const pick = await pickPortfolio(market, { ...search, theta, k });
        expect(objective).toBe(Math.max(...stricter.map((other) => other.objective)));
        expect(objective).toBeGreaterThanOrEqual(pick.objective);
        expect(upperBound).toBeGreaterThanOrEqual(objective);
        if (objective > pick.objective) repaired++;
      }
    }),
    { numRuns: 6 },
  );
  expect(repaired).toBeGreaterThan(0);
});

it("describes each cell as a pick would, and stores one as that portfolio", async () => {
  const options = { allocation: "inverse-volatility", lookback: "6m" };
  const sweep = await sweepParameters(table, { ...options, density: [0.3, 0.6], k: [1, 2] });
  expect(sweep.cells.map(({ targetDensity, k }) => [targetDensity, k])).toEqual([
    [0.6, 1],
    [0.6, 2],
    [0.3, 1],
    [0.3, 2],
  ]);
  const cell = sweep.cells[3];
  const pick = await pickPortfolio(table, { ...options, density: 0.3, k: 2 });
  const { theta, objective, meanCorrelation, maxCorrelation, volatility } = pick;
  expect(cell).toMatchObject({
    theta,
    objective,
    meanCorrelation,
    maxCorrelation,
    volatility,
    size: pick.holdings.length,
  });
  for (const choice of [{ density: 0.3 }, { theta }, { theta: Number(theta.toFixed(3)) }]) {
    expect((await portfolioFromCell(table, sweep, { ...choice, k: 2 })).holdings).toEqual(pick.holdings);
  }
  await expect(portfolioFromCell(table, sweep, { theta: 0.9, k: 2 })).rejects.toThrow(/No cell/);
  await expect(portfolioFromCell(table, sweep, { k: 2 })).rejects.toThrow(/More than one cell/);
  await expect(portfolioFromCell(randomMarket({ stocks: 16, seed: 2 }), sweep, { theta, k: 2 })).rejects.toThrow(
    /prices have changed/,
  );

  const shared = ({ tickers }) =>
    tickers.filter((ticker) => cell.tickers.includes(ticker)).length / new Set([...tickers, ...cell.tickers]).size;
  expect(cell.overlap).toBeCloseTo((shared(sweep.cells[1]) + shared(sweep.cells[2])) / 2, 12);
  for (const { ticker, share } of sweep.frequency)
    expect(share).toBe(sweep.cells.filter(({ tickers }) => tickers.includes(ticker)).length / 4);
});

it("tests each cell out of sample as its own walk-forward would", async () => {
  const options = { lookback: "3m", every: "monthly", from: "2020-05-01", costBps: 25, benchmark: "S000" };
  const { cells, walkForward: tested } = await sweepParameters(table, {
    ...options,
    theta: [0.2, 0.4],
    k: [1, 2],
    walkForward: true,
  });
  for (const { theta, k, outOfSample } of cells) {
    expect(outOfSample).toEqual((await walkForward(table, { ...options, theta, k, draws: 1 })).metrics);
  }
  const sharpes = cells.map(({ outOfSample }) => outOfSample.sharpe);
  expect(sharpes[tested.overfitting.best]).toBe(Math.max(...sharpes));
  expect(tested.overfitting.verdicts).toHaveLength(2);
});

it.each([
  [{ theta: [0.2, 1] }, /`theta` cannot be 1/],
  [{ k: [0] }, /`k` cannot be 0/],
  [{ theta: [0.2], density: [0.5] }, /Give one of them/],
  [{ theta: [] }, /0 cells/],
  [{ costBps: 5 }, /Add `walkForward`/],
  [{ theta: [-0.5, 0.9], include: ["S000", "S004"] }, /move together/],
])("refuses %j", async (options, message) => {
  await expect(sweepParameters(table, options)).rejects.toThrow(message);
});
