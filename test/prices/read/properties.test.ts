import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../../src/core/random.js";
import { readPrices } from "../../../src/prices/read/read.js";
import { dialects, saved } from "../dialects.js";
import { folderOf, pricesOf, weekdays, workbookOf } from "../support.js";

const RUNS = 400;
const TICKERS = ["AAA", "B", "NA", "TRUE", "005930", "BRK.B", "0700.HK", "LOW", "OPEN", "7203", "^IDX", "EUR=X", "M&M"];

/** Random walks as {ticker: {date: price}}, with gaps after each stock's first date. */
const markets = fc
  .record({
    tickers: fc.shuffledSubarray(TICKERS, { minLength: 1, maxLength: 6 }),
    first: fc.constantFrom("1999-12-20", "2012-01-02", "2021-03-01", "2024-02-05"),
    days: fc.integer({ min: 1, max: 30 }),
    decimals: fc.constantFrom(0, 2, 3, 4, 13),
    level: fc.constantFrom(20, 900, 45_000),
    seed: fc.nat(),
  })
  .map(({ tickers, first, days, decimals, level, seed }) => {
    const random = new Random(seed);
    const walk = () => {
      let price = level * (0.5 + random.next());
      return weekdays(days, first).flatMap((date, t) => {
        price *= Math.exp(0.03 * random.normal());
        return t > 0 && random.next() < 0.1 ? [] : [[date, Number(price.toFixed(decimals))]];
      });
    };
    return Object.fromEntries(tickers.map((ticker) => [ticker, Object.fromEntries(walk())]));
  });

async function readOrRefuse(files) {
  try {
    return await readPrices(folderOf(files));
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return { refusal: error.message };
  }
}

it("gives back a table saved in any dialect exactly, or refuses it for a true ambiguity", async () => {
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(markets, dialects, async (prices, dialect) => {
      const { table, warnings, refusal } = await readOrRefuse(saved(prices, dialect));
      // Bare thousands points between commas, with nothing to show them up, are taken for decimals with a warning.
      fc.pre(!(dialect.numbers === "points" && warnings?.some((warning) => warning.includes("--decimal"))));
      if (refusal) refused++;
      if (refusal) expect(refusal).toMatch(/cannot tell whether.*\n.*`(dateFormat|decimal): /);
      else expect(pricesOf(table)).toEqual(prices);
    }),
    { numRuns: RUNS },
  );
  expect(refused).toBeLessThan(RUNS / 5);
});

it("gives a sound table or a refusal for cut and garbled files", async () => {
  const insertions = fc.oneof(
    fc.constantFrom('"', ",", ";", "\n", "\0", "-", "1e999", "Date", "Close", "%").map(Buffer.from),
    fc.uint8Array({ maxLength: 4 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 7, 60, Number.POSITIVE_INFINITY), insertions), {
    minLength: 1,
    maxLength: 5,
  });
  const workbook = workbookOf({
    Sheet1: [
      ["Date", "AAA"],
      [new Date("2021-01-14"), 1.5],
    ],
  });
  await fc.assert(
    fc.asyncProperty(markets, dialects, edits, fc.nat(9), async (prices, dialect, changes, choice) => {
      let bytes = choice === 0 ? workbook : Object.values(saved(prices, { ...dialect, gzip: choice === 1 }))[0];
      for (const [place, length, inserted] of changes) {
        const at = place % (bytes.length + 1);
        bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + length)]);
      }
      const { table, refusal } = await readOrRefuse({ "ACME.csv": bytes });
      expect(refusal ?? "").not.toMatch(/undefined|NaN\b(?!")|\[object/);
      if (refusal) return;
      expect(table.tickers).toEqual([...new Set(table.tickers.filter(Boolean))].sort());
      expect(table.dates).toEqual(
        [...new Set(table.dates)].sort().map((date) => new Date(date).toISOString().slice(0, 10)),
      );
      expect(table.prices).toHaveLength(table.tickers.length * table.dates.length);
      expect([
        table.prices.some(Number.isFinite),
        table.prices.some((price) => Math.abs(price) === Number.POSITIVE_INFINITY),
      ]).toEqual([true, false]);
    }),
    { numRuns: 2 * RUNS },
  );
});
