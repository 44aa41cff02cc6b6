import { join } from "node:path";
import { expect, it } from "vitest";
import { readPrices } from "../../../src/prices/read/read.js";
import { folderOf, lines, read } from "../support.js";

it.each([
  ["dates in doubt", lines("Date,Close", "03/04/2021,1.5"), {}, "unreadable-file", "dateFormat"],
  ["a word for a price", lines("Date,Close", "2021-01-04,1.5", "2021-01-05,oops"), {}, "unreadable-file", undefined],
  ["no such column", lines("Date,Close", "2021-01-04,1.5"), { priceColumn: "Bid" }, "invalid-option", "priceColumn"],
  ["a long ticker", lines("Date,Ticker,Close", `2021-01-04,${"A".repeat(201)},1.5`), {}, "too-large", "tickerColumn"],
])("gives the refusal of %s a code and an option", async (_, content, options, code, option) => {
  await expect(read(content, options)).rejects.toMatchObject({ code, option });
});

it("names an option by its flag in a notice, and keeps it open for other faces", async () => {
  const { notices, warnings } = await read(lines("Date;Close", "03.04.2021;1,5"));
  expect(notices).toMatchObject([{ code: "date-order-assumed", severity: "warning", text: warnings[0] }]);
  expect(notices[0].text).toMatch(/ACME\.csv: .* use --date-format\.$/);
  expect(notices[0].template).toMatch(/ACME\.csv: .* use \[\[dateFormat\]\]\.$/);
});

it("lists the stocks of every file that shares a notice", async () => {
  const file = (last) => lines(`Date,AAA,B,C,D,E,F,${last}`, "2021-01-04,1.5,,,,,,");
  const { notices } = await readPrices(folderOf({ "a.csv": file("G"), "b.csv": file("H") }));
  expect(notices).toMatchObject([{ code: "stocks-without-prices", tickers: [..."BCDEFGH"] }]);
});

it("gives an order taken from other files as information", async () => {
  const file = (date) => lines("Date,Close", `${date},1.5`);
  const { notices } = await readPrices(folderOf({ "A.csv": file("13/04/2021"), "B.csv": file("03/04/2021") }));
  expect(notices).toMatchObject([{ code: "read-like-other-files", severity: "info" }]);
});

it("names options by their flags in the reason for skipping a file", async () => {
  const file = (price) => lines("Date;Close", `2021-01-04;${price}`);
  const folder = folderOf({ "A.csv": file("1,5"), "B.csv": file("1.5") });
  const { skipped, notices } = await readPrices(folder, { decimal: "comma", skipBad: true });
  expect(skipped).toEqual([{ path: join(folder, "B.csv"), reason: expect.stringContaining("--decimal asks") }]);
  expect(notices).toMatchObject([{ code: "files-skipped", template: expect.stringContaining("[[decimal]] asks") }]);
});
