import { describe, expect, it } from "vitest";
import { lines, read, refusal, weekdays } from "../../support.js";

const closes = (delimiter, ...rows) => lines(`Date${delimiter}Close`, rows.flat());
const datesOf = async (dates, options) =>
  (
    await read(
      closes(
        ";",
        dates.map((date) => `${date};1.5`),
      ),
      options,
    )
  ).table.dates;
const valuesOf = async (content, options) => [...(await read(content, options)).table.prices];

describe("the order of dates", () => {
  it("follows from any one date in the file, however late", async () => {
    const early = weekdays(600).filter((date) => date.slice(8) <= "12");
    const rows = [...early, "2023-05-13"].flatMap((date) =>
      Array.from({ length: 300 }, (_, stock) => `${date.split("-").reverse().join("/")},S${stock},1.5`),
    );
    const { table, report } = await read(lines("date,ticker,price", rows));
    expect([table.dates, report.dateFormat]).toEqual([[...early, "2023-05-13"], "dmy"]);
  });

  it("is asked for where nothing tells", async () => {
    const dates = ["03/03/2021", "03/04/2021", "03/05/2021"];
    expect(
      await refusal(
        closes(
          ";",
          dates.map((date) => `${date};1.5`),
        ),
      ),
    ).toMatch(
      /line 3: cannot tell whether "03\/04\/2021" is 3 April or 4 March\.\nSay which with `dateFormat: "dmy"` or `dateFormat: "mdy"`/,
    );
    expect(await datesOf(dates, { dateFormat: "mdy" })).toEqual(["2021-03-03", "2021-03-04", "2021-03-05"]);
    expect(await datesOf(dates, { dateFormat: "%d/%m/%Y" })).toEqual(["2021-03-03", "2021-04-03", "2021-05-03"]);
  });

  it("is refused where the file has both, or contradicts the flag", async () => {
    expect(await refusal(closes(";", "13/01/2021;1.5", "01/14/2021;1.5"))).toMatch(
      /line 3: "01\/14\/2021".*"13\/01\/2021" on line 2/,
    );
    expect(await refusal(closes(";", "13/01/2021;1.5"), { dateFormat: "mdy" })).toMatch(/line 2: .*month first/);
    expect(await refusal(closes(";", "13/01/2021;1.5"), { dateFormat: "soon" })).toMatch(
      /`dateFormat` cannot be "soon"/,
    );
  });

  it("is assumed, with a warning, for dotted dates and for an unbroken run of months", async () => {
    const dotted = await read(closes(";", "03.04.2021;1.5"));
    expect([dotted.table.dates, dotted.warnings]).toEqual([["2021-04-03"], [expect.stringContaining("day first")]]);
    const months = [2020, 2021].flatMap((year) =>
      Array.from({ length: 12 }, (_, month) => `${month + 1}/1/${year};1.5`),
    );
    const monthly = await read(closes(";", months));
    expect([monthly.table.dates[1], monthly.warnings.slice(0, 1)]).toEqual([
      "2020-02-01",
      [expect.stringContaining("monthly")],
    ]);
  });

  it("places two-digit years across a century", async () => {
    expect(await datesOf(["12/31/99", "01/03/00"])).toEqual(["1999-12-31", "2000-01-03"]);
    expect(await datesOf(["31-Dec-65", "02-Jan-20"])).toEqual(["1965-12-31", "2020-01-02"]);
    const years = Array.from({ length: 95 }, (_, at) => 1926 + at);
    expect(await datesOf(years.map((year) => `06/30/${String(year).slice(2)}`))).toEqual(
      years.map((year) => `${year}-06-30`),
    );
  });

  it("tells two-digit years that come first from those that come last", async () => {
    const dates = weekdays(60);
    const short = dates.map((date) => date.slice(2).split("-"));
    expect(await datesOf(short.map((parts) => parts.join("/")))).toEqual(dates);
    expect(await datesOf(short.map((parts) => parts.toReversed().join("/")))).toEqual(dates);
    expect(await refusal(closes(";", "21/01/14;1.5", "21/01/15;1.5"))).toMatch(
      /`dateFormat: "ymd"` or `dateFormat: "dmy"`/,
    );
  });

  it("reads six digits only where their order shows", async () => {
    const dates = weekdays(60);
    const short = dates.map((date) => date.slice(2).split("-"));
    expect(await datesOf(short.map((parts) => parts.join("")))).toEqual(dates);
    expect(await datesOf(short.map((parts) => parts.toReversed().join("")))).toEqual(dates);
    expect(await refusal(closes(";", "210114;1.5"))).toMatch(/`dateFormat: "ymd"`/);
    expect(await refusal(closes(";", "200101;1.5", "200102;1.5"))).toMatch(/a day or a month/);
  });

  it("reads Excel serials and Unix times", async () => {
    expect(await datesOf(["44210", "44211.5"])).toEqual(["2021-01-14", "2021-01-15"]);
    expect((await read(lines(",AAA", "44210,1.5", "44211,1.5", "44214,1.5"))).table.dates[2]).toBe("2021-01-18");
    expect((await read(closes(",", "1610634600,1.5"))).warnings[0]).toMatch(/UTC/);
    expect(await refusal(closes(",", "2021-01-14,1.5", "44211,1.5"))).toMatch(/two ways/);
  });
});

