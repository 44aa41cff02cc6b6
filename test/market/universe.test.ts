import {
  linearRegression,
  mean,
  sampleCorrelation,
  sampleRankCorrelation,
  sampleStandardDeviation,
} from "simple-statistics";
import { describe, expect, it } from "vitest";
import { dayNumber, isoDate } from "../../src/core/dates.js";
import { correlationsAmong } from "../../src/market/correlations.js";
import { fingerprint } from "../../src/market/fingerprint.js";
import { buildMarketGraph } from "../../src/market/graph.js";
import { returnsOf } from "../../src/market/returns.js";
import { spacingOf } from "../../src/market/spacing.js";
import { selectUniverse } from "../../src/market/universe.js";
import { resolveWindow } from "../../src/market/window.js";
import { randomMarket, seriesByTicker, tableOf, weekdays } from "../support/markets.js";

const base = seriesByTicker(randomMarket({ stocks: 6, days: 100 }));
const withStock = (change) => tableOf({ ...base, X: base.S000.map(change) });
const verdict = (change, options) =>
  selectUniverse(withStock(change), options).excluded.find(({ ticker }) => ticker === "X")?.kind;

describe("the window", () => {
  const table = randomMarket({ stocks: 3, days: 600 });
  const window = (options) => resolveWindow(table, options).window;

  it("includes both ends, and counts a lookback from its last day", () => {
    expect(window({ from: "2020-01-04", to: "2020-01-13" })).toMatchObject({
      from: "2020-01-06",
      to: "2020-01-13",
      days: 6,
    });
    expect(window({ to: "2021-06-30", lookback: "1y" })).toMatchObject({ from: "2020-06-30", to: "2021-06-30" });
    expect(window({ to: "2021-08-31", lookback: "6m" }).from).toBe("2021-03-01");
    expect(window({ lookback: "252d" })).toMatchObject({ days: 252, to: table.dates.at(-1) });
  });

  it("warns when the prices cover only part of it", () => {
    expect(resolveWindow(table, { from: "2019-12-29" }).notices).toEqual([]);
    for (const options of [{ lookback: "5y" }, { lookback: "700d" }, { to: "2030-01-01" }]) {
      expect(resolveWindow(table, options).notices).toMatchObject([{ text: expect.stringMatching(/cover only/) }]);
    }
  });

  it("leaves out a day on which most stocks were shut, even as its last day", () => {
    const holiday = Object.fromEntries(
      Object.entries(base).map(([ticker, prices]) => [ticker, prices.with(50, ticker === "S000" ? 1 : null)]),
    );
    const [before, stray] = weekdays(51).slice(-2);
    expect(resolveWindow(tableOf(holiday), {}).window.days).toBe(99);
    expect(resolveWindow(tableOf(holiday), { to: stray }).window.to).toBe(before);
    expect(selectUniverse(tableOf(holiday), { minCoverage: 1 }).excluded).toEqual([]);
  });

  it("finds how many periods make a year", () => {
    const every = (step, keep = () => true) =>
      Array.from({ length: 140 }, (_, n) => dayNumber("2020-01-05") + step * n)
        .filter((_, n) => keep(n))
        .map(isoDate);
    const sundayToThursday = every(1, (n) => n % 7 < 5);
    expect(
      [weekdays(99), sundayToThursday, every(1), every(7), every(30), every(91)].map(
        (dates) => spacingOf(dates).periodsPerYear,
      ),
    ).toEqual([252, 252, 365, 52, 12, 4]);
  });
});

