import { describe, expect, it } from "vitest";
import { backtestPortfolio, readPrices, walkForward } from "../../src/index.js";
import { simulate } from "../../src/study/backtest/simulate.js";
import { tableOf, weekdays } from "../support/markets.js";
import { describeWithReference, referencePath } from "../support/reference.js";

const dates = weekdays(130);
/** A price that steps to each value on its date. */
const steps = (changes) =>
  dates.map((date) => (Object.entries(changes).findLast(([from]) => `2020-${from}` <= date) ?? [0, 100])[1]);
const market = (changes) =>
  tableOf({
    ...{ X: steps({}), Y: steps({}), Z: steps({}) },
    ...Object.fromEntries(Object.entries(changes).map(([ticker, own]) => [ticker, steps(own)])),
  });
const run = (table, weights, options, limits) =>
  backtestPortfolio(
    table,
    {
      asOf: dates[1],
      holdings: Object.entries(weights).map(([ticker, weight]) => ({ ticker, weight })),
      options: limits,
    },
    { rebalance: "monthly", costBps: 0, ...options },
  );
const coded = ({ notices }, code) => notices.filter((each) => each.code === code);

describe("a suspended holding", () => {
  const spent = market({ S: { "02-10": null, "05-11": 100 }, G: { "03-10": 150, "04-14": 200 } });

  it("cannot be spent on the others, over any number of rebalances", () => {
    const backtest = run(spent, { S: 0.5, G: 0.5 });
    expect(backtest.metrics.totalReturn).toBeCloseTo(0.5, 12);
    expect(backtest.delisted).toEqual([]);
    expect(coded(backtest, "suspended")).toMatchObject([{ tickers: ["S"], dates: ["2020-05-11"] }]);
  });

  it("takes its reopening move once, on its own shares", () => {
    const crash = { "02-10": null, "05-11": 10 };
    const backtest = run(market({ A: crash, B: crash }), { A: 0.45, B: 0.45, X: 0.1 });
    expect(backtest.metrics.totalReturn).toBeCloseTo(-0.81, 12);
  });

  it("is still frozen on the last day if the dataset shows that it trades later", () => {
    const backtest = run(spent, { S: 0.5, G: 0.5 }, { to: "2020-04-30" });
    expect(backtest.metrics.totalReturn).toBeCloseTo(0.5, 12);
    expect(backtest.delisted).toEqual([]);
    expect(coded(backtest, "old-price")).toMatchObject([{ tickers: ["S"], dates: ["2020-02-07"] }]);
    expect(backtest.weightsOverTime.at(-1)).toEqual({
      date: "2020-04-30",
      tickers: ["S", "G"],
      weights: [expect.closeTo(1 / 3, 12), expect.closeTo(2 / 3, 12)],
    });
  });

  it("is sold when it reopens, at the usual cost, if the next pick does not want it", () => {
    const table = market({ A: { "02-10": null, "03-16": 50, "03-17": 500 }, B: { "03-10": 200 } });
    const targets = [
      { day: 0, stocks: [0], weights: [0.5] },
      { day: dates.indexOf("2020-03-02"), stocks: [1], weights: [1] },
    ];
    const end = (rate) => simulate(table, [...dates.keys()], targets, rate).equity.at(-1);
    expect(end(0)).toBeCloseTo(0.25 + 1, 12);
    // Half is in A and half is cash. The cash buys B, less the costs of both orders.
    const half = 0.5 / 1.005;
    expect(end(0.01)).toBeCloseTo(0.99 * (half / 2) + 0.01 * half + (2 * 0.99 * half) / 1.01, 12);
  });
});

describe("an order without a price", () => {
  it("does not spend what another stock without a price still holds", () => {
    const table = market({ A: { "03-02": null, "03-05": 100 }, B: { "03-02": null, "03-03": 100, "03-04": 10 } });
    const targets = [
      { day: 0, stocks: [0], weights: [0.9] },
      { day: dates.indexOf("2020-03-02"), stocks: [1], weights: [1] },
    ];
    expect(simulate(table, [...dates.keys()], targets, 0).equity.at(-1)).toBeCloseTo(0.9 + 0.1 * 0.1, 12);
  });

  it("lapses at the next rebalance with a warning, and the stock is bought at the first one after it trades", () => {
    const table = market({ S: { "01-03": null, "03-16": 10, "04-14": 20 }, G: { "01-15": 200, "02-14": 400 } });
    const backtest = run(table, { S: 0.5, G: 0.5 });
    expect(backtest.metrics.totalReturn).toBeCloseTo(1.5 * 2 * 1.5 - 1, 12);
    expect(coded(backtest, "never-bought")).toMatchObject([{ tickers: ["S"], dates: ["2020-01-03"] }]);
  });
});

it("records weights that drift, and an ended stock as cash that is invested only up to the limit", () => {
  const table = market({ A: { "01-06": 300 }, B: { "01-09": null } });
  const { weightsOverTime } = run(table, { A: 0.5, B: 0.5 }, { to: "2020-02-14" }, { maxWeight: 0.6 });
  const on = (day) => weightsOverTime.find(({ date }) => date === `2020-${day}`).weights;
  expect(["01-03", "01-07", "01-20", "02-03"].map(on)).toEqual(
    [[0.5, 0.5], [0.75, 0.25], [0.75], [0.6]].map((weights) => weights.map((weight) => expect.closeTo(weight, 12))),
  );
});

describeWithReference("the reference cases of stopped stocks", () => {
  const read = async (name) => (await readPrices(referencePath("cases", name))).table;

  it.each([
    ["suspended-spent.csv", { S: 0.5, G: 0.5 }, 0.5],
    ["suspended-two.csv", { A: 0.45, B: 0.45, C: 0.1 }, -0.81],
  ])("%s", async (name, weights, expected) => {
    expect(run(await read(name), weights).metrics.totalReturn).toBeCloseTo(expected, 10);
  });

  it("maxweight.csv", async () => {
    const table = await read("maxweight.csv");
    const options = { lookback: "6m", theta: 0.9, maxWeight: 0.25, score: "equal", costBps: 0, threads: 1 };
    const { equity } = await walkForward(table, options);
    const day = equity.findIndex(({ date }) => date === "2020-10-15");
    // A quarter, and two weeks of drift, in a stock that gains a half.
    expect(Math.abs(equity[day].value / equity[day - 1].value - 1 - 0.125)).toBeLessThan(0.01);
  });
});
