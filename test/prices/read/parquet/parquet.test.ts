// The fixtures hold made-up prices, as polars and Arrow's own writer store them. Those of Arrow have pandas's notes.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../src/core/random.js";
import { exportStored, importFiles, listPrices, openStore, readSectors, runPick } from "../../../../src/index.js";
import { readPrices } from "../../../../src/prices/read/read.js";
import { withThreads } from "../../../../src/runner/threads.js";
import { fileOf, folderOf, lines, pricesOf, read, refusal, refusalOf, tradedOf, weekdays } from "../../support.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}.parquet`, import.meta.url));
const FIRST = { "2024-03-07": 10.1, "2024-03-08": 10.25, "2024-03-12": 1.234 };
const SECOND = { "2024-03-07": 200.5, "2024-03-08": 201, "2024-03-11": 202.75, "2024-03-12": 199.99 };

const parquetOf = (columns, options = {}) =>
  Buffer.from(
    parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })), ...options }),
  );
const csvOf = (columns) =>
  lines(
    Object.keys(columns).join(),
    Object.values(columns)[0].map((_, row) =>
      Object.values(columns)
        .map((data) => data[row] ?? "")
        .join(),
    ),
  );

describe("files of other programs", () => {
  it.each(["zstd", "gzip", "brotli", "lz4"])("reads dates, categories and single precision in %s", async (codec) => {
    const { table, warnings } = await readPrices(fixture(`polars-long-${codec}`));
    expect([pricesOf(table), warnings]).toEqual([{ AAA: FIRST, "005930": SECOND }, []]);
    expect(tradedOf(table).AAA).toEqual([1010, 2050, null, Math.fround(493.6)]);
  });

  it.each([
    ["decimals, at midnight in Tokyo", "polars-tokyo-decimal", "005930"],
    ["an unnamed index of evenings in New York, in two row groups", "arrow-new-york-groups", "BBB"],
    ["an index with a fixed offset", "arrow-offset", "BBB"],
    ["two levels of columns, beside a column of lists", "arrow-multi", "005930"],
  ])("reads %s", async (_, name, second) => {
    const { table, warnings, files } = await readPrices(fixture(name));
    expect([pricesOf(table), warnings, files[0].encoding]).toEqual([{ AAA: FIRST, [second]: SECOND }, [], "parquet"]);
  });

  it("reads pandas's periods as days and months, and refuses others", async () => {
    const periods = (unit, data) =>
      parquetOf(
        { Date: data, AAA: [1.5, 2.5] },
        {
          kvMetadata: [
            {
              key: "pandas",
              value: JSON.stringify({ columns: [{ field_name: "Date", numpy_type: `period[${unit}]` }] }),
            },
          ],
        },
      );
    expect((await read(periods("D", [19_724n, 19_725n]))).table.dates).toEqual(["2024-01-02", "2024-01-03"]);
    expect((await read(periods("M", [648n, 649n]))).table.dates).toEqual(["2024-01-31", "2024-02-29"]);
    expect(await refusal(periods("B", [14_088n, 14_089n]))).toMatch(/period\[B\].*\n.*to_timestamp/);
  });

  it("takes tickers from the folders of a partitioned table", async () => {
    const part = (year) => parquetOf({ date: [`${year}-03-07`], close: [year + 0.5] });
    const folder = folderOf({
      "ticker=BRK%2FB/year=2023/part-0.parquet": part(2023),
      "ticker=BRK%2FB/year=2024/part-0.parquet": part(2024),
      "ticker=AAA/year=2024/00000000.snappy.parquet": part(2024),
    });
    expect(pricesOf((await readPrices(folder)).table)).toEqual({
      AAA: { "2024-03-07": 2024.5 },
      "BRK/B": { "2023-03-07": 2023.5, "2024-03-07": 2024.5 },
    });
  });

  it("reads a file that is packed again, and a list", async () => {
    const bytes = readFileSync(fixture("arrow-offset"));
    for (const packed of [gzipSync(bytes), zipSync({ "prices.parquet": bytes })])
      expect((await read(packed)).prices).toEqual({ AAA: FIRST, BBB: SECOND });
    const sectors = await readSectors(fileOf(parquetOf({ ticker: ["AAA", "NA"], sector: ["Energy", "Banks"] })));
    expect(sectors).toEqual({ AAA: "Energy", NA: "Banks" });
  });
});

