import fc from "fast-check";
import { mean, sampleCorrelation } from "simple-statistics";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { withThreads } from "../../src/runner/threads.js";
import { backtestPortfolio } from "../../src/study/backtest/backtest.js";
import { walkForward } from "../../src/study/walk-forward/walk-forward.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";

const options = { lookback: "3m", every: "monthly", maxHoldings: 4, draws: 3, iterations: 2 };
const table = randomMarket({ stocks: 12, days: 220 });
const mapPrices = (source, change, dates = source.dates) =>
  tableOf(
    Object.fromEntries(
      Object.entries(seriesByTicker(source)).map(([ticker, prices]) => [ticker, change(prices, ticker)]),
    ),
    dates,
  );

it("changes no pick, weight or equity value up to a date when later prices are changed or cut", async () => {
  const cases = fc.record({
    seed: fc.nat(),
    day: fc.integer({ min: 75, max: 190 }),
    cut: fc.boolean(),
    allocation: fc.constantFrom("equal", "inverse-volatility", "hrp", "min-variance"),
    correlation: fc.constantFrom("pearson", "spearman", "residual"),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ seed, day, cut, ...method }) => {
      const random = new Random(seed);
      const gapped = randomMarket({ stocks: 14, days: 200, seed, gaps: 0.03 });
      const market = mapPrices(gapped, (prices, ticker) =>
        ticker < "S003" ? prices.fill(null, day - random.below(12), day + random.below(12)) : prices,
      );
      const scramble = (prices, ticker) =>
        prices.map((price, t) => (t <= day ? price : ticker < "S002" ? null : 50 + random.below(400)));
      const changed = cut
        ? mapPrices(market, (prices) => prices.slice(0, day + 1), market.dates.slice(0, day + 1))
        : mapPrices(market, scramble);
      // The accounts read from later prices whether a stock that has stopped is suspended or has ended, so the curves
      // may differ once one has stopped.
      const lastPriced = Object.values(seriesByTicker(market)).map((prices) =>
        prices.slice(0, day + 1).findLastIndex((price) => price > 0),
      );
      const settled = market.dates[Math.min(day, Math.min(...lastPriced) + 4)];
      const known = async (prices) => {
        const study = await walkForward(prices, { ...options, ...method, minCoverage: 0.8 });
        const past = ({ date }) => date <= market.dates[day];
        const picks = study.rebalances.filter(({ tradeDate }) => past({ date: tradeDate }));
        const first = { asOf: picks[0].date, holdings: market.tickers.map((ticker) => ({ ticker, weight: 1 / 14 })) };
        return {
          picks: picks.map(({ meanCorrelation: _, ...pick }) => pick),
          curves: [
            study,
            ...Object.values(study.baselines),
            backtestPortfolio(prices, first, { rebalance: "monthly" }),
          ].map(({ equity }) => equity.filter(({ date }) => date <= settled)),
        };
      };
      expect(await known(changed)).toEqual(await known(market));
    }),
    { numRuns: 20 },
  );
});

it("makes at each date the pick that pick makes, and holds it from the next close", async () => {
  const study = await walkForward(table, { ...options, costBps: 0 });
  const prices = seriesByTicker(table);
  expect(study.rebalances.slice(0, 2)).toMatchObject([
    { date: "2020-03-31", tradeDate: "2020-04-01" },
    { date: "2020-04-30", tradeDate: "2020-05-01" },
  ]);
  let growth = 1;
  for (const [index, { date, tradeDate, theta, tickers, meanCorrelation }] of study.rebalances.entries()) {
    const pick = await pickPortfolio(table, { ...options, to: date });
    expect([theta, tickers]).toEqual([pick.theta, pick.holdings.map(({ ticker }) => ticker).sort()]);
    const [from, to] = [tradeDate, study.rebalances[index + 1]?.tradeDate ?? study.window.to].map((day) =>
      table.dates.indexOf(day),
    );
    growth *= mean(tickers.map((ticker) => prices[ticker][to] / prices[ticker][from]));
    if (index > 0) continue;
    const held = tickers.map((ticker) =>
      prices[ticker].slice(from + 1, to + 1).map((price, t) => Math.log(price / prices[ticker][from + t])),
    );
    expect(meanCorrelation).toBeCloseTo(
      mean(held.flatMap((x, i) => held.slice(0, i).map((y) => sampleCorrelation(x, y)))),
      10,
    );
  }
  expect(study.metrics.totalReturn).toBeCloseTo(growth - 1, 10);
});

it("runs the baselines under the same rules", async () => {
  // With every stock allowed and none joined, the pick and all three baselines are one portfolio.
  const all = await walkForward(table, {
    ...options,
    maxHoldings: undefined,
    theta: 0.999,
    score: "equal",
    costBps: 50,
  });
  const holdings = table.tickers.map((ticker) => ({ ticker, weight: 1 / 12 }));
  const plain = backtestPortfolio(table, { asOf: "2020-03-31", holdings }, { rebalance: "monthly", costBps: 50 });
  for (const { metrics } of [all, ...Object.values(all.baselines)]) {
    expect(metrics.totalReturn).toBeCloseTo(plain.metrics.totalReturn, 12);
    expect(metrics.turnover).toBeCloseTo(plain.metrics.turnover, 10);
    expect(metrics.meanCorrelation).toBeCloseTo(all.metrics.meanCorrelation, 12);
  }
  const top = await walkForward(table, { ...options, theta: 0.999 });
  expect(top.baselines.topScore.equity).toEqual(top.equity);
  expect(new Set(top.baselines.random.draws.map(({ totalReturn }) => totalReturn)).size).toBe(3);
});

it("holds cash when there is nothing to pick, and says so", async () => {
  const study = await walkForward(randomMarket({ stocks: 5, days: 150, drift: -0.02 }), options);
  expect(new Set(study.equity.map(({ value }) => value))).toEqual(new Set([1]));
  expect(study.rebalances[0].tickers).toEqual([]);
  expect(study.metrics).toMatchObject({ sharpe: null, meanCorrelation: null });
  expect(study.warnings).toContainEqual(expect.stringMatching(/^On 2020-03-31 and 3 later dates: .*in cash/));
  expect((await walkForward(table, { ...options, minPrice: 1e9, allocation: "hrp" })).rebalances[0]).toMatchObject({
    theta: null,
    tickers: [],
  });
});

it("starts on the day that it is told to, and refuses a lookback that leaves no test", async () => {
  expect((await walkForward(table, { ...options, from: "2020-06-13" })).rebalances[0].date).toBe("2020-06-15");
  await expect(walkForward(table, { lookback: "1y" })).rejects.toThrow(/Shorten `lookback`/);
});

it("gives one result on any number of threads", async () => {
  expect(await withThreads(3, {}, (context) => walkForward(table, options, context))).toEqual(
    await walkForward(table, options),
  );
});
