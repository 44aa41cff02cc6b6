import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { mergePrices } from "../../../src/prices/merge.js";
import { readPrices } from "../../../src/prices/read/read.js";
import { fileOf, folderOf, lines, read, refusal, tableOf, tradedOf, weekdays, workbookOf } from "../support.js";

const dates = weekdays(8, "2021-01-13");
const [D1, D2] = dates;
const dated = (rows, separator = ",") => rows.map((row, t) => dates[t] + separator + row);
const BOTH = { AAA: [1050, 2300], BBB: [6000, 0] };

describe("a price file's own volumes", () => {
  it.each([
    [
      "long",
      ["date,ticker,close,volume", `${D1},AAA,10.5,100`, `${D1},BBB,20,300`, `${D2},AAA,11.5,200`, `${D2},BBB,21,0`],
    ],
    ["compound", ["Date,AAA.Close,AAA.Volume,BBB.Close,BBB.Volume", ...dated(["10.5,100,20,300", "11.5,200,21,0"])]],
    [
      "two-row",
      [
        "Price,Adj Close,Adj Close,Close,Close,Volume,Volume",
        "Ticker,AAA,BBB,AAA,BBB,AAA,BBB",
        "Date,,,,,,",
        ...dated(["5,6,10.5,20,100,300", "5.5,6.5,11.5,21,200,0"]),
      ],
    ],
    [
      "side-by-side",
      [
        "AAA,,,BBB,,",
        "Date,Close,Volume,Date,Close,Volume",
        `${D1},10.5,100,${D2},21,0`,
        `${D2},11.5,200,${D1},20,300`,
      ],
    ],
  ])("are read from a %s table", async (_, rows) => {
    const { table, report, warnings } = await read(lines(rows));
    expect([tradedOf(table), report.volumeColumn.toLowerCase(), warnings]).toEqual([BOTH, "volume", []]);
  });

  it.each([
    ["Adj Close,Close,Volume", "5,10.5,100", 1050],
    ["Adj Close,Volume", "5,100", 500],
    ["Adj Close,Adj Volume,Close,Volume", "5,400,10.5,100", 1050],
    ["Adj Close,Adj Volume,Close", "5,400,10.5", 2000],
    ["Adj Close,Adj Volume,Volume", "5,400,100", 2000],
    ["Close,Adj Volume", "10.5,400", undefined],
    ["Close,Volume,Dollar Volume", "10.5,100,999", 999],
    ["Close,Volume,Turnover", "10.5,100,1040", 1040],
    ["Close,Volume,Turnover", "10.5,100,0.3", 1050],
    ["Close,Turnover", "10.5,1040", undefined],
    ["Close,Turnover (USD)", "10.5,1040", 1040],
    ["Fechamento,Quantidade,Volume", "10.5,100,1040", 1040],
    ["收盘,成交量,成交额", "10.5,1,1040", 1040],
    ["終値,出来高", "10.5,100", 1050],
    ["Close,Vol", "10.5,0.23", undefined],
    ["Close,Trades", "10.5,12", undefined],
    ["Total Return Index,Volume", "1500.5,100", undefined],
    ["PRC,VOL", "-10.5,100", 1050],
    ["Close,Volume", '10.5,"1,234,567"', Math.fround(10.5 * 1234567)],
    ["Close,Volume", '10,"1,234"', 12340],
    ["Close,Vol.", "10.5,1.2M", 12_600_000],
    ["Close,Volume", "10.5,350k", 3_675_000],
  ])("under %s, %s is a traded value of %s", async (header, row, value) => {
    const { table, report } = await read(lines(`Date,${header}`, dated([row, row, row])));
    expect(tradedOf(table)?.ACME).toEqual(value && [value, value, value]);
    expect(report.volumeColumn === null).toBe(value === undefined);
  });

  it("follow the prices' decimal mark, however late that shows", async () => {
    const { table } = await read(
      lines("Datum;Schluss;Volumen", dated(["1.000;2.000", "999,5;1,5K", "998,5;2.000"], ";")),
    );
    expect(tradedOf(table).ACME).toEqual([2_000_000, 1_499_250, 1_997_000]);
  });

  it("are unknown where they cannot be read, and cost no price and no warning", async () => {
    const volumes = ["100", "lots", "-5", "", '"1.234,5"', "5%", "1e60", "20210113"];
    const { table, warnings } = await read(lines("Date,Close,Volume", dated(volumes.map((volume) => `0.5,${volume}`))));
    expect(tradedOf(table).ACME).toEqual([50, null, null, null, null, null, null, Math.fround(20210113 / 2)]);
    expect([[...table.prices], warnings]).toEqual([volumes.map(() => 0.5), []]);
  });

  it("are not taken from another table's dates, a bond's row, or a number split at its commas", async () => {
    const apart = await read(lines("Date,Close,Date,Volume", `${D1},10.5,${D2},1`, `${D2},11.5,${dates[2]},2`));
    expect(apart.table).not.toHaveProperty("tradedValue");
    const series = await read(
      lines("Date,Symbol,Series,Close,Volume", `${D1},AAA,N1,99,7`, `${D1},AAA,EQ,10.5,100`, `${D1},BBB,N1,20,3`),
    );
    expect(tradedOf(series.table)).toEqual({ AAA: [1050], BBB: [60] });
    const split = await read(
      lines("Date,High,Low,Close,Volume", dated(["11,10,10.5,1,200", "11,10,10.5,1,300", "11,10,10.5,100"])),
    );
    expect(tradedOf(split.table).ACME).toEqual([null, null, 1050]);
  });

  it("keep their places when files are joined and blank dates dropped", async () => {
    const { table } = await readPrices(
      folderOf({
        "AAA.csv": lines("Date,PRC,VOL,RET", dated(["10,100,0", ",5,0.0", "5.5,400,0.1"])),
        "BBB.csv": lines("Date,Close", dated(["20"])),
      }),
    );
    expect(tradedOf(table)).toEqual({ AAA: [1000, 2200], BBB: [null, null] });
  });

  it("are not read beside returns", async () => {
    const { table } = await read(lines("Date,Return,Close,Volume", dated(["0.1,10,5", "0.1,11,5"])), { returns: true });
    expect(table).not.toHaveProperty("tradedValue");
  });
});

