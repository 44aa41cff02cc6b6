import { describe, expect, it } from "vitest";
import { readMembers } from "../../../src/prices/lists/members.js";
import { describeWithReference, referencePath } from "../../support/reference.js";
import { fileOf, lines, refusalOf, weekdays } from "../support.js";

async function read(content) {
  const { members, notices } = await readMembers(fileOf(content));
  const spells = members.map(({ ticker, from = "", to = "" }) => (from || to ? `${ticker} ${from}..${to}` : ticker));
  return { spells: spells.sort(), codes: notices.map(({ code }) => code) };
}

const HANDOVER = ["0700 2020-06-22..", "NA 2020-01-15..", "TRUE 2020-01-15..2020-06-21"];

describe("a plain list of members", () => {
  it.each([
    [lines("NA", "0700"), []],
    [lines("Symbol,Sector,Founded", "NA,Banks,1959", "0700,Games,1998"), []],
    [lines("ticker,member", "NA,1", "0700,1", "AAA,0"), []],
    [
      lines(
        "Made-up Fund",
        'Fund Holdings as of,"Dec 31, 2024"',
        'Stock,"-"',
        "",
        "Ticker,Name,Weight (%),Country,Effective Date",
        "NA,NA BANK,60.0,IN,-",
        "0700,TEN,39.0,IN,-",
        "-,CASH,1.0,IN,-",
        "",
        '"Holdings are subject to change, and are no advice."',
      ),
      [],
    ],
    [lines("Symbol,Sector,Date added", "NA,Banks,2001-03-04", "0700,Games,"), ["members-hindsight"]],
    [lines("date,fund,ticker,weight", "01/02/2024,XX,NA,0.6", "01/02/2024,XX,0700,0.4"), ["members-hindsight"]],
  ])("is read from %j", async (content, codes) => {
    expect(await read(content)).toEqual({ spells: ["0700", "NA"], codes });
  });
});

describe("spells", () => {
  it.each([
    [lines("ticker,from,to", "NA,2020-01-15,", "TRUE,2020-01-15,2020-06-21", "0700,2020-06-22,"), []],
    [lines("Removed,Added,Symbol", "-,2020-01-15,NA", "2020-06-22,2020-01-15,TRUE", "present,2020-06-22,0700"), []],
    [lines("Symbol;Von;Bis", "NA;15.01.2020;31.12.9999", "TRUE;15.01.2020;21.06.2020", "0700;22.06.2020;"), []],
    [
      lines("ticker,start_date,end_date", "NA,2020-01-15,", "TRUE,2020-01-15,2020-06-22", "0700,2020-06-22,"),
      ["members-end-dates"],
    ],
    [
      lines("NA 2020-01-15 2099-12-31", "TRUE 2020-01-15 2020-06-21", "0700 2020-06-22 2099-12-31"),
      ["members-end-dates"],
    ],
    [
      lines("NA\t20200115\t20230511", "TRUE\t20200115\t20200621", "0700\t20200622\t20230511"),
      ["members-end", "members-end-dates"],
    ],
    [
      lines("ticker,from,to", "NA,2020-01-15,", "TRUE-202101,2020-01-15,2020-06-21", "0700,2020-06-22,"),
      ["members-suffixes"],
    ],
  ])("are read from %j", async (content, codes) => {
    expect(await read(content)).toEqual({ spells: HANDOVER, codes });
  });

  it("follow their header, until many handovers say otherwise", async () => {
    const days = weekdays(80).filter((_, at) => at % 10 === 0);
    const chain = (count) =>
      lines(
        "ticker,from,to",
        days.slice(0, count).map((day, at) => `S${at},${day},${at + 1 < count ? days[at + 1] : ""}`),
      );
    expect((await read(chain(2))).spells[0]).toBe("S0 2021-01-04..2021-01-18");
    expect((await read(chain(8))).spells[0]).toBe("S0 2021-01-04..2021-01-17");
  });

  it("may be open at the start, and may come again", async () => {
    const { spells } = await read(lines("ticker,from,to", "AAA,,2019-05-31", "AAA,2020-01-15,", "BBB,,"));
    expect(spells).toEqual(["AAA ..2019-05-31", "AAA 2020-01-15..", "BBB"]);
  });

  it.each([lines("ticker,from,to", "AAA,2020-01-15,"), lines("ticker,date added", "AAA,2020-01-15")])(
    "are hindsight where nobody leaves, as in %j",
    async (content) => {
      expect(await read(content)).toEqual({ spells: ["AAA 2020-01-15.."], codes: ["members-hindsight"] });
    },
  );
});

