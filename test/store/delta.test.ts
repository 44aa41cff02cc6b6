import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeDelta, encodeDelta } from "../../src/store/revisions/delta.js";
import { randomMarket } from "../support/markets.js";

it("gives back any series exactly, whatever its guide", () => {
  const cents = fc.integer({ min: -100, max: 1e7 }).map((count) => count / 100);
  const seriesOf = (number) =>
    fc.array(fc.tuple(fc.option(number, { nil: Number.NaN }), fc.oneof(number, fc.double())), { minLength: 1 });
  fc.assert(
    fc.property(fc.oneof(...[fc.double(), fc.float(), cents].map(seriesOf)), (pairs) => {
      const [values, guide] = [0, 1].map((side) => Float64Array.from(pairs, (pair) => pair[side]));
      expect([...decodeDelta(encodeDelta(values, guide), guide)]).toEqual([...values]);
    }),
    { numRuns: 500 },
  );
});

it.each([
  ["not rounded", (price) => price],
  ["in cents", (price) => Number(price.toFixed(2))],
  ["to 7 digits", (price) => Number(price.toPrecision(7))],
  ["in single precision", Math.fround],
])("packs a history that was restated for a dividend into a fifth of its size: %s", (_, round) => {
  const { prices } = randomMarket({ stocks: 1, days: 3000, drift: 0 });
  const delta = encodeDelta(
    prices.map(round),
    prices.map((price) => round(price * 0.9937)),
  );
  expect(delta.length).toBeLessThan(prices.byteLength / 5);
});
