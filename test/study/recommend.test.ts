import { describe, expect, it } from "vitest";
import { formatSweep } from "../../src/cli/views/sweep.js";
import { Random } from "../../src/core/random.js";
import * as coplex from "../../src/index.js";
import { bestRegion } from "../../src/study/sweep/region.js";
import { randomMarket } from "../support/markets.js";

describe("the best region", () => {
  it("is a plateau, not a lone peak, and its middle is chosen", () => {
    const map = [
      [9, 0, 0],
      [0, 0, 0],
      [0, 5, 0],
      [6, 5, 7],
      [0, 5, 0],
      [0, 0, 0],
    ];
    expect(bestRegion([map.flat()], 3)).toEqual({ region: [7, 9, 10, 11, 13], cell: 10 });
  });

  it("lies between the ends where two measures pull apart", () => {
    const rising = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    expect(bestRegion([rising, rising.toReversed()], 1)).toEqual({ region: [3, 4, 5], cell: 4 });
  });

  it("does not run on from the end of one row to the next, and ranks an undefined figure last", () => {
    expect(bestRegion([[null, -1, 3, 2, -1, null]], 3)).toEqual({ region: [2], cell: 2 });
  });
});

describe("the Sharpe ratio deflated against a baseline", () => {
  const { sin } = Math;
  const series = (length, value) => Array.from({ length }, (_, t) => value(t + 1));

  it("agrees with SciPy", () => {
    const market = series(300, (t) => 0.001 + 0.01 * sin(1.3 * t * t));
    const trials = [1, 2, 3].map((i) =>
      series(300, (t) => market[t - 1] + 0.0002 * i + 0.004 * sin((0.5 + 0.1 * i) * t * t) ** 3),
    );
    expect(coplex.assessOverfitting(trials, market).deflatedAgainstBaseline).toBeCloseTo(0.9973940626734649, 6);
    expect(coplex.assessOverfitting([market], market).deflatedAgainstBaseline).toBeNull();
  });

  it("is not passed by riding a rising market", () => {
    const random = new Random(2);
    const market = series(2000, () => 0.0015 + 0.01 * random.normal());
    const trials = series(10, () => market.map((move) => move + 0.004 * random.normal()));
    const found = coplex.assessOverfitting(trials, market);
    expect(found.deflatedSharpe).toBeGreaterThan(0.99);
    expect(found.deflatedAgainstBaseline).toBeLessThan(0.5);
    expect(found.verdicts[0]).toMatch(/^Against equal weights.*cannot be said to beat/);
  });
});

describe("a sweep", () => {
  const table = randomMarket({ stocks: 16, days: 220 });
  const rule = { lookback: "3m", every: "monthly", maxHoldings: 5, iterations: 2, threads: 1 };

  it("recommends a cell with the figures, baseline and intervals of its own walk-forward, and its command", async () => {
    const store = coplex.openStore(":memory:");
    store.importPrices(table);
    const sweep = await coplex.runSweep(store, { ...rule, walkForward: true, density: [0.3, 0.5, 0.7], k: [1, 2] });
    const { cell, region, options, differences, reason } = sweep.recommendation;
    const walk = await coplex.walkForward(table, { ...rule, ...options, draws: 1 });
    expect(region).toContain(cell);
    expect(sweep.cells[cell].outOfSample).toEqual(walk.metrics);
    expect(sweep.walkForward.baseline.metrics).toEqual(walk.baselines.equalWeight.metrics);
    expect(differences).toEqual(walk.differences.equalWeight);
    expect(formatSweep(sweep)).toContain(`coplex pick --from-study 1 --density ${options.density} -k ${options.k}`);
    expect(reason).toContain("out of sample");
    const picked = await coplex.runPick(store, { fromStudy: 1, ...options, threads: 1 });
    expect(picked.holdings.map(({ ticker }) => ticker)).toEqual(sweep.cells[cell].tickers);
  });

  it("passes over cells whose θ was raised, which are copies of one another", async () => {
    const options = { holdings: 6, density: [0.1, 0.2, 0.7, 0.8, 0.9, 0.95], k: 1, threads: 1 };
    const { cells, recommendation } = await coplex.sweepParameters(table, options);
    expect(cells.filter(({ raisedTheta }) => raisedTheta !== undefined).length).toBeGreaterThan(2);
    expect(recommendation.region.map((cell) => cells[cell].raisedTheta)).not.toContainEqual(expect.any(Number));
    const strict = await coplex.sweepParameters(table, { ...options, density: [0.9, 0.95] });
    expect(strict.recommendation.reason).toContain("try a looser grid");
  });

  it("recommends from its window alone when it is not tested, even if an earlier release stored it", async () => {
    const store = coplex.openStore(":memory:");
    const { dataset } = store.importPrices(table);
    const { recommendation, ...earlier } = await coplex.sweepParameters(table, { theta: [0.2, 0.3, 0.4], threads: 1 });
    expect(recommendation.outOfSample).toBe(false);
    expect(store.save(earlier, dataset).recommendation).toMatchObject(recommendation);
    expect((await coplex.sweepParameters(table, { theta: 0.3, k: 1, threads: 1 })).recommendation).toBeNull();
  });
});