describe("snapshots", () => {
  it.each([
    lines("date,tickers", '2020-01-15,"NA,TRUE"', '2020-06-22,"0700, NA"'),
    lines("date,tickers", "2020-06-22,0700;NA", "2020-01-15,NA;TRUE"),
    lines("date,members", "2020-01-15,NA TRUE", "2020-06-22,0700 NA"),
    lines("date,tickers", `2020-01-15,"['NA', 'TRUE']"`, `2020-06-22,"['0700', 'NA']"`),
    lines("date,tickers", "2020-01-15,NA,TRUE", "2020-06-22,0700,NA"),
    lines("date,tickers,added,removed", '2020-01-15,"NA,TRUE",,', '2020-06-22,"0700,NA",0700,TRUE'),
    lines("2020-01-15,NA,TRUE", "2020-06-22,0700,NA"),
    lines("date,0,1", "2020-01-15,NA,TRUE", "2020-06-22,0700,NA"),
    lines("ticker,date,weight", "NA,2020-01-15,1", "NA,2020-06-22,2", "TRUE,2020-01-15,3", "0700,2020-06-22,4"),
    lines("index_code,con_code,trade_date", "X,NA,20200115", "X,TRUE,20200115", "X,NA,20200622", "X,0700,20200622"),
    lines("20200115,NA", "20200115,TRUE", "20200622,NA", "20200622,0700"),
    lines(
      "date,ticker,in_index",
      ["NA,1", "TRUE,1", "0700,0"].map((cells) => `2020-01-15,${cells}`),
      ["NA,1", "TRUE,0", "0700,1"].map((cells) => `2020-06-22,${cells}`),
    ),
    lines("date,NA,TRUE,0700", "2020-01-15,1,1,0", "2020-03-02,1.0,1.0,", "2020-06-22,1,0,1"),
    lines(",NA,TRUE,0700", "2020-01-15,True,True,False", "2020-06-22,True,False,True"),
    lines("ticker,2020-01-15,2020-06-22", "NA,x,x", "TRUE,x,", "0700,,x"),
    lines("Name,Symbol,2020-01-15,2020-06-22", "Na,NA,1,1", "True Co,TRUE,1,0", "Ten,0700,0,1"),
    lines("date,NA,TRUE,0700,Total,Notes", "2020-01-15,1,1,0,2,checked", "2020-06-22,1,0,1,2,checked"),
    lines("2020-01-15,2020-06-22", "NA,0700", "TRUE,NA"),
  ])("hold until the next in %j", async (content) => {
    expect(await read(content)).toEqual({ spells: HANDOVER, codes: [] });
  });

  it.each([
    lines("2019,2020", "1332,1332", "2002,7203", ",9984"),
    lines(",2019,2020", "0,1332.0,1332", "1,2002.0,7203", "2,,9984"),
    lines("X2020,X2019", "1332,1332", "7203,2002", "9984,NA", "NA,NA"),
    lines("year,code", "2019,1332", "2019,2002", "2020,1332", "2020,7203", "2020,9984"),
  ])("of a year hold from its last day in %j", async (content) => {
    expect(await read(content)).toEqual({
      spells: ["1332 2019-12-31..", "2002 2019-12-31..2020-12-30", "7203 2020-12-31..", "9984 2020-12-31.."],
      codes: ["period-end"],
    });
  });

  it("take the later of two lists of one date", async () => {
    const content = lines("date,tickers", '2020-01-15,"NA,TRUE"', '2020-06-22,"NA,AAA"', '2020-06-22,"NA,0700"');
    expect(await read(content)).toEqual({ spells: HANDOVER, codes: ["members-repeated-date"] });
  });
});

