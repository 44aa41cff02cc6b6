import fc from "fast-check";
import { sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { openStore, readMembers, readPrices, resumeStudy, runStudy, walkForward } from "../../src/index.js";
import { returnsOf } from "../../src/market/returns.js";
import { selectUniverse } from "../../src/market/universe.js";
import { shrunkCovariance } from "../../src/portfolio/allocation/covariance.js";
import { longOnlyOptimum } from "../../src/study/peers/active-set.js";
import { ledoitWolf } from "../../src/study/peers/ledoit-wolf.js";
import { pickPeers } from "../../src/study/peers/pick-peers.js";
import { randomMarket, seriesByTicker, tableOf, unstamped, withTradedValue } from "../support/markets.js";
import { describeWithReference, referencePath, referenceRows } from "../support/reference.js";

const WALK = { lookback: "3m", every: "monthly", maxHoldings: 5, draws: 1, iterations: 1, peers: true };
const peersOf = (prices, count) =>
  pickPeers({
    prices,
    date: prices.dates.at(-1),
    settings: { lookback: "1y" },
    stocks: [...prices.tickers.keys()],
    count,
  });

function returnsIn(market) {
  const { returns, tickers } = selectUniverse(randomMarket(market), { minCoverage: 0.5 });
  return tickers.map((_, stock) => returnsOf(returns, stock));
}

describe("the rivals' picks", () => {
  it("agree with scikit-learn and SciPy, among more stocks than days", () => {
    const { sin, exp } = Math;
    const stock = (i) => {
      const move = (t) =>
        0.01 * (0.4 + 0.15 * (i % 7)) * sin(1.3 * t * t) + 0.002 * (1 + (i % 9)) * sin(t * t * (0.37 + 0.11 * i) + i);
      return Array.from({ length: 41 }, (_, day) => exp(sum(Array.from({ length: day }, (_, t) => move(t + 1)))));
    };
    const prices = tableOf(Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`S${100 + i}`, stock(i)])));
    const near = (weights) => weights.map((weight) => expect.closeTo(weight, 9));
    expect(peersOf(prices, 6)).toMatchObject({
      minVariance: {
        stocks: [49, 0, 56, 29, 21, 28],
        weights: near([0.1974114567, 0.2298168828, 0.1701117937, 0.1563074971, 0.1142099778, 0.1321423919]),
      },
      maxDiversification: {
        stocks: [49, 35, 21, 42, 29, 50],
        weights: near([0.1877637207, 0.1573697363, 0.1824158536, 0.1363140872, 0.1751052744, 0.1610313277]),
      },
    });
  });

  it.each([8, 60])("rest on the covariance that allocation uses, for %i stocks", (stocks) => {
    const series = returnsIn({ stocks, days: 30 });
    const [{ column }, whole] = [ledoitWolf(series), shrunkCovariance(series)];
    const scale = whole[0][0] / column(0)[0];
    for (const [i, row] of whole.entries()) {
      expect(Array.from(column(i), (value) => scale * value)).toEqual(row.map((value) => expect.closeTo(value, 10)));
    }
  });

  it("meet the conditions of an optimum, with gaps and twins too", () => {
    const markets = fc.record({
      seed: fc.nat(),
      stocks: fc.integer({ min: 2, max: 70 }),
      gaps: fc.constantFrom(0, 0.05),
    });
    const holds = (market) => {
      const series = returnsIn({ ...market, days: 40 });
      series.push(series[0]);
      const covariance = ledoitWolf(series);
      const gains = series.map((_, stock) => 1 + (stock % 3));
      const { weights } = longOnlyOptimum(covariance, gains);
      for (const [stock, weight] of weights.entries()) {
        const slope =
          sum(Array.from(covariance.column(stock), (value, other) => value * weights[other])) - gains[stock];
        expect(weight).toBeGreaterThanOrEqual(0);
        expect(weight > 0 ? Math.abs(slope) : -slope).toBeLessThan(1e-8);
      }
    };
    fc.assert(fc.property(markets, holds), { numRuns: 25 });
  });

  it("invest all the money under the cap, even where one stock is far the calmest", () => {
    const [market] = Object.values(seriesByTicker(randomMarket({ stocks: 1 })));
    const own = Object.entries(seriesByTicker(randomMarket({ stocks: 12, seed: 2 })));
    const geared = own.map(([ticker, prices], i) => [
      ticker,
      prices.map((price, t) => price ** 0.05 * market[t] ** (1 + i)),
    ]);
    for (const count of [1, 2, 3, 9, 12]) {
      for (const { stocks, weights } of Object.values(peersOf(tableOf(Object.fromEntries(geared)), count))) {
        expect(stocks.length).toBeLessThanOrEqual(count);
        expect(sum(weights)).toBeCloseTo(1, 12);
        expect(Math.max(...weights)).toBeLessThanOrEqual(2 / count + 1e-12);
      }
    }
  });
});

