import { sampleStandardDeviation } from "simple-statistics";
import { beforeAll, describe, expect, it } from "vitest";
import { formatComparison } from "../../src/cli/views/comparison.js";
import * as coplex from "../../src/index.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";

const table = randomMarket({ stocks: 12, days: 300 });
const { dates } = table;
const near = (figures) =>
  Object.fromEntries(
    Object.entries(figures).map(([key, value]) => [key, value === null ? null : expect.closeTo(value, 10)]),
  );
const hold = (name, ticker, from, options = {}, prices = table) => ({
  ...coplex.backtestPortfolio(prices, { name, asOf: dates[from], holdings: [{ ticker, weight: 1 }] }, options),
  name: `test of ${name}`,
});
const codesOf = ({ notices }) => notices.map(({ code }) => code);

let walks;
beforeAll(async () => {
  const options = { lookback: "3m", every: "monthly", draws: 1, iterations: 1, threads: 1, benchmark: "S003" };
  const walk = async (name, more) => ({ ...(await coplex.walkForward(table, { ...options, ...more })), name });
  walks = [await walk("few", { maxHoldings: 3 }), await walk("many", { maxHoldings: 6 })];
});

describe("a comparison", () => {
  it("of results on the same dates has their own figures", () => {
    const { runs, window } = coplex.compareStudies(walks);
    expect(window).toEqual(walks[0].window);
    expect(runs.map(({ label }) => label)).toEqual(["few", "many", "S003"]);
    expect(runs.map(({ metrics }) => metrics)).toEqual(
      [...walks, walks[0].benchmark].map(({ metrics }) => near(metrics)),
    );
    const { meanCorrelation } = runs[1].differences;
    expect(meanCorrelation.difference).toBeCloseTo(
      walks[0].metrics.meanCorrelation - walks[1].metrics.meanCorrelation,
      12,
    );
  });

  it("of different periods is on the dates that they share, and says so", () => {
    const comparison = coplex.compareStudies([
      hold("early", "S000", 10, { to: dates[200] }),
      hold("late", "S001", 99),
      walks[0],
    ]);
    expect(comparison.window).toMatchObject({ from: dates[100], to: dates[200], days: 101 });
    const prices = seriesByTicker(table).S000.slice(100, 201);
    const returns = prices.slice(1).map((price, t) => price / prices[t] - 1);
    const [early, late, walk] = comparison.runs;
    expect(early.metrics).toMatchObject(
      near({ totalReturn: prices[100] / prices[0] - 1, volatility: sampleStandardDeviation(returns) * Math.sqrt(252) }),
    );
    expect(late.metrics).toEqual(near(hold("late", "S001", 99, { to: dates[200], benchmark: "S003" }).metrics));
    expect(walk.differences.meanCorrelation).toBeNull();
    expect(comparison.warnings[0]).toContain(
      `101 dates that they share, so these figures differ from their own: early has 190`,
    );
  });

  it("of periods that do not meet measures each on its own, with a warning and no verdict", () => {
    const both = [hold("early", "S000", 10, { to: dates[100] }), hold("late", "S001", 150)];
    const comparison = coplex.compareStudies(both);
    expect(comparison.window).toBeNull();
    expect(comparison.runs).toMatchObject(both.map(({ metrics, window }) => ({ metrics: near(metrics), window })));
    expect(comparison.runs[1].differences).toBeUndefined();
    expect(codesOf(comparison)).toEqual(["different-periods"]);
    expect(formatComparison(comparison)).toContain(`late       ${dates[151]} to`);
    expect(coplex.compareStudies([both[0], walks[0]], { ownDates: true }).window).toBeNull();
  });

  it("of markets with different holidays loses no return", () => {
    const open = (_, t) => t % 17 !== 5;
    const other = tableOf({ X: seriesByTicker(table).S002.filter(open) }, dates.filter(open));
    const both = [hold("here", "S000", 10), hold("there", "X", 10, {}, other)];
    const { runs } = coplex.compareStudies(both);
    expect(runs.map(({ metrics }) => metrics.totalReturn)).toEqual(both.map(({ metrics }) => metrics.totalReturn));
  });

  it("warns of different terms and of hindsight, and keeps like names apart", () => {
    const cheap = { ...hold("same", "S000", 50, { costBps: 0, riskFree: 0.03, from: dates[10] }), name: "again" };
    const comparison = coplex.compareStudies([hold("same", "S000", 10), cheap]);
    expect(codesOf(comparison)).toEqual(["in-sample", "costs-differ", "rates-differ"]);
    expect(comparison.runs).toMatchObject([
      { label: "same (test of same)" },
      { label: "same (again)", inSample: true },
    ]);
  });
});

describe("stored results", () => {
  const store = coplex.openStore(":memory:");
  beforeAll(async () => {
    const { dataset } = store.importPrices(table);
    store.save(walks[0], dataset, "<i>walk");
    store.save(hold("held", "S000", 120), dataset, "test");
    await coplex.runPick(store, { maxHoldings: 2, threads: 1, name: "picked" });
  });

  it("open a report with their comparison", async () => {
    const { html } = await coplex.renderReport(store, ["<i>walk", "test"], { threads: 1 });
    expect(html.match(/<article id="[^"]+/g).map((tag) => tag.slice(20))).toEqual(["comparison", "1", "2"]);
    expect(html).toContain(coplex.compareStored(store, [1, 2]).window.from);
    expect(html).not.toContain("<i>walk");
  });

  it.each([
    [["test"], {}, /nothing to compare with/],
    [["test", 2], {}, /nothing to compare with/],
    [["test", "picked"], {}, /Backtest it first: coplex backtest 3/],
    [[1, 2], { from: "2030-01-01" }, /has no returns from 2030-01-01/],
    [[1, 2], { from: "2021-01-01", to: "2020-01-01" }, /Swap/],
  ])("are refused where they cannot be compared: %j %j", (references, options, message) => {
    expect(() => coplex.compareStored(store, references, options)).toThrow(message);
  });
});
