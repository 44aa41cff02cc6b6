import { expect, it } from "vitest";
import { dayNumber, isoDate } from "../../src/core/dates.js";
import { labelledReturnsBy } from "../../src/study/backtest/calendar-returns.js";
import { weekdays } from "../support/markets.js";

const upTo = (last, dates = weekdays(1000, "2021-06-01")) => dates.filter((date) => date <= last);
const everyDay = Array.from({ length: 900 }, (_, day) => isoDate(dayNumber("2021-06-01") + day));
const monthEnds = everyDay.filter((_, day) => everyDay[day + 1]?.endsWith("-01"));
const FIRST = "2021 (from 2021-06-01)";

it.each([
  ["a test within one year", "year", upTo("2021-09-30"), ["2021 (from 2021-06-01 to 2021-09-30)"]],
  ["an end on the last weekday", "year", upTo("2022-12-30"), [FIRST, "2022"]],
  ["an end a day before it", "year", upTo("2022-12-29"), [FIRST, "2022 (to 2022-12-29)"]],
  ["a weekend left where weekends trade", "year", upTo("2022-12-30", everyDay), [FIRST, "2022 (to 2022-12-30)"]],
  [
    "a holiday at the year's end",
    "year",
    upTo("2022-12-30").filter((date) => date < "2021-12-24" || date > "2022-01-04"),
    [FIRST, "2022"],
  ],
  [
    "months missing around the year's end",
    "year",
    upTo("2022-12-30").filter((date) => date < "2021-10-01" || date > "2022-03-01"),
    ["2021 (from 2021-06-01 to 2021-09-30)", "2022 (from 2021-09-30)"],
  ],
  ["monthly prices", "month", upTo("2021-08-31", monthEnds), ["2021-06 (from 2021-06-30)", "2021-07", "2021-08"]],
  [
    "quarterly prices",
    "month",
    ["2021-03-31", "2021-06-30"],
    ["2021-03 (from 2021-03-31)", "2021-06 (from 2021-03-31)"],
  ],
])("labels the periods of %s", (_, unit, dates, labels) => {
  const returns = labelledReturnsBy(
    unit,
    dates.map((date) => ({ date, value: 1 })),
  );
  expect(returns.map(({ label }) => label)).toEqual(labels);
  expect(returns.map(({ partial }) => partial)).toEqual(labels.map((label) => label.includes("(")));
});