describe("a file of volumes", () => {
  const PRICES = lines("Date,AAA,BBB", dated(["10.5,20", "11.5,21"]));
  const WIDE = lines("Date,BBB,AAA,CCC", dated(["300,100,1", "0,200,1"]));
  const long = (name) => lines(`date,ticker,${name}`, `${D1},AAA,100`, `${D1},BBB,300`, `${D2},AAA,200`, `${D2},BBB,0`);
  const withVolumes = (content, prices = PRICES) => read(prices, { volume: fileOf(content, "volumes.csv") });
  const sheet = (...rows) => [["Date", "AAA", "BBB"], ...rows.map((row, t) => [dates[t], ...row])];

  it.each([
    ["wide", WIDE],
    ["gzipped", gzipSync(WIDE)],
    ["long", long("volume")],
    ["long, under an unknown name", long("traded")],
    ["transposed", lines(`Ticker,${D1},${D2}`, "AAA,0.1k,0.2k", "BBB,300,0")],
    [
      "among other fields",
      lines("Date,AAA.Close,AAA.Volume,BBB.Close,BBB.Volume", dated(["1,100,1,300", "1,200,1,0"])),
    ],
    ["a sheet", workbookOf({ Close: sheet([1, 2], [1, 2]), Volume: sheet([100, 300], [200, 0]) })],
  ])("may be %s", async (_, content) => {
    const { table, warnings } = await withVolumes(content);
    expect([tradedOf(table), warnings]).toEqual([BOTH, []]);
  });

  it("may be a folder of one-stock files", async () => {
    const volume = folderOf({
      "AAA_volume.csv": lines("Date,Volume", dated([100, 200])),
      "BBB.csv": lines("Date,Close,Volume", dated(["1,300", "1,0"])),
    });
    expect(tradedOf((await read(PRICES, { volume })).table)).toEqual(BOTH);
  });

  it.each([
    [
      ['"1,234"', '"5,000"'],
      [1234, 5000],
    ],
    [
      ['"1,234,567"', "1.2M"],
      [1234567, 1.2e6],
    ],
    [
      ['"1,5 Mio."', '"1.000"'],
      [1.5e6, 1000],
    ],
    [
      ["20210114", "20210115"],
      [20210114, 20210115],
    ],
  ])("reads %j", async (cells, shares) => {
    const rows = dated([...cells, 7, 8].map((cell) => `${cell},${cell}`));
    const { table } = await withVolumes(lines("Date,AAA,BBB", rows), lines("Date,AAA", dated([2, 2])));
    expect(tradedOf(table).AAA).toEqual(shares.map((count) => Math.fround(2 * count)));
  });

  it("goes with the unadjusted close, in place of the price file's own volumes", async () => {
    const prices = lines("Date,Ticker,Adj Close,Close,Volume", dated(["AAA,5,10.5,1", "AAA,6,11.5,1"]));
    expect(tradedOf((await withVolumes(WIDE, prices)).table)).toEqual({ AAA: BOTH.AAA });
  });

  it("need not have the columns that are named for the prices", async () => {
    const prices = lines("When,What,Close", dated(["AAA,10.5", "AAA,11.5"]));
    const { table } = await read(prices, { dateColumn: "When", tickerColumn: "What", volume: fileOf(WIDE) });
    expect(tradedOf(table)).toEqual({ AAA: BOTH.AAA });
  });

  it("says how many dates it does not reach", async () => {
    const { notices } = await withVolumes(lines("Date,AAA,BBB", dated(["1,2"])));
    expect(notices).toMatchObject([{ code: "dates-without-volume", dates: [D2] }]);
  });

  it("says which stocks have no volume, and which a negative one", async () => {
    const { table, notices } = await withVolumes(lines("Date,AAA", dated([-1, 2])));
    expect(tradedOf(table)).toEqual({ AAA: [null, 23], BBB: [null, null] });
    expect(notices).toMatchObject([
      { code: "stocks-without-volume", tickers: ["BBB"], text: expect.stringContaining("1 stock has no volume") },
      { code: "negative-volume", tickers: ["AAA"] },
    ]);
  });

  it.each([
    [lines("Date,XXX,YYY", dated(["1,2"])), /shares no stock.*XXX.*AAA/],
    [lines("Date,AAA,BBB", "1999-01-14,1,2"), /shares no date/],
    [PRICES, /holds the prices themselves/],
    [long("close"), /no column of share counts/],
    [lines("Date,AAA,BBB", dated(["1,2", "3,4", "5,lots"])), /line 4: "lots" is not a number.*no volume/s],
    [lines("Date,AAA,BBB", `${D1},1,2`, `${D1},3,2`), /AAA has two volumes/],
  ])("is refused if it does not fit (%#)", async (content, message) => {
    expect(await refusal(PRICES, { volume: fileOf(content) })).toMatch(message);
  });

  it("is refused with returns", async () => {
    expect(await refusal(PRICES, { volume: fileOf(WIDE), returnsUnit: "percent" })).toMatch(/`volume` cannot go with/);
  });
});

it("merges traded values without rescaling them, and the new win where they are known", () => {
  const traded = (table, values) => ({ ...table, tradedValue: Float32Array.from(values) });
  const stored = traded(tableOf({ B: [100, 102, 104, 106] }), [1, 2, 3, 4]);
  const incoming = traded(tableOf({ A: [1, 1, 1, 1], B: [51, 52, 53, 54] }, 1), [5, 5, 5, 5, 0, Number.NaN, 8, 9]);
  const { table, rescaled } = mergePrices(stored, incoming);
  expect(rescaled).toEqual([{ ticker: "B", factor: 0.5 }]);
  expect(tradedOf(table)).toEqual({ A: [null, 5, 5, 5, 5], B: [1, 0, 3, 8, 9] });
  expect(tradedOf(mergePrices(stored, tableOf({ B: [106, 108] }, 3)).table)).toEqual({ B: [1, 2, 3, 4, null] });
  expect(mergePrices(tableOf({ B: [1] }), tableOf({ B: [1] })).table).not.toHaveProperty("tradedValue");
});
