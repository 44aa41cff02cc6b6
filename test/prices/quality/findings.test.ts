import { expect, it } from "vitest";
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

it("finds each fault on its date, and nothing else", () => {
  const findings = findProblems(table);
  expect(brief(findings)).toEqual([
    "CLEAN1 near-duplicate 1",
    "EARLY early-end 100",
    "GAP gap 30",
    "LATE late-listing 20",
    "SPLIT split 70",
    "STALE stale 40",
    "TICK bad-tick 60",
    "TWIN near-duplicate 1",
    "ZERO non-positive 50",
  ]);
  expect(findings.map(({ detail }) => detail).join("\n")).toMatch(
    /with TWIN.*3 dates.*3-for-1 split.*at 50 for 10 dates/s,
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