describe("the decimal mark", () => {
  it("follows from another column", async () => {
    expect(await valuesOf(lines("Data,Último,Var%", '14.01.2021,141.264,"0,24%"', '15.01.2021,998,"1,35%"'))).toEqual([
      141264, 998,
    ]);
    expect(await valuesOf(lines("Date;Close;Volume", "2021-01-14;71,500;1,234,567"))).toEqual([71500]);
  });

  it("follows from a price, however late", async () => {
    const rows = weekdays(800).flatMap((date) => Array.from({ length: 100 }, (_, stock) => `${date},S${stock},1.234`));
    const { prices } = await read(lines("date,ticker,price", rows, '2021-01-04,Z,"1.234,5"'));
    expect([prices.S0["2021-01-04"], prices.Z["2021-01-04"]]).toEqual([1234, 1234.5]);
  });

  it("is a point for bare numbers between commas, and is otherwise asked for", async () => {
    const { table, warnings } = await read(closes(",", "2021-01-14,141.264"));
    expect([table.prices[0], warnings]).toEqual([141.264, [expect.stringContaining("--decimal comma")]]);
    for (const content of [
      closes(";", "2021-01-14;141.264"),
      closes(",", '2021-01-14,"141.264"'),
      closes(",", "14.01.2021,141.264"),
    ]) {
      expect(await refusal(content)).toMatch(
        /line 2: cannot tell whether "141.264" is 141.264 or 141264\.\n.*`decimal: "point"`/,
      );
      expect(await valuesOf(content, { decimal: "comma" })).toEqual([141264]);
      expect(await valuesOf(content, { decimal: "." })).toEqual([141.264]);
    }
  });

  it("is the same throughout", async () => {
    expect(await refusal(closes(";", "2021-01-14;1.5", "2021-01-15;1,5"))).toMatch(
      /line 3: "1,5" is not a number with a decimal point/,
    );
  });
});

