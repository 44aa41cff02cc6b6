import { describe, expect, it } from "vitest";
import { readScores } from "../../../src/prices/lists/scores.js";
import { fileOf, lines, refusalOf, weekdays, workbookOf } from "../support.js";

const read = (content) => readScores(fileOf(content));
const scoresIn = async (content) =>
  (await read(content)).scores.map(({ date, ticker, score }) => [date, ticker, score].join(" ").trim()).sort();

describe("scores", () => {
  it.each([
    lines("ticker,score", "NA,-0.5", "0700,0", "TRUE,1.25", "AAA,", "BBB,n/a", "NA,-0.50"),
    lines("NA,-0.5", "0700,0", "TRUE,1.25"),
    lines("-0.5,NA", "0,0700", "1.25,TRUE"),
    lines("NA -0.5", "0700 0", "TRUE  1.25"),
    lines("Score;Symbol", "-0,5;NA", "0;0700", "1,25;TRUE"),
    lines("Ticker,Upside", "NA,-50%", "0700,0", "TRUE,125%"),
    lines("TICKER,SCORE", "NA,(0.5)", "0700,-0.0", "TRUE,+1.25e0"),
    lines(",0", "NA,-0.5", "0700,0", "TRUE,1.25"),
    lines(",ticker,mine", "0,NA,-0.5", "1,0700,0", "2,TRUE,1.25"),
    lines("papier,meinung", "NA,-0.5", "0700,0", "TRUE,1.25"),
    lines("My model", "", "Name,Symbol,Price,Total score", "Na,NA,10,-0.5", "Ten,0700,20,0", "T,TRUE,30,1.25"),
  ])("are read without dates from %j", async (content) => {
    expect(await scoresIn(content)).toEqual(["0700 0", "NA -0.5", "TRUE 1.25"]);
  });

  it.each([
    lines("date,ticker,score", "2020-01-31,NA,1", "2020-01-31,7203,-2", "2020-02-29,NA,0"),
    lines("2020-01-31,NA,1", "2020-01-31,7203,-2", "2020-02-29,NA,0"),
    lines("1,NA,31/01/2020", "-2,7203,31/01/2020", "0,NA,29/02/2020"),
    lines("month,ticker,score", "2020-01,NA,1", "2020-01,7203,-2", "2020-02,NA,0"),
    lines("ticker,yyyymm,score", "NA,202001,1", "7203,202001,-2", "NA,202002,0"),
    lines("ticker,date,score", "NA,43861,1", "7203,43861,-2", "NA,43890,0"),
    lines("date,NA,7203", "2020-01-31,1,-2", "2020-02-29,0,"),
    lines(",NA,7203", "Jan 2020,1,-2", "Feb 2020,0,NaN"),
    lines("NA,7203,date", "1,-2,2020-01-31", "0,,2020-02-29"),
    lines("date,NA,7203,Average,Notes", "2020-01-31,1,-2,-0.5,checked", "2020-02-29,0,,0,"),
    lines("Name,Ticker,2020-01,2020-02", "Na,NA,1,0", "Toy,7203,-2,"),
    lines("ticker,2020-01-31,2020-02-29", "NA,1,0", "7203,-2,"),
    workbookOf({
      Scores: [
        ["Date", "NA", 7203],
        [new Date("2020-01-31"), 1, -2],
        [new Date("2020-02-29"), 0, null],
      ],
    }),
  ])("are read with dates from %j", async (content) => {
    expect(await scoresIn(content)).toEqual(["2020-01-31 7203 -2", "2020-01-31 NA 1", "2020-02-29 NA 0"]);
  });

  it.each([
    [lines("year,ticker,score", "2020,AAA,1"), "2020-12-31"],
    [lines("2020,AAA,1"), "2020-12-31"],
    [lines("ticker,2020", "AAA,1"), "2020-12-31"],
    [lines("ticker,fiscal year,score", "AAA,2020,1"), "2020-12-31"],
    [lines("quarter,AAA", "2020Q3,1"), "2020-09-30"],
  ])("are known from the last day of the period in %j", async (content, date) => {
    const { scores, notices } = await read(content);
    expect([scores, notices.map(({ code }) => code)]).toEqual([[{ ticker: "AAA", score: 1, date }], ["period-end"]]);
  });

  it("tell tickers from the names and numbers that they look like", async () => {
    expect(await scoresIn(lines("7203,5", "2002,3"))).toEqual(["2002 3", "7203 5"]);
    expect(await scoresIn(lines("CODE,5", "AAA,3"))).toEqual(["AAA 3", "CODE 5"]);
    expect(await scoresIn(lines("date,CODE,DAY", "2020-01-31,1,2"))).toEqual(["2020-01-31 CODE 1", "2020-01-31 DAY 2"]);
  });

  it("name the column that was taken among others", async () => {
    const { warnings } = await read(lines("ticker,sector,upside", "AAA,Banks,0.5"));
    expect(warnings).toEqual([expect.stringContaining('read from column "upside"')]);
  });

  it("are all read from a file longer than its sample", async () => {
    const rows = weekdays(4000).map((date, at) => `${date},${at},${at < 3900 ? "" : "0.5"}`);
    expect((await read(lines("date,AAA,BBB", rows))).scores).toHaveLength(4100);
  });

  it.each([
    [lines("AAA,1", "AAA,2"), /line 2: AAA has two scores, 2 here and 1 on line 1/],
    [lines("date,AAA,AAA", "2020-01-31,1,2"), /AAA has two scores on 2020-01-31/],
    [lines("03/04/2021,AAA,1"), /line 1: cannot tell whether "03\/04\/2021" is 3 April or 4 March.\nWrite the dates/],
    [lines("date,ticker,score", "2020-01-31,AAA,1", ",BBB,2"), /line 3: the row has no date/],
    [lines("date,ticker,score", "2020-02-30,AAA,1"), /line 2: "2020-02-30" is not a date/],
    [lines("ticker,value,quality", "AAA,1,2"), /which of "value", "quality" holds the scores.\nHead/],
    [lines("ticker,rank", "AAA,1"), /best when lowest/],
    [lines("AAA,high", "BBB,2"), /line 1: "high" is not a score/],
    [lines("AAA,inf", "BBB,2"), /"inf" is not a score/],
    [lines("ticker,score", "AAA,0,5"), /line 2: the row has too many cells/],
    [lines("AAA;0,5", "BBB;0.5"), /line 2: "0.5" is not a score written like the others/],
    [lines('AAA,"1,234"'), /decimals or thousands/],
    [lines("AAA,5%", "BBB,7"), /one way/],
    [lines("ticker,score", "AAA,1", ",2"), /line 3: the score has no ticker/],
    [lines("date,score", "2020-01-31,1"), /which column holds the tickers/],
    [lines("2020-01-31,1,2", "2020-02-29,1,2"), /which column holds the tickers/],
    [lines("AAA", "BBB"), /no column of scores/],
    [lines("ticker,score", "AAA,"), /no scores/],
  ])("are refused in %j", async (content, message) => {
    expect(await refusalOf(read(content))).toMatch(message);
  });
});
