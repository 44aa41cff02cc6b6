import { mean, sampleStandardDeviation, sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { backtestPortfolio } from "../../src/study/backtest/backtest.js";
import { randomMarket, seriesByTicker, tableOf, weekdays } from "../support/markets.js";

const holding = (weights) => Object.entries(weights).map(([ticker, weight]) => ({ ticker, weight }));
/** Known on the table's first day, and without costs unless the options say so. */
const run = (table, weights, options) =>
  backtestPortfolio(table, { asOf: table.dates[0], holdings: holding(weights) }, { costBps: 0, ...options });
const values = ({ equity }) => equity.map(({ value }) => value);
const closeTo = (list) => list.map((value) => expect.closeTo(value, 12));
const halves = { A: 0.5, B: 0.5 };
/** The fourth date opens February. */
const overMonthEnd = (count) => weekdays(count, "2020-01-29");

describe("trading", () => {
  it("buys at the close after the signal, not at the close that made it", () => {
    const table = tableOf({ A: [10, 15, 15, 18] });
    expect(run(table, { A: 1 }).equity).toEqual(
      closeTo([1, 1, 1.2]).map((value, day) => ({ date: table.dates[day + 1], value })),
    );
  });

  it("lets holdings drift, or trades back on each period's first day", () => {
    const table = tableOf({ A: [9, 10, 12, 15, 15], B: [9, 10, 10, 10, 12] }, overMonthEnd(5));
    expect(values(run(table, halves))).toEqual(closeTo([1, 1.1, 1.25, 1.35]));
    expect(values(run(table, halves, { rebalance: "monthly" }))).toEqual(closeTo([1, 1.1, 1.25, 1.375]));
    expect(values(run(table, halves, { rebalance: "quarterly" }))).toEqual(closeTo([1, 1.1, 1.25, 1.35]));
  });

  it("charges for the first purchase, and for what a rebalance trades against the drifted holdings", () => {
    const table = tableOf({ A: [9, 10, 12, 15, 15], B: [9, 10, 10, 10, 12] }, overMonthEnd(5));
    const backtest = run(table, halves, { rebalance: "monthly", costBps: 100 });
    // 1 buys 1/1.01 of stock. That grows to 0.75 + 0.5 of itself, and 0.25 is traded to even them out.
    const bought = 1 / 1.01;
    const rebalanced = bought * (1.25 - 0.0025);
    expect(values(backtest)).toEqual(closeTo([bought, 1.1 * bought, rebalanced, 1.1 * rebalanced]));
    expect(backtest.costs).toBeCloseTo(bought * 0.0125, 12);
    expect(backtest.metrics.turnover).toBeCloseTo(0.25 / 1.25 / 2 / (3 / 252), 9);
    expect(sum(backtest.contributions.map(({ contribution }) => contribution)) - backtest.costs).toBeCloseTo(
      backtest.metrics.totalReturn,
      12,
    );
  });

  it("values a gap at the last price, never at zero", () => {
    const backtest = run(tableOf({ A: [9, 10, null, 0, 12], B: [9, 10, 10, 10, 10] }), halves);
    expect(values(backtest)).toEqual(closeTo([1, 1, 1, 1.1]));
    expect(backtest.delisted).toEqual([]);
  });

  it("waits for a price before buying, so a gap on the first day gives no head start", () => {
    expect(values(run(tableOf({ A: [10, null, 15, 18], B: [9, 10, 10, 10] }), halves))).toEqual(closeTo([1, 1, 1.1]));
  });

  it("turns a delisted holding into cash at its last price, says so, and reinvests it at the next rebalance", () => {
    const dates = weekdays(11, "2020-01-21");
    const table = tableOf({ A: [9, 10, 8, ...new Array(8).fill(null)], B: [...new Array(10).fill(10), 12] }, dates);
    const held = run(table, halves);
    expect(values(held).slice(-2)).toEqual(closeTo([0.9, 1]));
    expect(held.delisted).toEqual([{ ticker: "A", date: dates[2] }]);
    expect(held.warnings).toEqual([expect.stringMatching(/1 holding stopped trading.*A \(2020-01-23\)/)]);
    // Only the 0.4 that goes into B is traded.
    const rebalanced = run(table, halves, { rebalance: "monthly", costBps: 100 });
    expect(values(rebalanced).at(-1)).toBeCloseTo(((0.5 + 0.4 / 1.01) / 1.01) * 1.2, 12);
    expect(rebalanced.delisted).toEqual(held.delisted);
  });

  it("takes the loss of a suspended holding that comes back after a rebalance", () => {
    const table = tableOf(
      { A: [9, 10, ...new Array(8).fill(null), 6], B: new Array(11).fill(10) },
      weekdays(11, "2020-01-21"),
    );
    expect(values(run(table, halves, { rebalance: "monthly" })).at(-1)).toBeCloseTo(0.8, 12);
  });

  it("never borrows against a holding that cannot be sold, so it cannot lose more than all", () => {
    const dates = weekdays(12, "2020-01-21");
    const B = [...new Array(10).fill(100), 40, 40];
    // The rebalance is on the tenth date. Silent for a day, A stays held, and its value cannot go into B.
    const paused = tableOf({ A: [100, 100, ...new Array(7).fill(300), null, null, 30], B }, dates);
    expect(values(run(paused, halves, { rebalance: "monthly" })).slice(-3)).toEqual(closeTo([2, 1.7, 0.35]));
    // When A is back, a third of it is sold as was ordered, and the 0.1 that is left doubles.
    const later = tableOf({ A: [...seriesByTicker(paused).A, 60], B: [...B, 40] }, weekdays(13, dates[0]));
    expect(values(run(later, halves, { rebalance: "monthly" })).at(-1)).toBeCloseTo(0.45, 12);
    const halted = run(tableOf({ A: [100, 100, ...new Array(9).fill(null), 10], B }, dates), halves, {
      rebalance: "monthly",
    });
    expect(values(halted).at(-1)).toBeCloseTo(0.5 * 0.4 + 0.5 * 0.1, 12);
    expect(sum(halted.contributions.map(({ contribution }) => contribution))).toBeCloseTo(
      halted.metrics.totalReturn,
      12,
    );
    expect(halted.warnings).toContainEqual(expect.stringMatching(/^Suspended.*A .2020-02-05/));
  });

  it("keeps to the weight limit when it reinvests a delisted holding", () => {
    const table = tableOf(
      { A: [9, 10, ...new Array(9).fill(null)], B: [...new Array(10).fill(10), 6] },
      weekdays(11, "2020-01-21"),
    );
    const capped = { asOf: table.dates[0], holdings: holding(halves), options: { maxWeight: 0.5 } };
    expect(backtestPortfolio(table, capped, { rebalance: "monthly", costBps: 0 }).metrics.totalReturn).toBeCloseTo(
      -0.2,
      12,
    );
  });

  it.each([[{ A: 60, B: 40 }], [{ A: "0.5" }], [{ A: -1 }]])("refuses the weights %j", (weights) => {
    expect(() => run(tableOf({ A: [1, 2, 3], B: [1, 2, 3] }), weights)).toThrow(/add up to at most 1/);
  });

  it("warns of a bad tick or an unadjusted split while held", () => {
    expect(run(tableOf({ A: [9, 10, null, 5.1, 5] }), { A: 1 }).warnings).toEqual([
      expect.stringMatching(/splits: A .2020-01-06/),
    ]);
    expect(run(tableOf({ A: [9, 10, 100, 10] }), { A: 1 }).warnings).toEqual([expect.stringMatching(/bad ticks.*: A/)]);
  });
});

describe("metrics", () => {
  it("counts a first-day loss, and the first costs, in the drawdown", () => {
    const table = tableOf({ A: [9, 10, 9, 9.5, 11] });
    expect(run(table, { A: 1 }).metrics.maxDrawdown).toBeCloseTo(-0.1, 12);
    expect(run(table, { A: 1 }, { costBps: 100 }).metrics.maxDrawdown).toBeCloseTo(0.9 / 1.01 - 1, 12);
  });

  it("counts years in trading days, not in calendar days over 252", () => {
    const table = tableOf({ A: [1, ...Array.from({ length: 505 }, (_, t) => 1 + (0.21 * t) / 504)] });
    expect(run(table, { A: 1 })).toMatchObject({ periodsPerYear: 252, metrics: { cagr: expect.closeTo(0.1, 12) } });
  });

  it.each([
    ["a missing year", (t) => t < 250 || t > 510],
    ["months and then days", (t) => t % 21 === 1 || t === 0 || t > 600],
    ["two days a week", (t) => t % 5 < 2 || t === 784],
  ])("keeps a year a year over %s, and warns", (_, keep) => {
    const dates = weekdays(785).filter((_, t) => keep(t));
    const years = (date) => (Date.parse(date) - Date.parse(dates[0])) / 864e5 / 365.25;
    const backtest = run(tableOf({ A: dates.map((date) => 1.1 ** years(date)) }, dates), { A: 1 });
    expect(backtest.metrics.cagr).toBeCloseTo(0.1, 2);
    expect(backtest.warnings).toContainEqual(expect.stringMatching(/no usual rhythm/));
  });

  it("follows monthly data, and takes the risk-free rate as yearly", () => {
    const dates = ["01-31", "02-28", "03-31", "04-30", "05-31"].map((day) => `2021-${day}`);
    const backtest = run(tableOf({ A: [1, 100, 110, 99, 118.8] }, dates), { A: 1 }, { riskFree: 1.01 ** 12 - 1 });
    const excess = [0.09, -0.11, 0.19];
    expect(backtest.periodsPerYear).toBe(12);
    expect(backtest.metrics.sharpe).toBeCloseTo((mean(excess) / sampleStandardDeviation(excess)) * Math.sqrt(12), 10);
    expect(backtest.metrics.sortino).toBeCloseTo((mean(excess) / Math.sqrt(0.11 ** 2 / 3)) * Math.sqrt(12), 10);
  });

  it.each([
    ["flat", () => 5],
    ["growing evenly", (t) => 100 * 1.001 ** t],
    ["growing evenly, to four decimals", (t) => Number((100 * 1.001 ** t).toFixed(4))],
  ])("has no Sharpe ratio for prices that are %s, with costs or without", (_, price) => {
    const table = tableOf({ A: Array.from({ length: 300 }, (_, t) => price(t)) });
    expect(run(table, { A: 1 }).metrics).toMatchObject({ sharpe: null, sortino: null, calmar: null, alpha: null });
    expect(run(table, { A: 1 }, { costBps: 10 }).metrics.sharpe).toBeNull();
  });

  it("gives yearly returns that compound to the total", () => {
    const { returnsByYear, metrics } = run(randomMarket({ days: 600 }), { S000: 1 }, { costBps: 10 });
    expect(returnsByYear.map(({ period }) => period)).toEqual(["2020", "2021", "2022"]);
    expect(returnsByYear.reduce((growth, year) => growth * (1 + year.return), 1) - 1).toBeCloseTo(
      metrics.totalReturn,
      12,
    );
  });
});

describe("a benchmark", () => {
  const table = randomMarket({ stocks: 2, days: 60 });
  const own = seriesByTicker(table).S000;

  it("loses no return to different holidays", () => {
    const benchmark = tableOf({ INDEX: own.map((price, t) => (t % 9 === 4 ? null : price)) });
    const backtest = run(table, { S000: 1 }, { benchmark });
    expect(backtest.benchmark.metrics.totalReturn).toBeCloseTo(backtest.metrics.totalReturn, 12);
    expect(backtest.metrics).toMatchObject({ beta: expect.closeTo(1, 10), alpha: expect.closeTo(0, 10) });
  });

  it("may be a ticker, and is flagged where it covers only part of the time", () => {
    expect(run(table, { S000: 1 }, { benchmark: "S000" }).metrics.beta).toBeCloseTo(1, 10);
    const benchmark = tableOf({ INDEX: own.slice(0, 30) });
    expect(run(table, { S000: 1 }, { benchmark }).warnings).toEqual([expect.stringMatching(/covers only/)]);
  });

  it("does not start from an old price", () => {
    const benchmark = tableOf({ INDEX: own.map((price, t) => (t > 0 && t < 30 ? null : price)) });
    const backtest = run(table, { S000: 1 }, { benchmark, from: table.dates[20] });
    expect(backtest.benchmark.metrics.totalReturn).toBeCloseTo(own[59] / own[30] - 1, 12);
    expect(backtest.warnings).toEqual([expect.stringMatching(/covers only/)]);
  });

  it("is refused when it shares no dates, or is several series", () => {
    expect(() => run(table, { S000: 1 }, { benchmark: tableOf({ OLD: [1, 2] }, weekdays(2, "1990-01-01")) })).toThrow(
      /shares no date/,
    );
    expect(() => run(table, { S000: 1 }, { benchmark: table })).toThrow(/2 series/);
  });
});

describe("honesty", () => {
  const table = randomMarket({ stocks: 3, days: 40 });
  const known = (day, name) => ({ name, asOf: table.dates[day], holdings: holding({ S000: 1 }) });

  it("starts several portfolios when all were known, and marks any that is bought earlier", () => {
    const both = [known(5, "early"), known(20, "late")];
    expect(backtestPortfolio(table, both)).toMatchObject({
      window: { from: table.dates[21] },
      inSample: false,
      comparisons: [{ inSample: false }],
    });
    expect(backtestPortfolio(table, both, { from: table.dates[19] })).toMatchObject({
      inSample: false,
      comparisons: [{ inSample: true }],
      warnings: [expect.stringMatching(/^In-sample: late/)],
    });
  });

  it("says how to get an honest test when there are no later prices", () => {
    expect(() => backtestPortfolio(table, known(39))).toThrow(/pick --to.*walk-forward/);
  });

  it("warns of survivorship only in a long dataset where nothing ends", () => {
    const long = seriesByTicker(randomMarket({ stocks: 12, days: 900 }));
    const warnings = (series) => run(tableOf(series), { S000: 1 }).warnings;
    expect(warnings(long)).toEqual([expect.stringMatching(/^Survivorship/)]);
    expect(warnings({ ...long, S005: long.S005.fill(null, 400) })).toEqual([]);
  });
});