describe("odd rows", () => {
  const rows = ["Date,AAA,BBB,CCC", "2021-01-14,10.5,200.5,30.5"];

  it.each([
    ["a word in a price", "2021-01-15,about 11,200.5,30.5", /line 3: "about 11" is not a number/],
    ["an infinite price", "2021-01-15,inf,200.5,30.5", /line 3: "inf" is not a number/],
    ["an impossible date", "2021-02-30,10.5,200.5,30.5", /line 3: "2021-02-30" is not a date/],
    ["a mistyped date", "2O21-01-15,10.5,200.5,30.5", /line 3: "2O21-01-15" is not a date/],
    [
      "an unquoted thousands comma",
      "2021-01-15,10.5,1,200.5,30.5",
      /line 3: the row has 5 cells where the header has 4/,
    ],
    ["a cell lost from the middle", "2021-01-15,10.5,30.6", /line 3: .*"30.6" seems to be in the wrong column/],
    ["a second price for a day", "2021-01-14,10.5,200.5,31", /line 3: CCC has two prices, 30.5 and 31, on 2021-01-14/],
    ["the same day spelled otherwise", "14 Jan 2021,10.5,200.5,31", /line 3: CCC has two prices/],
    ["an intraday price", "2021-01-14 10:30,10.6,200.5,30.5", /two prices.*\n.*intraday/],
    ["another header", "Date,CCC,BBB,AAA\n2021-01-15,30.5,200.5,10.5", /line 3: a second table/],
  ])("refuses %s", async (_, row, message) => {
    expect(await refusal(lines(rows, row, "2021-01-18,10.5,200.5,30.5"))).toMatch(message);
  });

  it("refuses an impossible date in the first row too", async () => {
    expect(await refusal(lines(rows[0], "2021-02-30,1.5,2.5,3.5", rows[1]))).toMatch(
      /line 2: "2021-02-30" is not a date/,
    );
  });

  it("refuses unquoted decimal commas, and a name split by a comma", async () => {
    expect(await refusal(closes(",", "2021-01-14,10,5", "2021-01-15,11,25"))).toMatch(/3 cells where the header has 2/);
    expect(await refusal(lines("Date,AAA,BBB", "2021-01-14,10,5,20,5"))).toMatch(/5 cells where the header has 3/);
    expect(await refusal(lines("Date,Acme, Inc.,Bolt", "2021-01-14,10.5,20.5"))).toMatch(/header has more cells/);
  });

  it("takes missing last cells as blank, and says so", async () => {
    const { prices, warnings } = await read(lines(rows, "2021-01-15,10.6,201.5"));
    expect([prices.BBB["2021-01-15"], prices.CCC]).toEqual([201.5, { "2021-01-14": 30.5 }]);
    expect(warnings[0]).toMatch(/last cells are missing from 1 row \(line 3\)/);
  });

  it.each(["2021-01-1", "2021-01-15,10.6,20", "2021-01-15,10.6,201.5,3", '2021-01-15,10.6,201.5,"30.'])(
    "leaves out a last line cut at %s",
    async (cut) => {
      const { table, warnings } = await read(lines(rows) + cut);
      expect([table.dates, warnings]).toEqual([["2021-01-14"], [expect.stringMatching(/line 3.*cut short/)]]);
    },
  );

  it("leaves out a cut last line of a long file", async () => {
    const start = lines("ticker,date,close,volume", "AAA,2021-01-14,10.5,7", "AAA,2021-01-15,10.5,7");
    for (const cut of ["AAA,2021-01-18,1", "AAA,2021-01-1"])
      expect((await read(start + cut)).table.dates).toHaveLength(2);
  });

  it("counts the rows that it skips, by reason", async () => {
    const { report, warnings } = await read(
      lines("Title", rows, "", "2021-01-15,null,null,null", rows[0], ",1.5,,", "Total,1,2,3"),
    );
    expect(report.skippedRows.map(({ reason, count, firstLine }) => `${firstLine}: ${count} ${reason}`)).toEqual([
      "1: 1 above the table",
      "4: 1 blank",
      "5: 1 no price",
      "6: 1 a repeated header",
      "7: 1 a price with no date",
      "8: 1 a note or total",
    ]);
    expect(warnings).toEqual([expect.stringContaining("a price with no date")]);
  });

  it("warns of a price under a word that is no total, and of a stock that has none", async () => {
    expect((await read(lines(rows, "yesterday,1.5,2.5,3.5"))).warnings).toEqual([
      expect.stringMatching(/line 3.*no date/),
    ]);
    const { warnings } = await read(lines("date,ticker,adj close", "2021-01-14,AAA,1.5", "2021-01-14,BBB,"));
    expect(warnings).toEqual([expect.stringContaining("no price: BBB")]);
  });

  it("keeps prices of 0 or less for the checks to find", async () => {
    expect(await valuesOf(closes(",", "2021-01-14,10.5", "2021-01-15,0", "2021-01-18,-1.5"))).toEqual([10.5, 0, -1.5]);
  });
});
