import { expect, it } from "vitest";
import { csvLine } from "../../src/core/csv.js";
import { addMonths, checkDate, countUpTo } from "../../src/core/dates.js";
import { deriveSeed, Random } from "../../src/core/random.js";
import { fixed, grouped, percent } from "../../src/core/text.js";

it("counts months back to the same day, or to the end of a shorter month", () => {
  expect(addMonths("2024-03-31", -1)).toBe("2024-02-29");
  expect(addMonths("2024-02-29", -12)).toBe("2023-02-28");
  expect(addMonths("2024-01-15", -6)).toBe("2023-07-15");
});

it.each(["2023-02-29", "2023-13-01", "1/2/2023", "2023-1-2", ""])("refuses the date %j", (date) => {
  expect(() => checkDate("--to", date)).toThrow(/is not a date/);
});

it("counts dates up to and including one", () => {
  const dates = ["2020-01-02", "2020-01-06"];
  expect(["2020-01-01", "2020-01-02", "2020-01-05", "2021-01-01"].map((date) => countUpTo(dates, date))).toEqual([
    0, 1, 1, 2,
  ]);
});

it("keeps formulas as text in CSV, and negative numbers as numbers", () => {
  expect(csvLine(["=1+1", "@x", "-A", 'a,"b"', -1.5, null, "BRK.B"])).toBe(`'=1+1,'@x,'-A,"a,""b""",-1.5,,BRK.B\n`);
});

it("formats numbers without a negative zero", () => {
  expect([fixed(-0.001), percent(-0.1234), grouped(-1234567.891, 1), percent(null)]).toEqual([
    "0.00",
    "-12.3%",
    "-1,234,567.9",
    "n/a",
  ]);
});

it("draws evenly, and differently for every stream and seed", () => {
  const random = new Random(1);
  const counts = new Array(10).fill(0);
  for (let draw = 0; draw < 50_000; draw++) counts[random.below(10)]++;
  for (const count of counts) expect(Math.abs(count - 5000)).toBeLessThan(300);
  expect(
    new Set([deriveSeed(1, 0, 1), deriveSeed(1, 1, 0), deriveSeed(2, 0, 1), deriveSeed(2 ** 32 + 1, 0, 1)]).size,
  ).toBe(4);
});
