import { expect, it } from "vitest";
import { readPrices } from "../../../src/prices/read/read.js";
import { folderOf, lines, read, refusal, weekdays } from "../support.js";

const dates = weekdays(8);
const dated = (rows) => rows.map((row, t) => `${dates[t]},${row}`);
const near = (values) => values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 6)));

it.each([
  ["fractions", "Date,ACME", ["", "0.1", "-0.05", "0.02"]],
  ["percentages", "Date,ACME", ["", "10%", "-5%", "2%"]],
  ["bare percentages", "Date,ACME", ["", "10", "-5", "2"]],
  ["a column of returns", "Date,Return", ["NaN", "0.1", "-0.05", "0.02"]],
])("compounds %s with --returns", async (_, header, rows) => {
  const { table } = await read(lines(header, dated(rows)), { returns: true });
  expect([table.tickers, [...table.prices]]).toEqual([["ACME"], near([100, 110, 104.5, 106.59])]);
});

it.each([
  ["Date,AAA,BBB", ["0.01,-0.02", "-0.004,0.03"]],
  ["Date,AAA", ["1.5%", "0.5%"]],
  ["Date,Return", ["0.01", "0.02"]],
  ["date,ticker,ret", ["AAA,0.01", "AAA,0.02"]],
])("refuses returns under %s as prices", async (header, rows) => {
  expect(await refusal(lines(header, dated(rows)))).toMatch(/\n.*`returns: true`/);
});

it("refuses prices as returns, and a loss of more than everything", async () => {
  const prices = lines(
    "Date,ACME",
    weekdays(20).map((date) => `${date},10.5`),
  );
  expect(await refusal(prices, { returns: true })).toMatch(/Leave out `returns`/);
  expect(await refusal(lines("Date,ACME", dated(["0.01", "0.02", "-1.5"])), { returns: true })).toMatch(
    /return of -1.5/,
  );
});

it("leaves a gap where a return is missing", async () => {
  const { table } = await read(lines("Date,AAA,BBB", dated(["0.1,0", "-99.99,0", "0.1,0"])), { returns: true });
  expect([...table.prices.subarray(0, 3)]).toEqual(near([110, Number.NaN, 121]));
});

// A 2-for-1 split on the fourth day, a bid-ask midpoint on the second and a coded return on the fifth.
const SPLIT = ["100,C", "-110,0.1", "99,-0.1", "49.5,0", "54.45,-99", "59.895,0.1"];
const ADJUSTED = near([50, 55, 49.5, 49.5, 54.45, 59.895]);

it("uses a total return beside an unadjusted price", async () => {
  const { table, report } = await read(
    lines("date,PERMNO,TICKER,PRC,RET", dated(SPLIT.map((row) => `10001,ACME,${row}`))),
  );
  expect([table.tickers, [...table.prices], report.priceColumn]).toEqual([
    ["10001"],
    ADJUSTED,
    "RET, compounded to the last PRC",
  ]);
});

it("compounds total returns across files, so that no split shows between them", async () => {
  const rows = dated(SPLIT.map((row) => `10001,${row}`));
  const header = "date,PERMNO,PRC,RET";
  const { table } = await readPrices(
    folderOf({ "a.csv": lines(header, rows.slice(0, 3)), "b.csv": lines(header, rows.slice(3)) }),
  );
  expect([...table.prices]).toEqual(ADJUSTED);
});

it("recognises total returns in percent, and does not use what are no daily returns", async () => {
  const prices = [100, 110, 99, 49.5, 54.45, 59.895];
  const file = (returns) => lines("Date,Close,Total Return", dated(prices.map((price, t) => `${price},${returns[t]}`)));
  expect([...(await read(file([0, 10, -10, 0, 10, 10]))).table.prices]).toEqual(ADJUSTED);
  const { table, warnings } = await read(file([100, 110, 99, 99, 109, 120]));
  expect([[...table.prices], warnings]).toEqual([prices, [expect.stringContaining("not used")]]);
});

it("prefers an adjusted close, or the column asked for", async () => {
  expect([...(await read(lines("Date,Adj Close,RET", dated(["10.5,0.5", "11.5,0.5"])))).table.prices]).toEqual([
    10.5, 11.5,
  ]);
  expect((await read(lines("date,PRC,RET", dated(SPLIT)), { priceColumn: "PRC" })).table.prices[1]).toBe(110);
});
