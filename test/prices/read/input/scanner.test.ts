import fc from "fast-check";
import { expect, it } from "vitest";
import { CellCache } from "../../../../src/prices/read/input/cell-cache.js";
import { Scanner } from "../../../../src/prices/read/input/scanner.js";

function scan(text, take, chunkSize = 1 << 30) {
  const scanner = new Scanner(",");
  scanner.setDecimalMark(".");
  const bytes = Buffer.from(text);
  const records = [];
  for (let at = 0; at < bytes.length; at += chunkSize) {
    scanner.push(bytes.subarray(at, at + chunkSize));
    while (scanner.next()) records.push(take(scanner));
  }
  scanner.end();
  while (scanner.next()) records.push(take(scanner));
  return records;
}

it("gives back the cells that were written, wherever the chunks are cut", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1.,"\né 株'), maxLength: 6 }).map((text) => text.trim());
  const rows = fc.array(fc.array(cell, { minLength: 2, maxLength: 20 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(rows, fc.constantFrom("\n", "\r\n", "\r"), fc.integer({ min: 1, max: 30 }), (table, end, size) => {
      const quote = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
      const text = table.map((row) => row.map(quote).join(",")).join(end);
      expect(scan(text, (record) => record.cells(), size)).toEqual(table);
    }),
    { numRuns: 500 },
  );
});

it("converts decimals of any length to the same double as Number", () => {
  const digits = fc.stringMatching(/^\d{1,20}(\.\d{0,25})?$/);
  const printed = fc.double({ min: 1e-4, max: 1e7, noNaN: true }).map(String);
  fc.assert(
    fc.property(fc.array(fc.oneof(digits, printed), { minLength: 1, maxLength: 50 }), (cells) => {
      expect(scan(cells.join("\n"), (record) => record.number(0))).toEqual(cells.map(Number));
    }),
    { numRuns: 1000 },
  );
});

it("rounds long decimals at and around a tie as Number does", () => {
  const cells = [
    "9007199254740993",
    "9007199254740993.0001",
    "4503599627370496.5",
    "4503599627370497.5",
    "2251799813685248.25",
    "2251799813685248.2501",
    "0.000000000000000000000001",
  ];
  expect(scan(cells.join("\n"), (record) => record.number(0))).toEqual(cells.map(Number));
});

it("counts lines across CRLF and quoted line ends", () => {
  expect(scan('a\r\n"b\r\nc",d\r\n\r\ne', (record) => record.line, 2)).toEqual([1, 2, 4, 5]);
});

it("takes a stray quote for a character, so that it swallows no rows", () => {
  expect(scan('"a,1\nb,2\n"c" d,3\n', (record) => record.cells())).toEqual([
    ['"a', "1"],
    ["b", "2"],
    ['"c" d', "3"],
  ]);
});

it("caches cells without ever confusing two", () => {
  let computed = 0;
  const cache = new CellCache((text) => {
    computed++;
    return Number(text);
  });
  const numbers = Array.from({ length: 9000 }, (_, at) => (at < 6000 ? at % 3000 : (at * 7) % 3000));
  expect(scan(numbers.join("\n"), (record) => cache.get(record, 0))).toEqual(numbers);
  expect(computed).toBe(3000);
});
