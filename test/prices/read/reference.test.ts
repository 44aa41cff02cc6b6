import { expect, it } from "vitest";
import { readSectors } from "../../../src/prices/lists/lists.js";
import { findProblems } from "../../../src/prices/quality/findings.js";
import { readPrices } from "../../../src/prices/read/read.js";
import { describeWithReference, referencePath, referenceRows } from "../../support/reference.js";
import { pricesOf } from "../support.js";

describeWithReference("vendors' files", () => {
  it("are all read with no options", async () => {
    const rows = referenceRows("expected/layouts.tsv");
    expect(rows).toHaveLength(36);
    for (const row of rows) {
      const { table } = await readPrices(referencePath("layouts", row.file));
      const prices = Object.entries(pricesOf(table)[row.ticker === "(unnamed)" ? table.tickers[0] : row.ticker] ?? {});
      const tolerance = row.price_column_used.startsWith("RET") ? 1e-6 : 0;
      const close = (price, expected) => (Math.abs(price / Number(expected) - 1) <= tolerance ? expected : price);
      const [first, last] = [prices[0] ?? [], prices.at(-1) ?? []];
      expect
        .soft(
          [prices.length, first[0], close(first[1], row.first_price), last[0], close(last[1], row.last_price)],
          `${row.file}: ${table.tickers.slice(0, 3)}`,
        )
        .toEqual([Number(row.n_rows_with_price), row.first_date, row.first_price, row.last_date, row.last_price]);
    }
  });

  it("include a folder with an empty file and two faulty stocks", async () => {
    const { table, skipped } = await readPrices(referencePath("markets", "nasdaq-folder"));
    expect(table.tickers).toHaveLength(18);
    expect(table.tickers).toEqual(expect.arrayContaining(["NA", "NAN", "TRUE"]));
    expect(skipped).toEqual([{ path: expect.stringContaining("POL"), reason: expect.stringContaining("empty") }]);
    expect(findProblems(table).map(({ ticker, kind }) => `${ticker} ${kind}`)).toEqual(
      expect.arrayContaining(["AMBO non-positive", "LBTYA bad-tick", "GOOG near-duplicate", "ABNB late-listing"]),
    );
  });

  it.each([
    ["tiingo/SPY.csv", "volume", 120.3 * 56_002_000],
    ["yahoo-classic/PTR.csv", "Volume", 117.860001 * 167_000],
    ["quantmod/apple.csv", "Volume", 26.3374996185303 * 270_597_600],
    ["crsp-daily/CRSP.csv", "VOL", 29.86 * 77_630_458],
    ["akshare/stock_zh_a_hist_df.csv", "成交额", 390_985_421.82],
  ])("give traded values, as %s does", async (file, column, first) => {
    const { table, files } = await readPrices(referencePath("layouts", file));
    expect([files[0].volumeColumn, table.tradedValue[0]]).toEqual([column, Math.fround(first)]);
  });

  it("include the whole US market, a benchmark and a list of sectors", async () => {
    const { table, warnings } = await readPrices(referencePath("markets", "us-all-2014-2024.csv.gz"));
    expect([table.tickers.length, table.dates.length, warnings]).toEqual([6711, 2518, []]);
    const { table: spy } = await readPrices(referencePath("markets", "SPY.csv"));
    expect([spy.tickers, spy.prices[0]]).toEqual([["SPY"], 85.02796173095703]);
    expect((await readSectors(referencePath("markets", "sp500-sectors.csv"))).ABT).toBe("Health Care");
  });
});
