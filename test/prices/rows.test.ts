import { expect, it } from "vitest";
import { priceTableFrom } from "../../src/prices/rows.js";
import { tableOf, tradedOf } from "./support.js";

const row = { date: "2021-01-04", ticker: "B", price: 2 };

it("sorts rows into a table, allowing repeats and blanks", () => {
  const rows = [
    { date: "2021-01-05", ticker: "__proto__", price: 1 },
    row,
    row,
    { ...row, ticker: "C", price: Number.NaN },
  ];
  expect(priceTableFrom(rows)).toEqual(tableOf({ ["__proto__"]: [null, 1], B: [2] }));
});

it("takes a row's traded value, or else its volume times its price", () => {
  const extras = [{ volume: 10 }, { volume: 10, tradedValue: 7 }, { volume: 0 }, { volume: -1 }, { volume: null }];
  const table = priceTableFrom(extras.map((extra, at) => ({ ...row, ticker: "ABCDE"[at], ...extra })));
  expect(tradedOf(table)).toEqual({ A: [20], B: [7], C: [0], D: [null], E: [null] });
  expect(priceTableFrom([{ ...row, volume: Number.NaN }])).not.toHaveProperty("tradedValue");
});

it.each([
  [[], /no prices/],
  [[row, { ...row, price: 3 }], /B has two prices on 2021-01-04: 2 and 3/],
  [[{ ...row, date: "04/01/2021" }], /"04\/01\/2021" is not a date/],
  [[{ ...row, date: new Date(0) }], /is not a date/],
  [[{ ...row, date: undefined }], /is not a date/],
  [[{ ...row, ticker: 7203 }], /no ticker/],
  [[{ ...row, price: "2" }], /finite number/],
  [[{ ...row, price: Number.POSITIVE_INFINITY }], /finite number/],
])("refuses %j", (rows, message) => {
  expect(() => priceTableFrom(rows)).toThrow(message);
});
