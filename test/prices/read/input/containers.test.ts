import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../src/core/random.js";
import { LIMITS } from "../../../../src/prices/limits.js";
import { readPrices } from "../../../../src/prices/read/read.js";
import { folderOf, lines, pricesOf, read, refusal, refusalOf, weekdays, workbookOf } from "../../support.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const stock = (base, count = 3) =>
  lines(
    "Date,Close",
    weekdays(count).map((date, t) => `${date},${base + t}.25`),
  );
const zipOf = (files, options = {}) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([n, text]) => [n, Buffer.from(text)])), options));

/** A fixture with each `from` in its parts replaced. */
function edited(name, ...changes) {
  const parts = Object.entries(unzipSync(readFileSync(fixture(name)))).map(([part, bytes]) => [
    part,
    changes.reduce((xml, [from, to]) => xml.replaceAll(from, to), Buffer.from(bytes).toString()),
  ]);
  return zipOf(Object.fromEntries(parts));
}

describe("workbooks", () => {
  it.each([
    ["true", []],
    ["1", [['"true"', '"1"']]],
  ])("counts days from 1904 where date1904 is %s", async (_, changes) => {
    const { table, warnings } = await read(edited("1904-true.xlsx", ...changes));
    expect([table.dates[0], table.dates.at(-1), warnings]).toEqual(["2024-01-08", "2024-01-12", []]);
  });

  it("counts from 1900 where date1904 is false", async () => {
    expect((await read(edited("1904-true.xlsx", ['"true"', '"false"']))).table.dates[0]).toBe("2020-01-07");
  });

  it("counts bare numbers from 1904 too, and says so", async () => {
    const { table, warnings } = await read(edited("1904-true.xlsx", [' s="1"', ""]));
    expect([table.dates[0], warnings]).toEqual(["2024-01-08", [expect.stringMatching(/1904.*2024-01-08/)]]);
  });

  it("knows the date formats that East Asian Excel does not spell out", async () => {
    const { table, report } = await read(edited("1904-true.xlsx", ['<xf numFmtId="164"', '<xf numFmtId="31"']));
    expect([table.dates[0], report.dateFormat]).toEqual(["2024-01-08", "ymd"]);
  });

  it.each(["Asia/Tokyo", "America/Los_Angeles"])("gives the same days in %s", (TZ) => {
    const files = ["iso-date-cells.xlsx", "zero-padded-ticker.xlsx", "old.xls"].map(fixture);
    const script = `const { readPrices } = await import(${JSON.stringify(new URL("../../../../dist/prices/read/read.js", import.meta.url))});
      for (const file of ${JSON.stringify(files)}) console.log((await readPrices(file)).table.dates[0]);`;
    const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { env: { TZ } });
    expect(String(printed)).toBe("2024-01-08\n".repeat(3));
  });

  it.each(["T00:00:00+09:00", "T23:00:00-05:00", ""])("keeps the day of a date cell that ends %j", async (end) => {
    expect((await read(edited("iso-date-cells.xlsx", ["T00:00:00", end]))).table.dates[0]).toBe("2024-01-08");
  });

  it.each([
    ["000000", "005930"],
    ["00000&quot;.HK&quot;", "05930.HK"],
    ["000000_ ", "005930"],
    ["0", "5930"],
    ["#,##0.00", "5930"],
  ])("takes a ticker with the format %s as %s", async (format, ticker) => {
    const { prices } = await read(edited("zero-padded-ticker.xlsx", ['"000000"', `"${format}"`]));
    expect(Object.keys(prices)).toEqual([ticker]);
    expect(Object.values(prices[ticker])).toEqual([20, 21, 22, 23, 24]);
  });

  it("does not round a price to what its format shows", async () => {
    const book = edited("zero-padded-ticker.xlsx", ['s="0"><v>20<', 's="2"><v>20.125<']);
    expect((await read(book)).prices["005930"]["2024-01-08"]).toBe(20.125);
  });

  it.each(["old.xls", "old-1904.xls"])("reads %s", async (name) => {
    const { table, files } = await readPrices(fixture(name));
    const series = { "2024-01-08": 1.234, "2024-01-09": 2.234, "2024-01-10": 3.234 };
    expect([pricesOf(table), files[0].encoding]).toEqual([{ "005930": series, MÜLLER: series }, "xls"]);
  });

  it("passes over old Office files that are no workbooks", async () => {
    const { CFB } = createRequire(import.meta.url)("@e965/xlsx");
    const letter = CFB.utils.cfb_new();
    CFB.utils.cfb_add(letter, "WordDocument", Buffer.from("Dear Sir"));
    const folder = folderOf({ "AAA.csv": stock(10), "letter.doc": CFB.write(letter, { type: "buffer" }) });
    expect((await readPrices(folder)).skipped[0].reason).toMatch(/office document/);
  });

  it("refuses a workbook with a sheet that cannot be read", async () => {
    const book = edited("1904-true.xlsx", ['<c r="B3" s="0">', '<c r="B3" t="s">']);
    expect(await refusal(book)).toMatch(/damaged.*"Sheet1"/);
  });
});

