import { describe, expect, it } from "vitest";
import { readPrices } from "../../../src/prices/read/read.js";
import { folderOf, lines, read, refusal, weekdays, workbookOf } from "../support.js";

const days = weekdays(30);
const years = days.map((_, t) => `${1990 + t}-12-31`);
const file = (values, dates = days, header = "Date,ACME") =>
  lines(
    header,
    values.map((value, t) => `${dates[t]},${value}`),
  );
const near = (values) => values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 6)));
const codes = ({ notices }) => notices.map(({ code }) => code);
/** Twenty values of about this size and both signs. */
const swings = (size, around = 0) =>
  days.slice(0, 20).map((_, t) => (around + size * [1, -1.2, 0.9, -0.8][t % 4]).toFixed(5));
const UNITS = [{ returns: true }, { returnsUnit: "fraction" }, { returnsUnit: "percent" }, { returnsUnit: "gross" }];

describe("a % sign", () => {
  it.each(UNITS)("is never rescaled, with %j", async (options) => {
    const { table, warnings } = await read(
      file(["25%,30%", "-30%,22%", "40%,-21%", "28%,35%"], years, "Date,AAA,BBB"),
      options,
    );
    expect([[...table.prices.subarray(0, 4)], warnings]).toEqual([near([125, 87.5, 122.5, 156.8]), []]);
  });

  it.each([
    [{ returnsUnit: "percent" }, -30],
    [{ returnsUnit: "fraction" }, -0.3],
    [{ returnsUnit: "gross" }, 0.7],
    [{ returns: true }, -30],
  ])("holds among bare numbers, in text and in workbooks, with %j", async (options, bare) => {
    const cells = [[0.25, "0.00%"], bare, [-0.2, "0.0%"], [10, '0"%"']];
    const workbook = workbookOf({ Sheet1: [["Date", "ACME"], ...cells.map((cell, t) => [years[t], cell])] });
    for (const content of [file(["25 %", bare, "(20%)", "10％"], years), workbook])
      expect([...(await read(content, options)).table.prices]).toEqual(near([125, 87.5, 70, 77]));
  });

  it("is refused on gross returns, which would double the price each day", async () => {
    expect(await refusal(file(swings(1, 100).map((value) => `${value}%`)), { returns: true })).toMatch(/not as 101.5%/);
  });
});

describe("the unit of bare numbers", () => {
  it.each([
    ["fraction", 0.01, file(swings(0.01))],
    ["percent", 0.0015, file(swings(0.15))],
    ["fraction", 0.3, file(swings(0.3), years)],
    ["percent", 0.12, file(swings(12), years)],
    ["gross", 0.01, file(swings(0.01, 1))],
    ["percent", 0.0005, file([...swings(0.05), -1.1])],
    ["percent", 0.0005, file(swings(0.05), days, "Date,Return (%)")],
  ])(
    "is guessed to be %s for a first return of %d, with a warning that giving it ends",
    async (unit, first, content) => {
      const [guessed, given] = [await read(content, { returns: true }), await read(content, { returnsUnit: unit })];
      expect(guessed.table.prices[0]).toBeCloseTo(100 * (1 + first), 9);
      expect(guessed.warnings).toEqual([expect.stringContaining(`--returns-unit ${unit}`)]);
      expect([given.prices, given.warnings]).toEqual([guessed.prices, []]);
    },
  );

  it("may differ between files, and a calm file follows the others", async () => {
    const contents = { A: swings(0.01), B: swings(0.6), C: swings(0.6), D: swings(0.6), E: swings(0.06) };
    const files = Object.entries(contents).map(([name, values]) => [`${name}.csv`, file(values, days, "Date,Return")]);
    const { table } = await readPrices(folderOf(Object.fromEntries(files)), { returns: true });
    expect([0, 1, 4].map((stock) => table.prices[20 * stock])).toEqual(near([101, 100.6, 100.06]));
  });

  it.each(UNITS)("does not turn prices into returns, with %j", async (options) => {
    expect(await refusal(file(swings(1, 50)), options)).toMatch(/all positive/);
  });

  it("is questioned where prices look like gross returns, but not for a price near 1", async () => {
    expect(codes(await read(file(swings(0.01, 1))))).toEqual(["may-be-gross-returns"]);
    expect(codes(await read(file(days.map((_, t) => (0.9701 + t / 500).toFixed(4)))))).toEqual([]);
  });
});

it("tells codes for a missing return from losses", async () => {
  const percent = await read(file([10, -55, -99.99, "-66%", "C", "-99.99%"], years), { returnsUnit: "percent" });
  expect([...percent.table.prices]).toEqual(near([110, 49.5, 16.83]));
  expect(percent.warnings).toEqual([
    expect.stringContaining("loss of 55%"),
    expect.stringContaining("-99.99 was taken as a code"),
  ]);
  const fractions = await read(file([0.1, -55, 0.1]), { returnsUnit: "fraction" });
  expect([[...fractions.table.prices], fractions.warnings]).toEqual([near([110, 121]), []]);
});

describe("a total return beside the price", () => {
  const HEADER = "Date,Close,Total Return";
  const rows = (prices, returns) => prices.map((price, t) => `${price},${returns[t]}`);
  const SPLIT = [100, 110, 99, 108.9, 59.895, 65.8845];
  const ADJUSTED = near([50, 55, 49.5, 54.45, 59.895, 65.8845]);

  it.each([[[0, 10, -10, 10, "10%", 10]], [[1, 1.1, 0.9, 1.1, 1.1, 1.1]]])("is read as %j", async (returns) => {
    expect([...(await read(file(rows(SPLIT, returns), days, HEADER))).table.prices]).toEqual(ADJUSTED);
  });

  it("is in percent though the price mostly stands still", async () => {
    const prices = [10, 10, 10, 10, 11, 11, 11];
    expect([...(await read(file(rows(prices, [0, 0, 0, 0, 10, 0, 0]), days, HEADER))).table.prices]).toEqual(
      near(prices),
    );
  });

  it("may have another unit in each file", async () => {
    const all = rows([100, 110, 99, 108.9, 119.79, 131.769, 72.47295], [0, 0.1, -0.1, 10, 10, 10, 10]).map(
      (row) => `AAA,${row}`,
    );
    const header = "Date,Ticker,Close,Total Return";
    const folder = folderOf({
      "a.csv": file(all.slice(0, 3), days, header),
      "b.csv": file(all.slice(3), days.slice(3), header),
    });
    expect([...(await readPrices(folder)).table.prices]).toEqual(
      near([50, 55, 49.5, 54.45, 59.895, 65.8845, 72.47295]),
    );
  });

  it("takes the other stocks' unit where its own prices show none, or else warns", async () => {
    const short = [`${days[0]},AAA,100,0`, `${days[1]},AAA,55,10`];
    const long = rows(SPLIT, [0, 10, -10, 10, 10, 10]).map((row, t) => `${days[t]},BBB,${row}`);
    const both = await read(lines("Date,Ticker,Close,Total Return", short, long));
    expect([Object.values(both.prices.AAA), both.warnings]).toEqual([near([50, 55]), []]);
    expect(codes(await read(lines("Date,Ticker,Close,Total Return", short)))).toEqual(["total-returns-as-fractions"]);
  });
});