describe("a table means what it does as text", () => {
  const days = weekdays(4);
  const twice = (values) => [...values, ...values];
  it.each([
    [
      "blank rows and stocks",
      { Date: days, AAA: [1.5, null, -1.5, 2], BBB: [2.5, null, 3.5, 0], CCC: [null, null, null, null] },
    ],
    ["dates that fall", { Date: days.toReversed(), BBB: [1.5, 2.5, 3.5, 4.5], AAA: [5.5, 6.5, 7.5, 8.5] }],
    ["a repeated row", { Date: [...days, days[0]], AAA: [1.5, 2.5, 3.5, 4.5, 1.5], BBB: [2.5, 2, 3, 4, 2.5] }],
    ["a clash", { Date: [...days, days[0]], AAA: [1.5, 2.5, 3.5, 4.5, 9.5], BBB: [2.5, 2, 3, 4, 2.5] }],
    ["a row with no date", { Date: [...days, null], AAA: [1.5, 2.5, 3.5, 4.5, 9.5], BBB: [2.5, 2, 3, 4, 2.5] }],
    ["an infinite price", { Date: days, AAA: [1.5, 2.5, 3.5, Number.POSITIVE_INFINITY], BBB: [2.5, 2, 3, 4] }],
    ["prices as text", { Date: days, Close: ["$1.50", "n/a", "2.5", "3"] }],
    [
      "numbers for tickers and dates",
      {
        PERMNO: [10_001, 10_001, 10_002, 10_002],
        date: twice([20_240_102, 20_240_103]),
        PRC: [-10.5, 11.5, 20.5, 21.5],
        RET: [0.01, 0.0952, 0.02, 0.05],
      },
    ],
    [
      "factors and currencies",
      {
        tic: twice(["A", "A"]),
        datadate: days,
        prccd: [100.5, 102, 52, 53],
        ajexdi: [2, 2, 1, 1],
        curcdd: twice(["USD", "USD"]),
      },
    ],
  ])("with %s", async (_, columns) => {
    const outcome = (content) =>
      read(content).then(
        ({ table, report, notices }) => [
          { ...table },
          report.rows,
          report.skippedRows,
          notices.map(({ code }) => code),
        ],
        (error) => [error.name, error.message.replace(/\S*ACME.csv/, "")],
      );
    expect(await outcome(parquetOf(columns, { rowGroupSize: 3 }))).toEqual(await outcome(csvOf(columns)));
  });
});

it("reads a large file to the same bits on any number of threads", async () => {
  const dates = weekdays(2100);
  const series = (stock) => Float64Array.from(dates, (_, t) => 10 + ((t * (stock + 1)) % 997) / 7);
  const columns = Object.fromEntries(Array.from({ length: 2000 }, (_, stock) => [`S${1000 + stock}`, series(stock)]));
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data, encoding: "PLAIN" }));
  const options = { codec: "UNCOMPRESSED", statistics: false, rowGroupSize: 2000 };
  const path = fileOf(
    Buffer.from(parquetWriteBuffer({ columnData: [{ name: "Date", data: dates }, ...columnData], ...options })),
  );
  const expected = Buffer.concat(Object.values(columns).map(({ buffer }) => Buffer.from(buffer)));
  for (const threads of [1, 3]) {
    const { prices } = (await withThreads(threads, {}, (context) => readPrices(path, {}, context))).table;
    expect(Buffer.from(prices.buffer, prices.byteOffset, prices.byteLength).equals(expected)).toBe(true);
  }
});

it("refuses a damaged file as bad input, whatever the damage", async () => {
  const sound = readFileSync(fixture("polars-long-zstd"));
  expect(await refusal(sound.subarray(0, -20))).toMatch(/Parquet file is damaged or cut short/);
  const random = new Random(5);
  const names = new Set();
  for (let at = 0; at < sound.length; at += 7) {
    const damaged = Buffer.from(sound);
    damaged[at] ^= 1 << Math.floor(8 * random.next());
    await read(damaged).catch((error) => names.add(error.name === "InputError" ? error.name : error.stack));
  }
  expect([...names]).toEqual(["InputError"]);
});

describe("writing", () => {
  const dates = weekdays(30);
  const rows = dates.map((date, t) => [date, 10 + t / 3, t === 4 ? "" : 20 + t + (t % 2), 30 + t + (t % 3)].join());
  const prices = fileOf(lines("Date,005930,NA,'=SUM", rows));
  const objectsIn = (path) => parquetReadObjects({ file: new Uint8Array(readFileSync(path)).buffer });

  it("gives prices that import back to the same table", async () => {
    const [store, out] = [openStore(":memory:"), `${prices}.parquet`];
    await importFiles(store, prices);
    await listPrices(store, { out });
    expect((await objectsIn(out))[1]).toEqual({ date: new Date(dates[1]), ticker: "005930", price: 10 + 1 / 3 });
    expect(pricesOf((await readPrices(out)).table)).toEqual(pricesOf(store.loadDataset().table));
    expect(await refusalOf(listPrices(store, { out: "-", format: "parquet" }))).toMatch(/needs a file/);
  });

  it("gives a result's table with its types", async () => {
    const [store, out] = [openStore(":memory:"), `${prices}.holdings`];
    const { id } = await runPick(store, {
      paths: [prices],
      theta: 0.99,
      k: 3,
      minCoverage: 0.9,
      screens: false,
    });
    await exportStored(store, id, { out, format: "parquet" });
    const table = await exportStored(store, id, { table: "holdings" });
    const withNulls = (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, value ?? null]));
    expect([table.length, await objectsIn(out)]).toEqual([3, table.map(withNulls)]);
  });
});