describe("zips", () => {
  const tickersOf = async (content, options, name) => (await read(content, options, name)).table.tickers;

  it("refuses a wrong checksum", async () => {
    expect(await refusalOf(readPrices(fixture("bad-crc.zip")))).toMatch(/checksum of ".*\.csv" is wrong/);
  });

  it("reads both members of one name, and names both if they disagree", async () => {
    expect(await refusalOf(readPrices(fixture("dup-names.zip")))).toMatch(/\[AAA\.csv\] and .*\[AAA\.csv, copy 2\]/);
    const zip = zipOf({ "AAA.csv": stock(10), "AAB.csv": lines("Date,Close", "2022-01-03,15.5") });
    const { table } = await read(Buffer.from(zip.toString("latin1").replaceAll("AAB.", "AAA."), "latin1"));
    expect([table.tickers, table.dates.length]).toEqual([["AAA"], 4]);
  });

  it("names stocks after subfolders, and by UTF-8 that is not flagged", async () => {
    expect((await readPrices(fixture("subfolders.zip"))).table.tickers).toEqual(["AAA", "BBB"]);
    expect((await readPrices(fixture("utf8-noflag.zip"))).table.tickers).toEqual(["MÜLLER"]);
  });

  it("reads a zip as the folder that it unpacks to, with either kind of slash", async () => {
    const files = {
      "us/AAA.csv": stock(10),
      "us/BBB/prices.csv": stock(20),
      "CCC.csv.gz": gzipSync(stock(30)),
      "DDD.xlsx": workbookOf({
        Sheet1: [
          ["Date", "Close"],
          [new Date("2021-01-04"), 4.5],
        ],
      }),
      ".SPX.csv": stock(50),
      "__MACOSX/us/._AAA.csv": "\0\0\0\0",
      "us/.hidden/EEE.csv": stock(60),
    };
    const unpacked = pricesOf((await readPrices(folderOf(files))).table);
    expect(Object.keys(unpacked)).toEqual([".SPX", "AAA", "BBB", "CCC", "DDD"]);
    for (const rename of [(name) => name, (name) => name.replaceAll("/", "\\"), (name) => `./${name}`]) {
      const zip = zipOf(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [rename(name), bytes])));
      expect(await read(zip)).toMatchObject({ prices: unpacked, skipped: [] });
    }
  });

  it("names a lone member after the zip, if its own name says nothing", async () => {
    expect(await tickersOf(zipOf({ "data.csv": stock(10) }), {}, "IBM.zip")).toEqual(["IBM"]);
  });

  it("says so when it guesses the code page of a name, and takes --encoding", async () => {
    const name = iconv.encode("平安", "gbk").toString("latin1");
    const zip = Buffer.from(
      zipOf({ "WXYZ.csv": stock(10) })
        .toString("latin1")
        .replaceAll("WXYZ", name),
      "latin1",
    );
    expect((await read(zip)).warnings[0]).toMatch(/name was read as cp437.*--encoding/);
    expect(await tickersOf(zip, { encoding: "gbk" })).toEqual(["平安"]);
  });

  it("passes over a zip within a zip, and refuses a password", async () => {
    const zip = zipOf({ "AAA.csv": stock(10), "more.zip": zipOf({ "BBB.csv": stock(20) }) });
    expect((await read(zip)).skipped[0].reason).toMatch(/zip within a zip/);
    zip[zip.lastIndexOf("PK\x01\x02") + 8] |= 1;
    expect(await refusal(zip)).toMatch(/password/);
  });

  it("refuses a member that is larger than it claims, or than the limit", async () => {
    const zip = zipOf({ "AAA.csv": stock(10, 500) });
    const size = zip.indexOf("PK\x01\x02") + 24;
    zip.writeUInt32LE(100, size);
    expect(await refusal(zip)).toMatch(/damaged/);
    zip.writeUInt32LE(LIMITS.archiveBytes + 1, size);
    expect(await refusal(zip)).toMatch(/256 MiB/);
  });
});

