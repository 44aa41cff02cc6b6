import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { readPrices } from "../../../src/prices/read/read.js";
import { ThreadPool } from "../../../src/runner/threads.js";
import { folderOf, lines, pricesOf, refusalOf, weekdays } from "../support.js";

const stock = (...rows) => lines("Date;Close", rows);
const GOOD = { "AAA.csv": stock("14/01/2021;1,5"), "BBB.csv": stock("15/01/2021;2,5") };
const PRICES = { AAA: { "2021-01-14": 1.5 }, BBB: { "2021-01-15": 2.5 } };

it("lists and passes over a folder's empty files and those that are not prices", async () => {
  const folder = folderOf({
    ...GOOD,
    "CCC.csv": stock(),
    "DDD.csv": "",
    "README.md": "# Prices\n\nDownloaded on 2021-02-01, by hand.\n",
    "AAA_dividends.csv": lines("Date,Dividends", "2021-01-14,0.2"),
    "holdings.csv": lines("ticker,weight", "AAA,0.5"),
    "logo.png": Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"),
    "members.csv": lines("Symbol,Sector,Date added,Founded", "AAA,Energy,2001-05-14,1950", "BBB,Banks,2011-06-15,1990"),
    ".hidden.csv": "x",
  });
  symlinkSync(folder, join(folder, "loop"));
  const { table, skipped } = await readPrices(folder);
  expect(pricesOf(table)).toEqual(PRICES);
  expect(skipped.map(({ path, reason }) => [basename(path), /empty/.test(reason)])).toEqual([
    ["AAA_dividends.csv", false],
    ["CCC.csv", true],
    ["DDD.csv", true],
    ["README.md", false],
    ["holdings.csv", false],
    ["logo.png", false],
    ["members.csv", false],
  ]);
});

it("stops at a price file that cannot be read, unless told to skip it", async () => {
  const folder = folderOf({ ...GOOD, "ABC.csv": stock("14/01/2021;1,5", "15/01/2021;oops") });
  expect(await refusalOf(readPrices(folder))).toMatch(/ABC\.csv line 3: "oops".*\n.*`skipBad: true`/);
  const { table, skipped } = await readPrices(folder, { skipBad: true });
  expect([pricesOf(table), skipped[0].reason]).toEqual([PRICES, 'line 3: "oops" is not a number']);
});

it("stops at a named file that is not prices, but not at an empty one among others", async () => {
  const folder = folderOf({ ...GOOD, "notes.txt": "Hello", "CCC.csv": stock() });
  const paths = (...names) => names.map((name) => join(folder, name));
  expect(await refusalOf(readPrices(paths("AAA.csv", "notes.txt")))).toMatch(/notes\.txt: it has no date column/);
  expect(pricesOf((await readPrices(paths("AAA.csv", "CCC.csv", "BBB.csv", "AAA.csv"))).table)).toEqual(PRICES);
});

it("refuses a missing path, and a folder without prices", async () => {
  expect(await refusalOf(readPrices(join(folderOf({}), "nope.csv")))).toMatch(/nope\.csv does not exist/);
  expect(await refusalOf(readPrices(folderOf({})))).toMatch(/No prices were found in .*, which is empty/);
  expect(await refusalOf(readPrices(folderOf({ "a.txt": "Hello" })))).toMatch(
    /passed over .*a\.txt \(it has no date column\)/,
  );
});

it("settles a file's dates and numbers by its siblings, and says so", async () => {
  const { table, warnings } = await readPrices(folderOf({ ...GOOD, "ABC.csv": stock("03/04/2021;1.234") }));
  expect(pricesOf(table).ABC).toEqual({ "2021-04-03": 1234 });
  expect(warnings).toEqual([
    expect.stringMatching(/ABC\.csv: .*day first/),
    expect.stringMatching(/ABC\.csv: .*decimal comma/),
  ]);
});

it.each([
  ["disagree", { ...GOOD, "CCC.csv": stock("01/14/2021;1,5") }],
  ["have other columns", { "AAA.csv": lines("Datum;Kurs", "14/01/2021;1,5") }],
  ["are in another folder", { "other/AAA.csv": GOOD["AAA.csv"] }],
  ["write their dates another way", { "AAA.csv": stock("14.01.2021;1,5") }],
])("does not borrow from siblings that %s", async (_, files) => {
  expect(await refusalOf(readPrices(folderOf({ ...files, "ABC.csv": stock("03/04/2021;1,5") })))).toMatch(
    /cannot tell whether/,
  );
});

it("reads a file for each day, dated by a column, its name or its title", async () => {
  const { table } = await readPrices(
    folderOf({
      "a.csv": lines("Symbol,Date,Close", "AAA,2021-01-13,1.5"),
      "eod_20210114.csv": lines("Symbol,Close,Volume", "AAA,2.5,9", "BBB,7.5,9", "Total,10,18"),
      "c.csv": lines("Closing prices on 15 January 2021", "", "Symbol,Close", "AAA,3.5"),
    }),
  );
  expect(pricesOf(table)).toEqual({
    AAA: { "2021-01-13": 1.5, "2021-01-14": 2.5, "2021-01-15": 3.5 },
    BBB: { "2021-01-14": 7.5 },
  });
});

it("joins a stock's files, and names a stock after its subfolder if need be", async () => {
  const files = {
    "AAA_2020.csv": stock("2020-12-31;1.5"),
    "AAA_2021.csv": stock("2020-12-31;1.5", "2021-01-04;2.5"),
    "BBB/prices.csv": stock("2021-01-04;3.5"),
  };
  expect(pricesOf((await readPrices(folderOf(files))).table)).toEqual({
    AAA: { "2020-12-31": 1.5, "2021-01-04": 2.5 },
    BBB: { "2021-01-04": 3.5 },
  });
});

it("never chooses between two files' prices for one day", async () => {
  const folder = folderOf({ ...GOOD, "AAA (1).csv": stock("14/01/2021;1,6") });
  expect(await refusalOf(readPrices(folder, { skipBad: true }))).toMatch(
    /AAA has two prices on 2021-01-14: 1.6 in .*AAA \(1\)\.csv and 1.5 in .*AAA\.csv/,
  );
});

it("gives the same result on threads, and can be interrupted", async () => {
  const dates = weekdays(2000);
  const padding = "x".repeat(450);
  const files = Array.from({ length: 64 }, (_, at) => [
    `S${at}.csv`,
    lines(
      "Date,Close,Note",
      dates.slice(at).map((date, t) => `${date},${at + t}.25,${padding}`),
    ),
  ]);
  const folder = folderOf({ ...Object.fromEntries(files), "empty.csv": "" });
  const pool = new ThreadPool(3);
  let tasks = 0;
  const run = (...args) => {
    tasks++;
    return pool.run(...args);
  };
  const threaded = await readPrices(folder, {}, { executor: { threads: 3, run } }).finally(() => pool.close());
  const alone = await readPrices(folder);
  expect(tasks).toBeGreaterThan(0);
  expect(Buffer.from(threaded.table.prices.buffer).equals(Buffer.from(alone.table.prices.buffer))).toBe(true);
  expect([threaded.files, threaded.skipped]).toEqual([alone.files, alone.skipped]);

  const controller = new AbortController();
  await expect(
    readPrices(folder, {}, { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toThrow(/abort/);
});
