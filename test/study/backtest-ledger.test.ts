import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { backtestPortfolio, walkForward } from "../../src/index.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";
import { keepLedger } from "./ledger.js";

const DAYS = 220;

/** Some stocks list late, some are suspended for up to three months and reopen far away, and some end. */
function troubledMarket(seed, gaps) {
  const random = new Random(seed);
  const series = seriesByTicker(randomMarket({ stocks: 12, days: DAYS, seed, gaps }));
  for (const prices of Object.values(series).slice(0, 8)) {
    for (let left = random.below(3); left > 0; left--) {
      const start = 40 + random.below(DAYS - 40);
      const end = start + 1 + random.below(random.next() < 0.5 ? 8 : 70);
      const jump = Math.exp(random.normal());
      for (let day = start; day < DAYS; day++) prices[day] = day < end ? Number.NaN : prices[day] * jump;
    }
    if (random.next() < 0.25) prices.fill(Number.NaN, 60 + random.below(DAYS - 60));
    if (random.next() < 0.1) prices.fill(Number.NaN, 0, random.below(80));
  }
  return tableOf(series);
}

const conditions = fc.record({
  seed: fc.nat(),
  gaps: fc.constantFrom(0, 0.03, 0.15),
  costBps: fc.constantFrom(0, 10, 300, 5000),
  maxWeight: fc.constantFrom(undefined, 0.25, 0.4),
  lastDay: fc.constantFrom(DAYS - 1, 180),
});

function expectSameBooks(result, table, plans, { costBps, maxWeight }, seen) {
  const dates = result.equity.map(({ date }) => date);
  const terms = { series: seriesByTicker(table), allDates: table.dates, dates, plans, rate: costBps / 1e4, maxWeight };
  const books = keepLedger(terms, seen);
  const equity = [1, ...result.equity.map(({ value }) => value)];
  const daysWhere = (wrong) => books.filter(wrong).map(({ date }) => date);
  const differ = (a, b) => !(Math.abs(a - b) < 1e-10);
  expect(daysWhere((book, day) => differ(equity[day + 1], book.equity))).toEqual([]);
  // Money comes and goes only by the moves of the shares that were held overnight, and by costs.
  expect(daysWhere(({ moves, paid }, day) => differ(equity[day + 1] - equity[day], moves - paid))).toEqual([]);
  expect(daysWhere(({ cash, values }) => Math.min(cash, ...Object.values(values)) < -1e-12)).toEqual([]);

  const { costs, gains } = books.at(-1);
  const reported = (ticker) => result.contributions.find((each) => each.ticker === ticker)?.contribution ?? 0;
  expect(result.costs).toBeCloseTo(costs, 10);
  expect(table.tickers.filter((ticker) => differ(reported(ticker), gains[ticker]))).toEqual([]);
  return books;
}

const TROUBLES = ["a gap on a trade day", "an end", "an order lapses", "at the limit"];

it("keeps a backtest's books as a plain ledger of shares and cash does", () => {
  const seen = {};
  const rules = fc.record({
    rebalance: fc.constantFrom("monthly", "monthly", "quarterly", "none"),
    size: fc.integer({ min: 1, max: 10 }),
    invested: fc.constantFrom(1, 1, 0.8),
  });
  fc.assert(
    fc.property(conditions, rules, (given, { rebalance, size, invested }) => {
      const { seed, gaps, costBps, maxWeight, lastDay } = given;
      const table = troubledMarket(seed, gaps);
      const holdings = table.tickers.slice(0, size).map((ticker, rank) => ({
        ticker,
        weight: Math.min((invested * 2 * (rank + 1)) / (size * (size + 1)), maxWeight ?? 1),
      }));
      const backtest = backtestPortfolio(
        table,
        { asOf: table.dates[seed % 60], holdings, options: { maxWeight } },
        { rebalance, costBps, to: table.dates[lastDay] },
      );
      const weights = Object.fromEntries(holdings.map(({ ticker, weight }) => [ticker, weight]));
      const plans = Object.fromEntries(backtest.trades.map(({ date }) => [date, weights]));
      const books = expectSameBooks(backtest, table, plans, given, seen);

      expect(backtest.weightsOverTime).toHaveLength(41);
      const errors = backtest.weightsOverTime.flatMap(({ date, tickers, weights }) => {
        const { values, equity } = books.find((book) => book.date === date);
        return table.tickers.map((ticker) =>
          Math.abs((weights[tickers.indexOf(ticker)] ?? 0) - values[ticker] / equity),
        );
      });
      expect(Math.max(...errors)).toBeLessThan(1e-9);
    }),
    { numRuns: 120 },
  );
  for (const trouble of [...TROUBLES, "frozen and wanted"]) expect(seen[trouble], trouble).toBeGreaterThan(10);
});

it("keeps a walk-forward's books likewise", async () => {
  const seen = {};
  const rules = fc.record({
    maxHoldings: fc.integer({ min: 2, max: 9 }),
    allocation: fc.constantFrom("equal", "inverse-volatility"),
  });
  await fc.assert(
    fc.asyncProperty(conditions, rules, async (given, rule) => {
      const { seed, gaps, lastDay, ...trading } = given;
      const table = troubledMarket(seed, gaps);
      const study = await walkForward(table, {
        ...{ lookback: "2m", every: "monthly", theta: 0.8, minCoverage: 0.5, screens: false, iterations: 1, draws: 1 },
        ...{ ...rule, ...trading, to: table.dates[lastDay], threads: 1 },
      });
      const plans = Object.fromEntries(
        study.rebalances.map(({ tradeDate, tickers, weights }) => [
          tradeDate,
          Object.fromEntries(tickers.map((ticker, index) => [ticker, weights[index]])),
        ]),
      );
      expectSameBooks(study, table, plans, given, seen);
    }),
    { numRuns: 60 },
  );
  for (const trouble of [...TROUBLES, "frozen and unwanted"]) expect(seen[trouble], trouble).toBeGreaterThan(0);
});