describe("membership", () => {
  it.each([
    [lines("date,add,remove", "2020-01-15,AAA,BBB", '2020-06-22,"CCC,DDD",'), /only changes.*who was a member/],
    [lines("date,ticker,action", "2020-01-15,AAA,added", "2020-01-15,BBB,removed"), /only changes/],
    [lines("Date,Added Ticker,Removed Ticker", "2020-01-15,7203,6758"), /only changes/],
    [
      lines("Date,Added,,Removed,", ",Ticker,Security,Ticker,Security", "2020-01-15,AAA,Aaa,BBB,Bbb"),
      /list of changes/,
    ],
    [lines("2020-01-15,AAA,BBB", "2020-02-17,CCC,DDD", "2020-03-16,EEE,FFF"), /changes/],
    [lines("ticker,from,to", "AAA,2020-01-15,2019-01-15"), /line 2: AAA ends on 2019-01-15, before it starts/],
    [lines("ticker,from,to", "AAA,2020-01-15,", "BBB,soon,"), /line 3: "soon" is not a date/],
    [lines("ticker,from,to", "AAA,2020-01-15,#VALUE!"), /line 2: "#VALUE!" is not a date/],
    [lines("ticker,from,to", "AAA,spring,autumn"), /line 2: "spring" is not a date/],
    [lines("ticker,from,to", "AAA,2020-01-15,", ",2020-01-15,"), /line 3: the row has no ticker/],
    [lines("ticker,from,to", "AAA,03/04/2020,05/06/2021"), /3 April or 4 March/],
    [lines("ticker,one,two", "AAA,2020-01-15,2021-01-15"), /what its columns of dates mean/],
    [lines("date,AAA,BBB", "2020-01-15,10.5,1"), /line 2: "10.5" does not say whether/],
    [lines("date,ticker", "2020-01-15,AAA", ",BBB"), /line 3: the row has no date/],
    [lines("date,ticker", "someday,AAA", "later,AAA"), /line 2: "someday" is not a date/],
    [lines("index,date,ticker", "Big,2020-01-15,AAA", "Small,2020-02-17,BBB"), /line 3: .*"Big".*"Small"/],
    [lines("ticker,start,departure", "AAA,2020-01-15,2021-01-15"), /what its columns of dates mean/],
    [lines("AAA,43845,44000"), /what its columns of dates mean/],
    [lines("Old list,New list", "AAA,BBB", "CCC,DDD"), /which column holds the tickers/],
    [lines("Symbol,Name,CIK"), /no tickers/],
    ["", /no tickers/],
  ])("is refused in %j", async (content, message) => {
    expect(await refusalOf(read(content))).toMatch(message);
  });
});

describeWithReference("real lists of members", () => {
  const real = async (path) => (await readMembers(referencePath(path))).members;
  const on = (members, date) =>
    new Set(members.filter(({ from = "", to = "9" }) => from <= date && date <= to).map(({ ticker }) => ticker));

  it.each([
    ["lists/members-spells.csv", 1230, "2024-01-02", 503],
    ["lists/members-snapshots.csv", 555, "2024-01-02", 503],
    ["lists/members-qlib.txt", 961, "2024-01-02", 300],
    ["lists/members-by-year.csv", 276, "2024-01-02", 225],
    ["markets/sp500-members.csv", 843, "2024-01-02", 503],
    ["markets/sp500-sectors.csv", 503, "2000-01-03", 503],
  ])("%s has %i spells", async (path, count, date, size) => {
    const members = await real(path);
    expect([members.length, on(members, date).size]).toEqual([count, size]);
  });

  it("agree with each other from day to day", async () => {
    const [spells, snapshots, inclusive] = await Promise.all(
      ["lists/members-spells.csv", "lists/members-snapshots.csv", "markets/sp500-members.csv"].map(real),
    );
    for (const date of weekdays(340, "2022-11-08")) expect(on(snapshots, date), date).toEqual(on(spells, date));

    // The third file has renamed tickers under their later names, so it is compared where stocks leave.
    const leavers = inclusive.flatMap(({ ticker, from, to }) => {
      const same = to && spells.find((spell) => spell.ticker === ticker && spell.from === from && spell.to);
      return same ? [(Date.parse(same.to) - Date.parse(to)) / 86_400_000] : [];
    });
    // It ends a spell on a trading day, which is up to a long weekend before the day before the first day out.
    expect([leavers.length, leavers.filter((days) => days >= 0 && days <= 3).length]).toEqual([107, 107]);
  });

  it("are refused where they hold only changes", async () => {
    expect(await refusalOf(real("lists/members-changes.csv"))).toMatch(/cannot say who was a member/);
  });
});