describe("a walk-forward with peers", () => {
  const table = randomMarket({ stocks: 14, days: 180, gaps: 0.005 });

  it("changes nothing else, and never looks ahead", async () => {
    const [study, plain] = [await walkForward(table, WALK), await walkForward(table, { ...WALK, peers: undefined })];
    expect(Object.keys(plain.baselines)).toEqual(["equalWeight", "topScore", "random"]);
    expect(study).toMatchObject({ equity: plain.equity, baselines: plain.baselines });
    const { baselines } = await walkForward(table, { ...WALK, to: table.dates[140] });
    for (const key of ["minVariance", "maxDiversification"]) {
      expect(study.baselines[key].equity.slice(0, baselines[key].equity.length)).toEqual(baselines[key].equity);
    }
  });

  it("goes on after an interruption among the rivals' steps", async () => {
    const store = openStore(":memory:");
    store.importPrices(table);
    const request = { kind: "walk-forward", options: WALK, threads: 1 };
    const stop = new AbortController();
    const onProgress = ({ stage, done }) => stage.includes("rivals") && done >= 2 && stop.abort();
    await expect(runStudy(store, request, { signal: stop.signal, onProgress })).rejects.toThrow(/Interrupted/);
    const resumed = await resumeStudy(store, 1);
    expect(store.list()).toMatchObject([{ finished: true }]);
    expect(unstamped(resumed)).toEqual(unstamped(await runStudy(store, request)));
  });

  it("refuses too many stocks before any pick, with the option that narrows them", async () => {
    const large = withTradedValue(randomMarket({ stocks: 2001, days: 70 }), (stock) => stock + 1);
    const stages = [];
    const context = { onProgress: ({ stage }) => stages.push(stage) };
    const options = { ...WALK, lookback: "1m", threads: 1 };
    await expect(walkForward(large, options, context)).rejects.toThrow(/up to 2,000 .* are 2,001.*mostTraded/s);
    expect(stages).toEqual([]);
    expect((await walkForward(large, { ...options, mostTraded: 20 })).baselines.minVariance).toBeDefined();
  });
});

describeWithReference("the rivals on real markets", () => {
  it.each([
    ["sp500-members-2008-2024", undefined],
    ["japan-2013-2024", 500],
    ["us-all-2014-2024", 1000],
  ])("have the volatility and correlation that numpy found on %s", { timeout: 300_000 }, async (market, mostTraded) => {
    const path = (name) => referencePath("markets", name);
    const { table } = await readPrices(
      path(`${market}.csv.gz`),
      mostTraded && { volume: path(`${market}-volume.csv.gz`) },
    );
    const universe = mostTraded ? { mostTraded } : { members: (await readMembers(path("sp500-members.csv"))).members };
    const rule = { maxHoldings: 20, skipPinned: true, iterations: 1, draws: 1, peers: true };
    const { baselines } = await walkForward(table, { ...rule, ...universe });
    const rows = referenceRows("expected/rules.tsv").filter((row) => row.market === market);
    for (const [name, { metrics }] of [
      ["minimum variance", baselines.minVariance],
      ["maximum diversification", baselines.maxDiversification],
    ]) {
      const { volatility, correlation } = rows.find((row) => row.rule === name);
      expect(Math.abs(metrics.volatility - volatility)).toBeLessThan(0.005);
      expect(Math.abs(metrics.meanCorrelation - correlation)).toBeLessThan(0.005);
    }
  });
});
