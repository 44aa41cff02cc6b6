import { expect, it } from "vitest";
import { isoDateOf, parseDate, parseNumericDate } from "../../../../src/prices/read/cells/dates.js";

it.each([
  "2021-03-25",
  "2021/3/25",
  "2021.03.25",
  "2021. 03. 25.",
  "2021- 03- 25",
  "20210325",
  "20210325.0",
  "20210325 16:00:00",
  "20210325T160000Z",
  "20210325160000",
  "2021-03-25 00:00:00-05:00",
  "2021-03-25T23:59:59.999+14:00",
  "2021-03-25T00:00:00.000Z",
  "2021-03-25 00:00:00 UTC",
  "2021-03-25 00:00:00 America/New_York",
  "2021-03-25 00:00:00 +0100",
  "2021-03-25+01:00",
  "25/03/2021",
  "25.3.2021 17:35",
  "25.03.2021 17.35.00",
  "25.03.2021 00:00:00.000 GMT+0100",
  "25-03-2021",
  "25-Mar-2021",
  "25MAR2021",
  "25MAR2021:00:00:00",
  "Mar 25, 2021",
  "Mar. 25 2021",
  "March 25th, 2021",
  "Mar 25, 2021 04:00 PM",
  "Thursday, March 25, 2021",
  "Thu Mar 25 00:00:00 EDT 2021",
  "Thu 25/03/2021",
  "Do., 25.03.2021",
  "2021-Mar-25",
  "25. März 2021",
  "25 Mrz 2021",
  "jeudi 25 mars 2021",
  "25 de marzo de 2021",
  "25/mar/2021",
  "25 de março de 2021",
  "25 marca 2021 r.",
  "25 мар. 2021 г.",
  "2021年3月25日",
  "2021年03月25日 星期四",
  "2021/03/25(木)",
  "2021년 03월 25일",
  "110/03/25",
])("reads %s", (cell) => {
  expect(isoDateOf(parseDate(cell)?.dmy ?? 0)).toBe("2021-03-25");
});

it("gives a month without a day its last day", () => {
  expect(["2020-02", "Feb 2020"].map((cell) => isoDateOf(parseDate(cell).ymd))).toEqual(["2020-02-29", "2020-02-29"]);
});

it.each([
  "2021-02-29",
  "2021-13-01",
  "31/31/2021",
  "1900-02-29",
  "123456",
  "1.234.567",
  "2020.10",
  "12:30:00",
  "Total 2021",
  "1 jui 2021",
])("does not take %s for a date", (cell) => {
  expect(parseDate(cell)).toBeUndefined();
});

it.each(["44280", "44280.75", "44280,0", "1616630400", "1616630400000", "1616630400000000000", "25032021"])(
  "reads the number %s as a date",
  (cell) => {
    expect(isoDateOf(parseNumericDate(cell)?.dmy ?? 0)).toBe("2021-03-25");
  },
);
