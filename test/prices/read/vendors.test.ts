// Made-up files in the shapes that vendors and statistics packages write.
import { describe, expect, it } from "vitest";
import { lines, read, refusal, tradedOf, weekdays } from "../support.js";

const DAYS = ["2024-01-16", "2024-01-17", "2024-01-18"];
const CLOSES = [10.5, 10.6, 10.7];
const ACME = { ACME: Object.fromEntries(DAYS.map((date, t) => [date, CLOSES[t]])) };
const each = (row) =>
  DAYS.map((date, t) => row({ date, ms: Date.parse(date), close: CLOSES[t], open: (CLOSES[t] - 0.1).toFixed(1), t }));
const codes = ({ notices }) => notices.map(({ code }) => code);

it.each([
  [
    "Polygon's initials",
    lines(
      "v,vw,o,c,h,l,t,n",
      each(({ ms, open, close, t }) => `${1000 + t},10.55,${open},${close},11,10.2,${ms + 18e6},5${t}`),
    ),
  ],
  [
    "Alpaca's initials",
    lines(
      "t,o,h,l,c,v",
      each(({ date, open, close }) => `${date}T05:00:00Z,${open},11,10.2,${close},900`),
    ),
  ],
  [
    "Binance's bars",
    lines(
      each(
        ({ ms, open, close, t }) =>
          `${ms},${open},11,10.2,${close},1${t}00.5,${ms + 86_399_999},1${t}450.2,5${t},500.1,5200.3,0`,
      ),
    ),
  ],
  [
    "the same in microseconds",
    lines(each(({ ms, open, close }) => `${ms}000,${open},11,10.2,${close},100.5,${ms + 86_399_999}999`)),
  ],
  [
    "Norgate's two closes",
    lines(
      "Date,Close,Volume,Turnover,Unadjusted Close,Dividend",
      each(({ date, close }) => `${date},${close},200,2100,${2 * close},0`),
    ),
  ],
  [
    "Economatica's lines",
    lines(
      'Data,"Fechamento\nnão aj p/ prov","Volume$\nem milhares"',
      each(({ date, close }) => `${date},${close},5`),
    ),
  ],
  [
    "zoo's spaces",
    lines(
      '"Index" "ACME.Close" "ACME.Adjusted"',
      each(({ date, close }) => `${date} 20.5 ${close}`),
    ),
  ],
  [
    "write.table's row names",
    lines(
      '"Date" "Name" "Close"',
      each(({ date, close, t }) => `"${t + 1}" "${date}" "ACME" ${close}`),
    ),
  ],
  [
    "aligned columns",
    lines(
      "             Open  Adj.Close  ",
      each(({ date, close }) => `${date}     NA      ${close}  `),
    ),
  ],
  [
    "aligned names of two words",
    lines(
      "Date        Prev Close   Adj Close",
      each(({ date, close }) => `${date}        9.5        ${close}`),
    ),
  ],
  [
    "spaces before a ticker",
    lines(
      "date close ticker",
      each(({ date, close }) => `${date} ${close} ACME`),
    ),
  ],
  [
    "spaces and times",
    lines(
      "Index Close",
      each(({ date, close }) => `${date} 16:00:00 ${close}`),
    ).replaceAll("\n", "\r\n"),
  ],
])("reads %s", async (_, content) => {
  expect((await read(content)).prices).toEqual(ACME);
});

it("keeps the stocks C, H, L and O apart from a close, a high, a low and an open", async () => {
  const { table } = await read(
    lines(
      "Date,C,H,L,O",
      DAYS.map((date, t) => `${date},5${t}.5,13${t}.5,7${t}.5,6${t}.5`),
    ),
  );
  expect(table.tickers).toEqual([..."CHLO"]);
});

it.each(
  [
    [
      "Stkcd,Trddt,Opnprc,Clsprc",
      "Stkcd,Trddt,Opnprc,Clsprc\n证券代码,交易日期,日开盘价,日收盘价\n没有单位,没有单位,元/股,元/股",
      "Hisa,Siku,Open,Close",
    ],
  ].flat(),
)("reads numeric codes under %j", async (header) => {
  for (const count of [3, 100]) {
    const rows = ["000002", "699001"].flatMap((code, stock) =>
      weekdays(count).map((date) => `${code},${date},1.5,${stock + 1}.25`),
    );
    const { table } = await read(lines(header, rows));
    expect([table.tickers, table.prices[0], table.prices[count]]).toEqual([["000002", "699001"], 1.25, 2.25]);
  }
});

it("says that JSON is JSON", async () => {
  for (const indent of [0, 4]) {
    const chart = { chart: { timestamp: [1_705_381_200, 1_705_467_600], close: [10.5, 10.6] } };
    for (const value of [chart, [chart]])
      expect(await refusal(JSON.stringify(value, null, indent))).toMatch(/it is JSON/);
  }
});

