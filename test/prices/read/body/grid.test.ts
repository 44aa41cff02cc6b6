import fc from "fast-check";
import { expect, it } from "vitest";
import { Grid } from "../../../../src/prices/read/body/grid.js";

/** Lays out a grid, with the stocks in the order of `keys` and without those that have no value. */
function laidOut(cells, stocks, dates, keys, reversed, expected) {
  const grid = new Grid(expected);
  const known = new Map();
  for (const [stock, date] of cells) {
    known.set(`${stock} ${date}`, 1000 * stock + date);
    grid.put(stock, date, 1000 * stock + date);
  }
  const [usedStocks, usedDates] = [new Uint8Array(stocks), new Uint8Array(dates)];
  grid.markUsed(usedStocks, usedDates);
  const kept = [...usedStocks.keys()].filter((stock) => usedStocks[stock]).sort((a, b) => keys[a] - keys[b]);
  const days = [...usedDates.keys()].filter((date) => usedDates[date] || !reversed);
  if (reversed) days.reverse();
  const series = grid.toSeries({
    rows: Int32Array.from(usedStocks, (_, stock) => kept.indexOf(stock)),
    columns: Int32Array.from(usedDates, (_, date) => days.indexOf(date)),
    height: kept.length,
    length: days.length,
  });
  const slow = kept.flatMap((stock) => days.map((date) => known.get(`${stock} ${date}`) ?? Number.NaN));
  expect(slow.filter((value) => value >= 0).length).toBe(known.size);
  return [series, slow];
}

it("sorts values that came in any order into series", () => {
  const cells = fc.array(fc.tuple(fc.nat(11), fc.nat(399)), { minLength: 1, maxLength: 150, size: "max" });
  const keys = fc.array(fc.nat(), { minLength: 12, maxLength: 12 });
  fc.assert(
    fc.property(cells, keys, fc.boolean(), (cells, keys, reversed) => {
      const [series, slow] = laidOut(cells, 12, 400, keys, reversed, 0);
      expect(series.join()).toBe(slow.join());
    }),
    { seed: 1, numRuns: 100 },
  );
});

it.each([0, 1_000_000])("becomes the table where it lies, when %i values are expected", (expected) => {
  const cells = Array.from({ length: 300_000 }, (_, at) => [at % 600, Math.floor(at / 600)]);
  const keys = Array.from({ length: 600 }, (_, stock) => (stock * 7) % 600);
  const [series, slow] = laidOut(cells, 600, 500, keys, false, expected);
  expect(series.length === slow.length && series.every((value, at) => value === slow[at])).toBe(true);
  expect([series.buffer instanceof SharedArrayBuffer, series.buffer.byteLength > series.byteLength]).toEqual([
    true,
    true,
  ]);
});