describe("eligibility and screens", () => {
  it.each([
    ["five gaps in a hundred", (price, t) => (t % 20 === 7 ? null : price), undefined],
    ["six gaps in a hundred", (price, t) => (t % 17 === 7 ? null : price), "coverage"],
    ["prices that are not positive", (price, t) => (t % 10 === 7 ? -price : price), "coverage"],
    ["no price on the last four dates", (price, t) => (t > 95 ? null : price), undefined],
    ["no price on the last five", (price, t) => (t > 94 ? null : price), "ended"],
    ["no price at all", () => null, "no-prices"],
    ["a constant price", () => 5, "constant"],
    ["constant growth", (_, t) => 1.01 ** t, "constant"],
    ["a price that changes every other day", (_, t) => base.S000[t - (t % 2)], "stale"],
    ["a doubling undone in two days", (price, t) => (t === 40 || t === 41 ? 2 * price : price), "bad-tick"],
    ["a doubling that lasts three", (price, t) => (t >= 40 && t < 43 ? 2 * price : price), undefined],
    ["a doubling that stays", (price, t) => (t >= 40 ? 2 * price : price), undefined],
    ["a fall to a sixth that stays", (price, t) => (t >= 40 ? price / 6 : price), "bad-tick"],
    ["a tick after a gap", (price, t) => (t === 39 ? null : t === 40 ? price / 3 : price), "bad-tick"],
  ])("%s", (_, change, kind) => {
    expect(verdict(change)).toBe(kind);
    expect(verdict(change, { screens: false })).toBe(kind === "stale" || kind === "bad-tick" ? undefined : kind);
  });

  it("holds the last price to the minimum", () => {
    const toOne = (price) => price / base.S000[99];
    expect([verdict(toOne, { minPrice: 1 }), verdict(toOne, { minPrice: 1.01 })]).toEqual([undefined, "min-price"]);
  });
});

describe("returns and scores", () => {
  const table = tableOf({ A: [null, 10, 11, null, 12, 15], B: [1, 2, 3, 4, 5, 7], C: [7, 6, 5, 4, 3, 2] });
  const universe = (score) => selectUniverse(table, { minCoverage: 0, screens: false, score });

  it("leaves both returns around a gap missing", () => {
    expect([...returnsOf(universe().returns, 0)]).toEqual([
      Number.NaN,
      Math.log(1.1),
      Number.NaN,
      Number.NaN,
      Math.log(1.25),
    ]);
  });

  it("scores a stock from its own first and last price", () => {
    expect(["log", "simple", "equal"].map((score) => universe(score).scores[0])).toEqual([Math.log(1.5), 0.5, 1]);
    expect(universe("sharpe").scores[0]).toBeCloseTo(
      (0.175 / sampleStandardDeviation([0.1, 0.25])) * Math.sqrt(252),
      9,
    );
  });

  it("warns of too few returns", () => {
    expect(universe().warnings).toEqual([expect.stringMatching(/only 5 returns/)]);
  });
});

describe("correlations", () => {
  const table = tableOf(base);
  const series = table.tickers.map((_, stock) => [...returnsOf(selectUniverse(table).returns, stock)]);
  const first = async (correlation) => (await correlationsAmong(selectUniverse(table, { correlation }))).values[1];

  it("ranks for Spearman", async () => {
    expect(await first("spearman")).toBeCloseTo(sampleRankCorrelation(series[0], series[1]), 12);
  });

  it("regresses out the equal-weight market for residuals", async () => {
    const market = series[0].map((_, t) => mean(series.map((values) => values[t])));
    const [x, y] = series.map((values) => {
      const { m, b } = linearRegression(values.map((value, t) => [market[t], value]));
      return values.map((value, t) => value - m * market[t] - b);
    });
    expect(await first("residual")).toBeCloseTo(sampleCorrelation(x, y), 12);
  });

  it("joins a pair with too few common returns, and warns", async () => {
    const late = withStock((price, t) => (t < 90 ? null : price));
    const market = await buildMarketGraph(selectUniverse(late, { minCoverage: 0 }), { theta: 0.99 });
    expect(market.edges).toBe(6);
    expect(market.warnings).toEqual([expect.stringMatching(/^6 pairs .* too few common returns/)]);
  });
});

it("fingerprints the prices of a period, and no others", () => {
  const dates = weekdays(100);
  const period = { from: dates[10], to: dates[20] };
  const changedAt = (day) =>
    fingerprint(
      withStock((price, t) => (t === day ? price + 1e-9 : price)),
      period,
    );
  expect([9, 10, 20, 21].map((day) => changedAt(day) === changedAt(-1))).toEqual([true, false, false, true]);
  expect(
    fingerprint(
      withStock((price, t) => (t > 50 ? price : null)),
      period,
    ),
  ).toBe(fingerprint(tableOf(base), period));
});
