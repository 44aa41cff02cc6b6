import { expect, it } from "vitest";
import { priceTableFrom } from "../../src/prices/rows.js";
import { tableOf } from "./support.js";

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
