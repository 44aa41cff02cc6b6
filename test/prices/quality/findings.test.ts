import { describe, expect, it } from "vitest";
import { Random } from "../../../src/core/random.js";
import { findProblems } from "../../../src/prices/quality/findings.js";
import { tableOf, weekdays } from "../support.js";

const dates = weekdays(120);
function walk(seed, change = (price) => price) {
  const random = new Random(seed);
  let price = 50;
  return dates.map((_, t) => {
    price *= Math.exp(0.01 * random.normal());
    return change(price, t);
  });
}

const noise = new Random(99);
const table = tableOf({
  ...Object.fromEntries([1, 2, 3, 4, 5].map((seed) => [`CLEAN${seed}`, walk(seed)])),
  TWIN: walk(1, (price) => 2 * price * (1 + 0.0005 * noise.normal())),
  GAP: walk(6, (price, t) => (t >= 30 && t < 33 ? null : price)),
  STALE: walk(7, (price, t) => (t >= 39 && t < 50 ? 50 : price)),
  ZERO: walk(8, (price, t) => (t === 50 ? 0 : price)),
  TICK: walk(9, (price, t) => (t === 60 ? 2 * price : price)),
  SPLIT: walk(10, (price, t) => (t >= 70 ? price / 3 : price)),
  LATE: walk(11, (price, t) => (t < 20 ? null : price)),
  EARLY: walk(12, (price, t) => (t > 100 ? null : price)),
});
const brief = (findings) => findings.map(({ ticker, kind, date }) => `${ticker} ${kind} ${dates.indexOf(date)}`);

it("finds each fault on its date, worst first, and nothing else", () => {
  const findings = findProblems(table);
  expect(brief(findings)).toEqual([
    "SPLIT split 70",
    "TICK bad-tick 60",
    "ZERO non-positive 50",
    "CLEAN1 near-duplicate 1",
    "TWIN near-duplicate 1",
    "STALE stale 40",
    "GAP gap 30",
    "LATE late-listing 20",
    "EARLY early-end 100",
  ]);
  expect(findings.map(({ detail }) => detail).join("\n")).toMatch(
    /3-for-1 split.*with TWIN.*at 50 for 10 dates.*3 dates/s,
  );
});

it("keeps to the tickers and dates of a scope", () => {
  expect(brief(findProblems(table, { tickers: ["GAP", "TWIN", "NOSUCH"] }))).toEqual(["GAP gap 30"]);
  expect(brief(findProblems(table, { from: dates[55], to: dates[75] }))).toEqual([
    "SPLIT split 70",
    "TICK bad-tick 60",
  ]);
  expect(findProblems(table, { from: "2030-01-01" })).toEqual([]);
});

it("does not look past the end of a scope", () => {
  for (const end of [31, 60, 70, 110]) {
    const series = table.tickers.map((ticker, stock) => [
      ticker,
      [...table.prices.subarray(stock * 120, stock * 120 + end + 1)],
    ]);
    expect(findProblems(table, { to: dates[end] })).toEqual(findProblems(tableOf(Object.fromEntries(series))));
  }
});

it("finds a price that often stands still, though never for long", () => {
  const stepped = walk(13).map((_, t, prices) => prices[t - (t % 2)]);
  expect(findProblems(tableOf({ A: stepped }))).toMatchObject([
    { kind: "stale", detail: "50% of returns are exactly zero" },
  ]);
});

it("lists only the largest of many gaps, with their number", () => {
  const gappy = walk(14, (price, t) => (t % 5 === 2 || t === 103 ? null : price));
  const findings = findProblems(tableOf({ A: gappy, B: walk(15) }));
  expect(findings).toHaveLength(10);
  expect(findings.at(-1)).toMatchObject({ date: dates[102], detail: "no price on 2 dates (the largest of 24)" });
});

describe("a lasting move", () => {
  const lasting = (factor, change = (price) => price) =>
    walk(20, (price, t) => change(t < 70 ? price : factor * price, t));
  const said = (table) =>
    findProblems(table)
      .filter(({ size }) => size > 0)
      .map(({ kind, severity, date }) => `${kind} ${severity} ${dates.indexOf(date)}`);
  const trading = (prices, onTheDay, after = 1) => ({
    ...tableOf({ A: prices }),
    tradedValue: Float32Array.from(dates, (_, t) => 1e6 * (t < 70 ? 1 : t === 70 ? onTheDay : after)),
  });

  it.each([3.65, 1.3, 0.77, 0.42])("of ×%s is a jump in a stock that moves 1% a day, across a gap too", (factor) => {
    expect(said(tableOf({ A: lasting(factor) }))).toEqual(["jump warning 70"]);
    const gappy = tableOf({ A: lasting(factor, (price, t) => (t === 69 || t === 68 ? null : price)), B: walk(21) });
    expect(said(gappy)).toEqual(["jump warning 70"]);
    expect(findProblems(gappy)[0].detail).toContain("across 2 dates without a price");
  });

  it("is judged by the stock's own moves", () => {
    const scaled = (power, factor) => lasting(1, (price, t) => price ** power * (t < 70 ? 1 : factor));
    expect(said(tableOf({ CALM: scaled(0.1, 1.08) }))).toEqual(["jump warning 70"]);
    expect(said(tableOf({ WILD: scaled(8, 1.3) }))).toEqual([]);
  });

  it("is news where trading surges, and a split or a fault where it does not", () => {
    expect(said(trading(lasting(0.5), 8))).toEqual(["jump info 70"]);
    expect(said(trading(lasting(0.5), 1.2))).toEqual(["split warning 70"]);
    // The false price alone raises the traded value.
    expect(said(trading(lasting(3.65), 3.65, 3.65))).toEqual(["jump warning 70"]);
    expect(said(trading(lasting(3.65), 60, 5))).toEqual(["jump info 70"]);
  });

  it("is news on a day when the market crashes, but not when every price changes its unit", () => {
    const market = (factor) =>
      Object.fromEntries(
        [1, 2, 3, 4, 5].map((seed) => [`M${seed}`, walk(seed, (price, t) => (t < 70 ? price : factor * price))]),
      );
    expect(said(tableOf({ ...market(0.92), A: lasting(0.5) }))).toEqual(["jump info 70"]);
    expect(said(tableOf(market(0.5)))).toEqual(Array(5).fill("split warning 70"));
  });
});