describe("Kenneth French's files", () => {
  const first = ["198511,   1.50,  -2.00", "198512,  -3.00,   4.00", "198601,   2.00, -99.99"];
  const expected = {
    IndA: { "1985-11-30": 101.5, "1985-12-31": 98.455, "1986-01-31": 100.4241 },
    IndB: { "1985-11-30": 98, "1985-12-31": 101.92 },
  };
  const rounded = (prices) =>
    JSON.parse(JSON.stringify(prices, (_, value) => (typeof value === "number" ? Number(value.toFixed(6)) : value)));
  const withSecond = (title, rows) =>
    lines(
      "Made up from the 198601 database.",
      "Missing data are -99.99.",
      "",
      "  Value Weighted -- Monthly",
      ",IndA,IndB",
      first,
      "",
      title,
      ",IndA,IndB",
      rows,
      "",
      "Copyright 1986",
    );

  it.each([
    [
      "other weights",
      withSecond(
        "  Equal Weighted -- Monthly",
        first.map((row) => row.replace(".", "1.")),
      ),
    ],
    ["years", withSecond(" Annual Factors: January-December ", ["  1985,  11.00,  -2.50", "  1986,   3.00,   7.50"])],
    [
      "years, all set apart by spaces",
      withSecond("  Annual", ["  1985,  11.00,  -2.50"]).replaceAll(",Ind", "       Ind").replaceAll(",", ""),
    ],
  ])("give their first table, before one of %s", async (_, content) => {
    const result = await read(content, { returns: true });
    expect([rounded(result.prices), codes(result)]).toEqual([expected, expect.arrayContaining(["other-table"])]);
  });

  it("are one table where a title only heads the next page", async () => {
    const { prices } = await read(lines(",IndA,IndB", first.slice(0, 2), "Second page", ",IndA,IndB", first[2]), {
      returnsUnit: "percent",
    });
    expect(rounded(prices)).toEqual(expected);
  });
});

describe("six digits", () => {
  const dated = (dates) =>
    lines(
      "Date,Close",
      dates.map((date) => `${date},1.5`),
    );
  const months = (count) => Array.from({ length: count }, (_, t) => 201_001 + 100 * Math.floor(t / 12) + (t % 12));

  it("are months where they can be no days, or run over a year", async () => {
    expect((await read(dated([202_401, 202_402]))).table.dates).toEqual(["2024-01-31", "2024-02-29"]);
    expect((await read(dated(months(36)))).table.dates.at(-1)).toBe("2012-12-31");
  });

  it("are otherwise left to a flag", async () => {
    expect(await refusal(dated(months(3)))).toMatch(/a day or a month.*\n.*dateFormat: "ym".*dateFormat: "ymd"/);
    expect((await read(dated(months(3)), { dateFormat: "YYYYMM" })).table.dates[0]).toBe("2010-01-31");
    expect((await read(dated(months(3)), { dateFormat: "ymd" })).table.dates[0]).toBe("2020-10-01");
  });
});

describe("times of day", () => {
  const days = weekdays(10, "2023-01-02");
  const stamped = (hours, write, dates = days) =>
    lines(
      "time,close",
      dates.map((date, t) => `${write(new Date(Date.parse(date) + hours * 36e5))},${t + 1}.5`),
    );
  const seconds = (time) => time / 1000;
  const iso = (time) => time.toISOString();

  it.each([
    ["Sydney's open", -1, "Australia/Sydney"],
    ["Tokyo's midnight", -9, "Asia/Tokyo"],
    ["New York's evening", 25, "America/New_York"],
  ])("at %s go to the trading day, with a warning or by a flag", async (_, hours, timeZone) => {
    for (const write of [seconds, iso]) {
      const [guessed, told] = [await read(stamped(hours, write)), await read(stamped(hours, write), { timeZone })];
      expect([guessed.table.dates, codes(guessed), told.table.dates, codes(told)]).toEqual([
        days,
        ["days-moved"],
        days,
        [],
      ]);
      expect((await read(stamped(hours, write), { timeZone: "none" })).table.dates).not.toEqual(days);
    }
  });

  it("stay on their day where that is a weekday, or where every day trades", async () => {
    const week = Array.from({ length: 14 }, (_, t) => `2023-01-${10 + t}`);
    for (const hours of [0, 5, 21])
      for (const dates of [days, week]) expect((await read(stamped(hours, iso, dates))).table.dates).toEqual(dates);
  });

  it.each(["1969-12-24", "1971-03-01", "1962-01-02"])(
    "are Unix times from %s too, in either order and unit",
    async (first) => {
      const dates = weekdays(10, first);
      for (const write of [seconds, Number])
        for (const order of [dates, dates.toReversed()])
          expect((await read(stamped(14.5, write, order))).table.dates).toEqual(dates);
    },
  );

  it("need a real zone", async () => {
    expect(await refusal(stamped(0, iso), { timeZone: "Mars/Olympus" })).toMatch(/timeZone.*\n.*Asia\/Tokyo/);
  });
});

describe("a repeated day", () => {
  const content = (mark) =>
    lines(
      "Date,Close,No.of Shares",
      `2024-01-17,10.6${mark},900`,
      `2024-01-16,10.3${mark},20`,
      `2024-01-16,10.5${mark},800`,
      `2024-01-16,10.4${mark},10`,
    );

  it("is refused with the ways to choose", async () => {
    expect(await refusal(content(""))).toMatch(/two prices.*\n.*"first".*"last".*"most-traded"/);
  });

  it.each([
    ["first", 10.3, 206],
    ["last", 10.4, 104],
    ["most-traded", 10.5, 8400],
  ])("gives its %s row", async (repeatedDays, price, traded) => {
    const { table, prices } = await read(content(""), { repeatedDays });
    expect([prices.ACME["2024-01-16"], tradedOf(table).ACME[0]]).toEqual([price, traded]);
    // With three decimals, the prices wait for the decimal mark.
    expect((await read(content("00"), { repeatedDays })).prices).toEqual(prices);
  });
});
