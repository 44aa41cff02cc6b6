import { expect, it } from "vitest";
import { isMissing, parseNumber, provenMark } from "../../../../src/prices/read/cells/numbers.js";

it.each([
  ["$1,234.50", ".", 1234.5],
  ["US$ 12", ".", 12],
  ["-$3.5", ".", -3.5],
  ["$-3.5", ".", -3.5],
  ["(3.50)", ".", -3.5],
  ["−3.5", ".", -3.5],
  ["+.5", ".", 0.5],
  ["1.5E-3", ".", 0.0015],
  ["1,23,456.70", ".", 123456.7],
  ["1'234.50 CHF", ".", 1234.5],
  ["1’234.50", ".", 1234.5],
  ["１２．５", ".", 12.5],
  ["512.4p", ".", 512.4],
  ["Rs. 1,200.5", ".", 1200.5],
  ["2.5%", ".", 0.025],
  ["1.234,5 €", ",", 1234.5],
  ["R$ 141.264", ",", 141264],
  ["1\u00a0234,5 zł", ",", 1234.5],
  ["1\u202f234\u202f567", ",", 1234567],
  ["1,2e3", ",", 1200],
])("reads %s with the mark %s", (cell, mark, value) => {
  expect(parseNumber(cell, mark)).toBe(value);
});

it.each([
  "1,5",
  "12,34.5",
  "1.2.3",
  "1 2",
  "0x10",
  "Infinity",
  "1e999",
  "about 12",
  "12 shares",
  "3.1M",
  "1,234 567",
  "$",
  ".",
])("does not take %s for a number with a decimal point", (cell) => {
  expect(parseNumber(cell, ".")).toBeNaN();
});

it("tells which cells prove a decimal mark", () => {
  expect(["1.5", "0.123", "1234.567", "1,234,567", "1 234.567"].map(provenMark)).toEqual(Array(5).fill("."));
  expect(["1,5", "0,123", "1.234.567", "3,31B", "0,24%"].map(provenMark)).toEqual(Array(5).fill(","));
  expect(["1.234", "141,264", "12", "04.07.2025"].map(provenMark)).toEqual(Array(4).fill(undefined));
});

it("knows the usual spellings of a missing value", () => {
  const spellings = [
    "",
    "NA",
    "n/a",
    "N.A.",
    "NaN",
    "null",
    "None",
    "-",
    "--",
    "—",
    ".",
    "#N/A N/A",
    "#DIV/0!",
    "#NV",
    "k.A.",
    "\\N",
    "<NA>",
    "$ -",
  ];
  expect(spellings.filter((cell) => !isMissing(cell))).toEqual([]);
  expect(["0", "-1", "about", "inf"].filter(isMissing)).toEqual([]);
});
