import { expect, it } from "vitest";
import { selectUniverse } from "../../src/market/universe.js";
import { importFiles } from "../../src/operations/import.js";
import { requireOneCurrency } from "../../src/prices/currencies.js";
import { openStore } from "../../src/store/store.js";
import { fileOf, lines, read, weekdays } from "./support.js";

const [D1, D2] = weekdays(2);
const WIDE = [`${D1},10.5,20.5`, `${D2},10.6,20.4`];
const long = (currencies, count = 2) =>
  lines(
    "Date,Ticker,Close,Currency",
    Object.entries(currencies).flatMap(([ticker, currency]) =>
      weekdays(count).map((date, t) => `${date},${ticker},${10 + t / 4},${currency}`),
    ),
  );
const codes = ({ notices }) => notices.map(({ code }) => code);

it.each([
  ["a column", long({ AAA: "usd", BBB: "GBX" }), ["USD", "GBp"]],
  ["a column with blanks and rare codes", long({ AAA: "KES", BBB: "n/a" }), ["KES", ""]],
  ["a row", lines("Name,AAA,BBB", "CURRENCY,U$,£", WIDE), ["USD", "GBP"]],
  ["a row of units", lines("Date,AAA,BBB", ",CHF,GBp", WIDE), ["CHF", "GBp"]],
  ["the headers", lines("Date,AAA Close (EUR),BBB Close (JPY)", WIDE), ["EUR", "JPY"]],
  [
    "a field",
    lines(
      "Date,AAA.Close,BBB.Close,AAA.Currency",
      WIDE.map((row) => `${row},SEK`),
    ),
    ["SEK", ""],
  ],
  ["a title", lines("Currency in EUR", "Date,Close", `${D1},1.5`), ["EUR"]],
  ["a wide table's cells", lines("Date,AAA,BBB", `${D1},$10.5,20.5 €`), ["$", "EUR"]],
  ["a long table's cells", lines("Date,Ticker,Close", `${D1},AAA,£10.5`, `${D1},BBB,C$20.5`), ["GBP", "CAD"]],
  ["no table of exchange rates", lines("Date,EUR,JPY", WIDE), undefined],
])("takes the currency from %s", async (_, content, currencies) => {
  expect((await read(content)).table.currencies).toEqual(currencies);
});

it("warns of mixed currencies in an import and a pick, and refuses to add them up", async () => {
  const result = await read(long({ AAA: "USD", BBB: "GBp", CCC: "GBP", DDD: "$" }, 70));
  expect(result.warnings).toEqual([expect.stringContaining("USD (AAA), GBp (BBB) and GBP (CCC)")]);
  expect(selectUniverse(result.table).warnings).toEqual(result.warnings);
  expect(() => requireOneCurrency(result.table, ["BBB", "CCC"])).toThrow(/different currencies/);
  expect(() => requireOneCurrency(result.table, ["AAA", "DDD"])).not.toThrow();
});

it("warns of a stock that changes its currency, and keeps the latest", async () => {
  const result = await read(lines("Date,Close,Currency", `${D2},1.5,EUR`, `${D1},11.5,HRK`));
  expect([result.table.currencies, codes(result)]).toEqual([["EUR"], ["currency-changes"]]);
});

it("stores currencies with each revision", async () => {
  const store = openStore(":memory:");
  const stored = (revision) => store.loadDataset(undefined, revision).table.currencies;
  await importFiles(store, fileOf(lines("Date,BBB,CCC", WIDE)));
  await importFiles(store, fileOf(long({ BBB: "EUR" })));
  expect([stored(), stored(1)]).toEqual([["EUR", ""], undefined]);
  await importFiles(store, fileOf(long({ AAA: "USD" })));
  const relabelled = await importFiles(store, fileOf(long({ BBB: "CHF" })));
  expect([relabelled.changes.currencies, codes(relabelled)]).toEqual([
    ["BBB"],
    ["currency-changes", "mixed-currencies"],
  ]);
  expect([stored(), stored(3)]).toEqual([
    ["USD", "CHF", ""],
    ["USD", "EUR", ""],
  ]);
  store.undoImport();
  expect(stored()).toEqual(["USD", "EUR", ""]);
});
