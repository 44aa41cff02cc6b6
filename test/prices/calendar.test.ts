import { describe, expect, it } from "vitest";
import { dayNumber, isoDate, isWeekend } from "../../src/core/dates.js";
import { Random } from "../../src/core/random.js";
import { requireEligibleStocks, selectUniverse } from "../../src/market/universe.js";
import { tradingCalendar } from "../../src/prices/calendar.js";
import { mergePrices } from "../../src/prices/merge.js";
import { priceTableFrom } from "../../src/prices/rows.js";
import { alignBenchmark } from "../../src/study/backtest/benchmark.js";
import { lines, read, refusal } from "./support.js";

const everyDay = (count, first = "2023-01-02") =>
  Array.from({ length: count }, (_, t) => isoDate(dayNumber(first) + t));
/** A random walk on `dates`, which stands still on those that are `shut`. */
function walk(ticker, dates, shut = () => false) {
  const random = new Random(ticker.charCodeAt(0));
  let price = 50;
  return dates.map((date) => {
    if (!shut(date)) price *= Math.exp(0.01 * random.normal());
    return { date, ticker, price };
  });
}
const codes = ({ notices }) => notices.map(({ code }) => code);
const csv = (rows) =>
  lines(
    "date,ticker,price",
    rows.map(({ date, ticker, price }) => [date, ticker, price].join()),
  );

describe("filled weekends and holidays", () => {
  const dates = everyDay(180);
  const shut = (date) => isWeekend(date) || ["2023-01-16", "2023-04-07"].includes(date);
  const open = (table) => tradingCalendar(table).map((t) => table.dates[t]);
  const filled = [..."ABCD"].flatMap((ticker) => walk(ticker, dates, shut));

  it("are no trading days, and leave the returns as they are without them", () => {
    const [universe, plain] = [filled, filled.filter(({ date }) => !shut(date))].map((rows) =>
      selectUniverse(priceTableFrom(rows)),
    );
    expect([universe.tickers, universe.window, universe.returns]).toEqual([[..."ABCD"], plain.window, plain.returns]);
    expect(codes(universe)).toEqual(["filled-days"]);
  });

  it("are found beside a coin that trades every day, whereas coins keep their weekends", () => {
    expect(open(priceTableFrom([...filled, ...walk("X", dates)])).filter(isWeekend)).toEqual([]);
    expect(open(priceTableFrom([..."XYZ"].flatMap((ticker) => walk(ticker, dates))))).toEqual(dates);
  });

  it("are not seen in a day on which a few thinly traded stocks all stand still", () => {
    const random = new Random(1);
    const weekdays = dates.filter((date) => !isWeekend(date));
    const thin = [..."ABC"].flatMap((ticker) => walk(ticker, weekdays, () => random.next() < 0.3));
    expect(open(priceTableFrom(thin))).toEqual(weekdays);
  });
});

describe("monthly prices", () => {
  const days = everyDay(1096, "2020-01-01");
  const lastOfEach = (dates) => dates.filter((date, t) => date.slice(0, 7) !== dates[t + 1]?.slice(0, 7));
  const [ends, tradingEnds] = [days, days.filter((date) => !isWeekend(date))].map(lastOfEach);
  const starts = ends.map((date) => `${date.slice(0, 8)}01`);

  it("get one date a month where some are dated on its last trading day", async () => {
    const rows = [...walk("A", ends), ...walk("B", tradingEnds), ...walk("C", tradingEnds)];
    const result = await read(csv(rows));
    expect([result.table.dates, [...result.table.prices], codes(result)]).toEqual([
      ends,
      rows.map(({ price }) => price),
      ["dates-merged"],
    ]);
  });

  it("name the cause and the flag where the datings meet only in the dataset", () => {
    const tableOf = (tickers, dates) => priceTableFrom([...tickers].flatMap((ticker) => walk(ticker, dates)));
    const { table } = mergePrices(tableOf("AB", ends), tableOf("CD", tradingEnds));
    expect(() => requireEligibleStocks(selectUniverse(table))).toThrow(
      /one price a month, on other dates.*interval: "monthly"/,
    );
    expect(selectUniverse(table, { interval: "monthly" }).tickers).toEqual([..."ABCD"]);
    const fewer = mergePrices(tableOf("ABC", ends), tableOf("D", starts)).table;
    expect(selectUniverse(fewer).notices).toContainEqual(
      expect.objectContaining({ code: "other-dating", tickers: ["D"] }),
    );
  });

  it("earn a warning where they are dated at the month's start, until a flag moves them", async () => {
    const content = csv(walk("A", starts));
    const [early, moved] = [await read(content), await read(content, { periodEnds: true })];
    expect([codes(early), codes(moved), moved.table.dates]).toEqual([["dated-at-month-start"], [], ends]);
    const index = priceTableFrom(walk("I", days));
    expect([starts, ends].map((dates) => codes(alignBenchmark(early.table, index, dates)))).toEqual([
      ["dated-at-month-start"],
      [],
    ]);
  });
});

it("moves weeks that are dated on Monday to Friday, and refuses to move days", async () => {
  const weekly = (first) => everyDay(42, first).filter((_, t) => t % 7 === 0);
  expect((await read(csv(walk("A", weekly("2023-01-02"))), { periodEnds: true })).table.dates).toEqual(
    weekly("2023-01-06"),
  );
  expect(await refusal(csv(walk("A", everyDay(40))), { periodEnds: true })).toMatch(/weekly or monthly/);
});
