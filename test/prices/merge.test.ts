import fc from "fast-check";
import { expect, it } from "vitest";
import { mergePrices } from "../../src/prices/merge.js";
import { tableOf } from "./support.js";

function merge(stored, incoming, offset) {
  const { table, warnings } = mergePrices(tableOf({ A: stored }), tableOf({ A: incoming }, offset));
  return [[...table.prices].map((price) => Number(price.toFixed(6))), warnings.join("\n")];
}

it("adds stocks and dates, and changes neither input", () => {
  const [stored, incoming] = [tableOf({ A: [1, 2], B: [5, 6] }), tableOf({ B: [6, 7], C: [8, null] }, 1)];
  const copies = [stored, incoming].map(({ prices }) => [...prices]);
  expect(mergePrices(stored, incoming)).toEqual({
    table: tableOf({ A: [1, 2], B: [5, 6, 7], C: [null, 8] }),
    warnings: [],
    notices: [],
    rescaled: [],
  });
  expect([stored, incoming].map(({ prices }) => [...prices])).toEqual(copies);
});

it.each([
  ["a split", [100, 102, 104, 106], [52, 53, 54], 2, [50, 51, 52, 53, 54], /rescaled.*A \(×0\.5\)/],
  ["a dividend", [100, 200, 100], [198, 99, 101], 1, [99, 198, 99, 101], /×0\.99/],
  ["one shared day", [100, 104], [52, 53], 1, [50, 52, 53], /×0\.5/],
  ["a hole in the new prices", [100, 102, 104], [50, null, 52], 0, [50, 51, 52], /×0\.5/],
  ["rounding alone", [10.123, 10.234], [10.23, 10.5], 1, [10.123, 10.23, 10.5], /^$/],
  [
    "stored prices that were not adjusted",
    [100, 102, 52, 53, 54],
    [51, 52, 53, 54],
    1,
    [50, 51, 52, 53, 54],
    /no steady ratio/,
  ],
  [
    "a corrected tick where they meet",
    [100, 1000, 102, 103],
    [101, 102, 103],
    1,
    [100, 101, 102, 103],
    /replaced.*1 price/,
  ],
  ["a corrected tick as the only shared day", [100, 1000], [101, 102], 1, [100, 101, 102], /replaced/],
  ["a corrected last price", [100, 101, 102, 103], [101, 102, 103.5, 104], 1, [100, 101, 102, 103.5, 104], /replaced/],
  ["a corrected last price of two shared", [100, 101, 102], [101, 102.5, 104], 1, [100, 101, 102.5, 104], /replaced/],
  ["one corrected price", [100, 101, 102], [110], 1, [100, 110, 102], /replaced/],
  ["a stretch corrected from pence", [10, 1100, 1200, 13], [11, 12], 1, [10, 11, 12, 13], /replaced/],
  ["older history on an older scale", [null, 51, 52, 53], [100, 102, 104], 0, [50, 51, 52, 53], /join the latest/],
  ["no shared day", [100, 101], [103, 104], 2, [100, 101, 103, 104], /^$/],
  ["no shared day, across a split", [100, 104], [26.5, 27], 2, [25, 26, 26.5, 27], /4-for-1 split/],
  ["no shared day, across another jump", [100, 100], [41, 42], 2, [100, 100, 41, 42], /may be false.*×0\.41/],
  ["a whole history replaced", [100, 102], [50, 51], 0, [50, 51], /replaced.*×0\.5/],
])("joins prices with %s", (_, stored, incoming, offset, prices, warning) => {
  expect(merge(stored, incoming, offset)).toEqual([prices, expect.stringMatching(warning)]);
});

it("names every stock and day in its notices, however few the text lists", () => {
  const tickers = [..."ABCDEFGHIJKL"];
  const each = (prices) => Object.fromEntries(tickers.map((ticker) => [ticker, prices]));
  const { notices, warnings } = mergePrices(tableOf(each([100, 100])), tableOf(each([41, 42]), 2));
  expect(notices).toEqual([
    { code: "jump-between-imports", severity: "warning", tickers, dates: ["2021-01-06"], text: warnings[0] },
  ]);
  expect(warnings[0]).toContain("and 2 more");
});

it("gives a correction as information, with its date", () => {
  expect(mergePrices(tableOf({ A: [100, 101, 102] }), tableOf({ A: [110] }, 1)).notices).toMatchObject([
    { code: "prices-replaced", severity: "info", tickers: ["A"], dates: ["2021-01-05"] },
  ]);
});

it("does not take a fall over months for a split", () => {
  expect(merge([100], [50], 60)).toEqual([[100, 50], expect.stringMatching(/may be false/)]);
});

it("keeps every return, wherever the restated part begins", () => {
  const moves = fc.array(fc.double({ min: 0.9, max: 1.1, noNaN: true }), { minLength: 6, maxLength: 30 });
  const factor = fc.constantFrom(0.1, 0.25, 0.5, 2 / 3, 0.98, 0.997, 1, 10);
  fc.assert(
    fc.property(moves, factor, fc.nat(), fc.nat(), (steps, ratio, a, b) => {
      let price = 100;
      const truth = steps.map((step) => {
        price *= step;
        return price;
      });
      const [start, end] = [a, b].map((at) => at % (truth.length - 1)).sort((x, y) => x - y);
      const stored = truth.slice(0, end + 1).map((value) => value / ratio);
      const { table } = mergePrices(tableOf({ A: stored }), tableOf({ A: truth.slice(start) }, start));
      expect([...table.prices]).toEqual(truth.map((value) => expect.closeTo(value, 8)));
    }),
    { numRuns: 500 },
  );
});

it.each([2, 3, 8])("takes %i corrected prices from the midst of the history as they are", (count) => {
  const right = Array.from({ length: 30 }, (_, t) => 100 + (t % 3));
  const wrong = right.map((price, t) => (t >= 10 && t < 10 + count ? 1.2 * price : price));
  expect(merge(wrong, right.slice(10, 10 + count), 10)).toEqual([right, expect.stringMatching(/replaced/)]);
});

it("takes scattered corrections as they are", () => {
  const [prices] = merge([100, 101, 113, 104, 105, 126, 107], [103, null, null, 106], 2);
  expect(prices).toEqual([100, 101, 103, 104, 105, 106, 107]);
});

it("keeps a good price where the new one is 0, and says so", () => {
  expect(merge([10, 11, 12], [0, 12, 13], 1)).toEqual([[10, 11, 12, 13], expect.stringMatching(/kept.*A .1 price/)]);
});