describe("a flipped bit", () => {
  const two = { "AAA.csv": stock(10, 8), "BBB.csv": stock(20, 8) };
  const later = weekdays(8, "2022-01-03").map((date) => `${date},33.5`);
  const rows = weekdays(8).map((date, t) => [new Date(date), 10.25 + t]);
  it.each([
    ["a zip", zipOf(two, { mtime: "2024-01-01" })],
    ["a zip without compression", zipOf(two, { level: 0, mtime: "2024-01-01" })],
    ["a workbook", Buffer.from(workbookOf({ Sheet1: [["Date", "Close"], ...rows] }))],
    ["a gzip", gzipSync(stock(10, 40))],
    ["a gzip without compression", gzipSync(stock(10, 8), { level: 0 })],
    ["two gzips joined", Buffer.concat([gzipSync(stock(10, 8)), gzipSync(lines(later))])],
  ])("in %s changes no price", async (_, sound) => {
    const { prices } = await read(sound);
    const random = new Random(16);
    const outcomes = new Set();
    // One bit of every byte, up to 400 bytes, so that no field of a header is missed.
    for (let at = 0; at < sound.length; at += Math.ceil(sound.length / 400)) {
      const damaged = Buffer.from(sound);
      damaged[at] ^= 1 << Math.floor(8 * random.next());
      const outcome = await read(damaged).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.name, outcome.stack).toBe("InputError");
      else expect(outcome.prices, `byte ${at}`).toEqual(prices);
      outcomes.add(outcome instanceof Error);
    }
    expect(outcomes).toEqual(new Set([true, false]));
  });

  it("is blamed on the gzip, not on the cell that it spoiled", async () => {
    const padding = "2021-01-04,10.25\n".repeat(200_000);
    const damaged = gzipSync(stock(10) + padding, { level: 0 });
    damaged[damaged.indexOf("11.25")] ^= 64;
    expect(await refusal(damaged)).toMatch(/gzip data is damaged/);
  });
});

describe("wildcards", () => {
  const folder = folderOf({
    "AAA.csv": stock(10),
    "BB.csv": stock(20),
    "notes.txt": "Hello",
    "._AAA.csv": "\0\0\0\0",
    "a (1)/CCC.csv": stock(30),
  });

  it.each([
    ["*.csv", ["AAA", "BB"]],
    ["??.csv", ["BB"]],
    ["*/*.csv", ["CCC"]],
    ["a (*)/CCC.csv", ["CCC"]],
  ])("expands %s", async (pattern, tickers) => {
    expect((await readPrices(join(folder, pattern))).table.tickers).toEqual(tickers);
  });

  it("says when nothing matches", async () => {
    expect(await refusalOf(readPrices(join(folder, "*.xlsx")))).toMatch(/No file matches .*\*\.xlsx/);
  });
});
