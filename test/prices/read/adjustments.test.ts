import { describe, expect, it } from "vitest";
import { readPrices } from "../../../src/prices/read/read.js";
import { folderOf, lines, read, weekdays } from "../support.js";

const dates = weekdays(6);
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const file = (header, ...columns) =>
  lines(
    `date,${header}`,
    dates.slice(0, columns[0].length).map((date, t) => [date, ...columns.map((values) => values[t])].join()),
  );
const pricesOf = async (content, options) => [...(await read(content, options)).table.prices];

describe("factors", () => {
  const RAW = [100, 102, 104, 51, 52, 53];
  const ADJUSTED = [50, 51, 52, 51, 52, 53];

  it.each([
    ["ajexdi", [2, 2, 2, 1, 1, 1]],
    ["cfacpr", [8, 8, 8, 4, 4, 0]],
    ["adj_factor", [3.5, 3.5, 3.5, 7, 7, 7]],
    ["adj_factor", [3.5, "", 3.5, 7, "", 7]],
    ["AdjustmentFactor", [1, 1, 1, 0.5, 1, 1]],
    ["split coefficient", [1, 1, 1, 2, 1, 1]],
    ["Split Ratio", ["", "", "", 2, "", ""]],
    ["Stock Splits", [0, 0, 0, 2, 0, 0]],
    ["Split", ["", "", "", "2:1", "", ""]],
  ])("undo a split as %s: %j, and say so", async (name, factors) => {
    const { table, notices } = await read(file(`close,${name}`, RAW, factors));
    expect([[...table.prices], notices]).toMatchObject([
      near(ADJUSTED),
      [{ code: "adjustment-applied", severity: "info" }],
    ]);
  });

  it("undo a reverse split, and add a dividend on a day when the price rose", async () => {
    const content = file("prccd,ajexdi,trfd", [1, 10, 10.5], [0.1, 1, 1], [1.5, 1.5, 1.53]);
    expect(await pricesOf(content)).toEqual(near([10 / 1.02, 10 / 1.02, 10.5]));
  });

  it("hold across files and in any order of rows", async () => {
    const rows = dates.map((date, t) => `${date},AAA,${RAW[t]},${t < 3 ? 2 : 1}`);
    const files = { "new.csv": rows.slice(3).reverse(), "old.csv": [rows[1], rows[2], rows[0]] };
    const folder = folderOf(
      Object.fromEntries(Object.entries(files).map(([name, own]) => [name, lines("datadate,tic,prccd,ajexdi", own)])),
    );
    expect([...(await readPrices(folder)).table.prices]).toEqual(near(ADJUSTED));
  });

  it("earn a warning where each stock has a column of them", async () => {
    const content = file("A_close,A_adj_factor,B_close", RAW, [1, 1, 1, 2, 2, 2], ADJUSTED);
    expect((await read(content)).warnings).toEqual([expect.stringContaining('"adj_factor" to be applied')]);
  });

  it("earn a warning where one is no number", async () => {
    const { warnings } = await read(file("close,ajexdi", RAW, ["two", "two", "two", 1, 1, 1]));
    expect(warnings).toEqual([expect.stringContaining('"ajexdi" that are not numbers')]);
  });

  it("leave alone prices that are adjusted already, or that a flag names", async () => {
    const factors = [2, 2, 2, 1, 1, 1];
    const { table, warnings } = await read(file("close,ajexdi", ADJUSTED, factors));
    expect([[...table.prices], warnings]).toEqual([ADJUSTED, [expect.stringContaining("not applied")]]);
    for (const split of [2, 1.05])
      expect(await read(file("Close,Stock Splits", ADJUSTED, [0, 0, 0, split, 0, 0]))).toMatchObject({
        table: { prices: Float64Array.from(ADJUSTED) },
        warnings: [],
      });
    expect(await pricesOf(file("close,adj close,ajexdi", RAW, ADJUSTED, factors))).toEqual(ADJUSTED);
    expect(await pricesOf(file("close,ajexdi", RAW, factors), { priceColumn: "close" })).toEqual(RAW);
  });
});

describe("a delisting return", () => {
  it.each([
    ["on a row of its own", [10, 8, ""], [0.01, -0.2, ""], ["", "", -0.9], [10, 8, 0.8]],
    ["beside the last price", [10, 8, -4], [0.01, -0.2, -0.5], ["", "", -0.25], [10, 8, 3]],
    ["that is a gain", [10, 8, ""], [0.01, -0.2, ""], ["", "", 0.25], [10, 8, 10]],
    ["that is total", [10, 8, ""], [0.01, -0.2, ""], ["", "", -1], [10, 8, 8e-6]],
    ["that is unknown", [10, 8, ""], [0.01, -0.2, ""], ["", "S", -55], [10, 8]],
    ["that is in the return too", [10, 8, ""], [0.01, -0.2, -0.9], ["", "", -0.9], [10, 8, 0.8]],
  ])("%s ends the prices", async (_, prices, returns, delisting, expected) => {
    expect(await pricesOf(file("PRC,RET,DLRET", prices, returns, delisting))).toEqual(near(expected));
  });

  it("is said, and ends compounded returns too", async () => {
    const { table, warnings } = await read(file("RET,DLRET", [0, -0.2, ""], ["", "", -0.9]), {
      returnsUnit: "fraction",
    });
    expect([[...table.prices], warnings]).toEqual([
      near([100, 80, 8]),
      [expect.stringMatching(/"DLRET".*ACME \(-90.0%\)/)],
    ]);
    expect(await pricesOf(file("RET,DLRET", [0, -0.2, -0.9], ["", "", -0.9]), { returnsUnit: "fraction" })).toEqual(
      near([100, 80, 8]),
    );
    expect(await pricesOf(file("RET,DLRET", [0, -20, ""], ["", "", -90]), { returnsUnit: "percent" })).toEqual(
      near([100, 80, 8]),
    );
  });

  it("counts where CRSP's newer files give it as a last return without a price", async () => {
    expect(await pricesOf(file("DlyPrc,DlyRet", [10, 8, ""], [0.01, -0.2, -0.9]))).toEqual(near([10, 8, 0.8]));
    expect(await pricesOf(file("DlyPrc,DlyRet", [10, 8, 0], [0.01, -0.2, -0.9]))).toEqual(near([10, 8, 0.8]));
  });
});
