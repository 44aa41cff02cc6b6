import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readPrices } from "../../src/prices/read/read.js";
import { saved } from "../prices/dialects.js";
import { folderOf, lines, pricesOf, workbookOf } from "../prices/support.js";
import { root, workspace } from "../support/cli.js";

const GERMAN = lines(
  "Kursliste",
  "Datum;Eröffnung;Schluss",
  "15.01.2021;9,5;1.011,25",
  "14.01.2021;9,5;1.010,5",
  "Quelle: erfunden",
);

it("says what it understood", () => {
  const space = workspace();
  space.write("ACME.csv", GERMAN);
  const { stdout } = space.run("import", "ACME.csv");
  expect(stdout).toMatch(/one stock.*semicolons.*Datum, day first.*Schluss, with a decimal comma.*name: ACME.*2 rows/s);
  expect(stdout).toMatch(/1 row \(line 1\): above the table.*1 row \(line 5\): a note/s);
  expect(space.json("import", "ACME.csv", "--dataset", "de")).toMatchObject({
    dataset: "de",
    tickers: 1,
    days: 2,
    firstDate: "2021-01-14",
    lastDate: "2021-01-15",
    files: [{ layout: "single", priceColumn: "Schluss", dateFormat: "dmy" }],
    warnings: [],
  });
});

it("reads standard input, and the day as written in any time zone", () => {
  const space = workspace();
  const input = gzipSync(lines("Date,Close", "2021-01-14 23:30:00-08:00,10.5"));
  expect(space.runWith({ input }, "import", "-").stderr).toMatch(/standard input.*\n.*--ticker/);
  for (const TZ of ["Pacific/Kiritimati", "America/Los_Angeles"]) {
    expect(space.runWith({ input, env: { TZ } }, "import", "-", "--ticker", "0700.HK").status).toBe(0);
    expect(space.runWith({ env: { TZ } }, "prices").stdout).toBe(lines("date,ticker,price", "2021-01-14,0700.HK,10.5"));
  }
});

it("hears Ctrl-C while it waits for input", async () => {
  const { child, ended } = workspace().start("import", "-");
  // The pipe holds far less than this, so the write ends only once the import is reading.
  await new Promise((resolve) => child.stdin.write(`Date,AAA\n${"2021-01-14,1.5\n".repeat(200_000)}`, resolve));
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining("nothing was stored") });
});

it("passes on each flag", () => {
  const space = workspace();
  space.write("odd.csv", Buffer.from(lines("a;b;c;d", "03/04/2021;É;1.234;7"), "latin1"));
  const flags =
    "--date-column a --ticker-column b --price-column c --date-format mdy --decimal comma --encoding latin1";
  space.json("import", "odd.csv", ...flags.split(" "));
  expect(space.json("prices").prices).toEqual([{ date: "2021-03-04", ticker: "É", price: 1234 }]);
});

it("stores nothing of a folder with a bad file, unless told to skip it", () => {
  const space = workspace();
  mkdirSync(space.path("in"));
  space.write("in/ACME.csv", GERMAN);
  space.write("in/BAD.csv", GERMAN.replace("1.010,5", "\x1b[2Jzehn"));
  const { status, stdout, stderr } = space.run("import", "in");
  expect([status, stdout, existsSync(space.path("coplex.db")) && space.run("prices").status !== 2]).toEqual([
    2,
    "",
    false,
  ]);
  expect(stderr).toMatch(/^error: in.BAD\.csv line 4: .*\n.*--skip-bad\.\n$/);
  expect(stderr).not.toContain("\x1b");
  expect(space.json("import", "in", "--skip-bad")).toMatchObject({
    tickers: 1,
    warnings: [expect.stringContaining("BAD.csv")],
  });
});

it("updates a dataset across a split", () => {
  const space = workspace();
  space.json("import", space.write("old.csv", lines("Date,AAA", "2021-01-13,100", "2021-01-14,102")));
  const { warnings, rescaled } = space.json(
    "import",
    space.write("new.csv", lines("Date,AAA", "2021-01-14,51", "2021-01-15,52")),
  );
  expect([warnings, rescaled]).toEqual([[expect.stringContaining("rescaled")], [{ ticker: "AAA", factor: 0.5 }]]);
  expect(space.json("prices").prices.map(({ price }) => price)).toEqual([50, 51, 52]);
});

it("carries later returns on from the stored prices", () => {
  const space = workspace();
  space.json("import", space.write("old.csv", lines("Date,AAA", "2021-01-13,0.125", "2021-01-14,-0.125")), "--returns");
  space.json("import", space.write("new.csv", lines("Date,AAA", "2021-01-15,0.0625", "2021-01-18,0")), "--returns");
  expect(space.json("prices").prices.map(({ price }) => price)).toEqual([112.5, 98.4375, 104.58984375, 104.58984375]);
});

describe("the sample market, saved again", async () => {
  const sample = join(root, "data/prices.csv");
  const { table } = await readPrices(sample);
  const prices = pricesOf(table);
  const pick = (path) => {
    const { holdings, objective, theta } = workspace().json(
      "pick",
      path,
      "--lookback",
      "1y",
      "--iterations",
      "5",
      "--threads",
      "1",
    );
    return { holdings, objective, theta };
  };
  const clean = pick(sample);

  it.each([
    {
      shape: "wide",
      delimiter: ";",
      numbers: "euros",
      dates: "dotted",
      language: "german",
      encoding: "legacy",
      title: true,
    },
    { shape: "long", delimiter: "\t", dates: "monthFirst", encoding: "utf-16le", bom: true, end: "\r\n", gzip: true },
    { shape: "longByTicker", delimiter: "|", dates: "compact", language: "chinese", encoding: "legacy", missing: "NA" },
    { shape: "twoRows", numbers: "dollars", dates: "american", newestFirst: true, footer: true, end: "\r" },
    { shape: "blocks", numbers: "comma", dates: "serial", language: "french", quoteAll: true, missing: "#N/A" },
    { shape: "transposed", numbers: "exponent", dates: "offset", language: "spanish" },
    {
      shape: "perTicker",
      delimiter: ";",
      numbers: "spaces",
      dates: "shortYear",
      language: "polish",
      encoding: "legacy",
    },
    { shape: "perDay", dates: "dayFirst", language: "portuguese", missing: "-" },
  ])("gives the same portfolio as $shape with $dates dates", (dialect) => {
    expect(pick(folderOf(saved(prices, dialect)))).toEqual(clean);
  });

  it("gives the same portfolio as a workbook", () => {
    const rows = table.dates.map((date) => [
      new Date(date),
      ...table.tickers.map((ticker) => prices[ticker][date] ?? null),
    ]);
    expect(pick(folderOf({ "market.xlsx": workbookOf({ Prices: [["Date", ...table.tickers], ...rows] }) }))).toEqual(
      clean,
    );
  });
});
