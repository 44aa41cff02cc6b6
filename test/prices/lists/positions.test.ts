import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { readPositions } from "../../../src/prices/lists/positions/positions.js";
import { fileOf, lines, refusalOf, workbookOf } from "../support.js";

const exported = (name) => fileURLToPath(new URL(`positions/${name}.csv`, import.meta.url));
const among =
  (...tickers) =>
  (ticker) =>
    tickers.find((each) => each === ticker.toUpperCase());
const read = (content, options = {}, known = among("AAA", "BBB", "CCC")) =>
  readPositions(fileOf(content), options, known);
const amounts = ({ holdings }, key) => Object.fromEntries(holdings.map((holding) => [holding.ticker, holding[key]]));
const said = ({ notices }) => notices.map(({ text }) => text).join("\n");

describe("a made-up export in the layout of", () => {
  it.each([
    ["vanguard", "Total Value", 1000, []],
    ["fidelity-accounts", "Current Value", 1000, ["2023-06-30"]],
    ["schwab-accounts", "Market Value", 1000, ["2023-06-30"]],
    ["ibkr-positions", "Value", undefined, []],
    ["ibkr-statement", "Value", 1000, ["2023-06-30"]],
    ["ibkr-flex", "PercentOfNAV", undefined, ["2023-06-30"]],
    ["etrade", "Value $", 1000, ["2023-06-30"]],
    ["merrill", "Value", 1000, ["2023-06-30"]],
    ["merrill-holdings", "Value ($)", 1000, ["2023-06-30"]],
    ["degiro", "Value in EUR", 1000, []],
    ["trading-212", "Value", undefined, []],
    ["ishares-footer", "Weight (%)", undefined, ["2023-06-30"]],
    ["ishares-german", "Gewichtung (%)", 1000, ["2023-06-30"]],
    ["invesco", "Weight", undefined, ["2023-06-30"]],
    ["ark", "weight (%)", 1000, ["2023-06-30"]],
  ])("%s gives its shares, values, cash and date", async (name, column, cash, dates) => {
    for (const known of [among("AAA", "BBB", "CCC"), undefined]) {
      const positions = await readPositions(exported(name), {}, known);
      expect(amounts(positions, "shares")).toEqual({ AAA: 120, BBB: 80 });
      expect(amounts(positions, "value")).toEqual({ AAA: 6000, BBB: 4000 });
      expect(amounts(positions, "price")).toEqual({ AAA: 50, BBB: 50 });
      expect([positions.weighedBy.column, positions.cash, positions.dates]).toEqual([column, cash, dates]);
      expect(said(positions)).toContain(`"${column}"`);
      expect(said(positions)).not.toMatch(/differ|add up to|other columns/);
    }
  });

  it("fidelity-accounts says what it joined and passed over", async () => {
    const text = said(await readPositions(exported("fidelity-accounts")));
    expect(text).toMatch(/Counted as cash: 1,000.00 \(FCASH\*\*, Pending Activity\)/);
    expect(text).toMatch(/derivatives were left out, worth -100.00: "-AAA230721C55" \(line 4\)/);
    expect(text).toMatch(/rows were added up for AAA.*notes \(lines 9, 11\).*2 accounts/s);
  });

  it.each([
    ["vanguard", "70000002/OfxDownload-70000001.csv", "xxxx/OfxDownload-xxxx.csv"],
    ["ibkr-statement", "U7000001_20230630.csv", "xxxx_20230630.csv"],
    ["ibkr-positions", "U7000001_202306.csv", "Uxxxx_202306.csv"],
    ["schwab-accounts", "Roth_702-Positions-2023-06-30.csv", "Roth_xxxx-Positions-2023-06-30.csv"],
    ["merrill", "Holdings 70X-00001.csv", "Holdings xxxx.csv"],
    ["etrade", "Brokerage-7001.csv", "Brokerage-xxxx.csv"],
  ])("%s gives away no account number, not even in the name %s", async (name, path, kept) => {
    const { file, ...rest } = await readPositions(fileOf(readFileSync(exported(name)), path));
    expect(file.slice(-kept.length - 1)).toBe(`/${kept}`);
    expect(JSON.stringify(rest)).not.toMatch(/70[0X]|\b70[12]/);
  });
});

describe("columns", () => {
  it.each([
    ["Ticker,Bmrk Weight,Port Weight,Active Weight", "Port Weight"],
    ["Ticker,Target Weight,Weight,Old Weight", "Weight"],
    ["Ticker,Upside (%),% of Net Assets,Yield %", "% of Net Assets"],
    ["Ticker,Cost Value,Mkt Value,Benchmark Weight", "Mkt Value"],
    ["Ticker,Shares Outstanding,Units,Market Cap", "Units"],
    ["Financial Instrument,Avg Price,Position,Change %", "Position"],
    ["Symbol,Einstandskurs,Stück,Gewinn %", "Stück"],
  ])("under %s are weighed by %s", async (header, column) => {
    const { holdings, weighedBy } = await read(lines(header, "AAA,10,60,50", "BBB,90,40,5"));
    expect(weighedBy.column).toBe(column);
    expect(holdings.map((holding) => holding[weighedBy.measure])).toEqual([60, 40]);
  });

  it.each([
    ["Ticker,Weight A,Weight B", /"Weight A" or "Weight B".*`weightColumn: 2` or `weightColumn: 3`/s, "weight"],
    ["Ticker,Target Weight,Current Weight", /"Current Weight" or "Target Weight"/, "weight"],
    ["Ticker,Target Weight,Shares", /`weightColumn: 2` or `sharesColumn: "Shares"`/, "shares"],
    ["Ticker,Value (USD),Value (EUR)", /`valueColumn: 2` or `valueColumn: 3`/, "value"],
    ["Ticker,Rank,Amount", /"Amount" holds weights, market values or share counts/, "value"],
  ])("under %s are asked about, and an option answers", async (header, question, measure) => {
    const content = lines(header, "AAA,10,60", "BBB,90,40");
    expect(await refusalOf(read(content))).toMatch(question);
    for (const answer of [3, header.split(",")[2]])
      expect(amounts(await read(content, { [`${measure}Column`]: answer }), measure)).toEqual({ AAA: 60, BBB: 40 });
  });

  it("without a header are weights, with a warning if they may be shares", async () => {
    const content = lines("AAA,10", "BBB,80");
    expect((await read(content)).notices).toMatchObject([
      { severity: "warning", text: expect.stringMatching(/taken for weights.*--shares-column 2/) },
    ]);
    expect((await read(content, { sharesColumn: "2" })).holdings).toEqual([
      { ticker: "AAA", shares: 10 },
      { ticker: "BBB", shares: 80 },
    ]);
    expect((await read(lines("AAA,0.4", "BBB,0.6"))).notices).toEqual([]);
  });

  it("of weights and of values that disagree get a warning", async () => {
    expect(said(await read(lines("ticker,weight,value", "AAA,50%,900", "BBB,50%,100")))).toMatch(
      /differ from the market/,
    );
  });

  it("ask whether 1.000 is one share or a thousand", async () => {
    const content = lines("Symbol;Anzahl", "AAA;1.000", "BBB;20");
    expect(await refusalOf(read(content))).toMatch(/line 2: .*"1.000" has decimals or thousands/);
    expect(amounts(await read(content, { decimal: "comma" }), "shares").AAA).toBe(1000);
    expect(amounts(await read(lines("Symbol;Anzahl;Kurs", "AAA;1.000;5,25")), "shares").AAA).toBe(1000);
    expect(amounts(await read(lines("Symbol,Shares", 'AAA,"1,000"')), "shares").AAA).toBe(1000);
  });
});

describe("rows", () => {
  it("of the stocks CASH and USD are told from cash", async () => {
    const known = among("AAA", "CASH", "USD");
    const header = "Symbol,Name,Shares,Price,Value";
    const stocks = await read(lines(header, "CASH,Some Bank,10,50,500", "USD,Some Fund,10,30,300"), {}, known);
    expect([Object.keys(amounts(stocks)), stocks.cash]).toEqual([["CASH", "USD"], undefined]);
    const money = await read(
      lines(header, "AAA,Cash Cows Inc,10,50,500", "CASH,,,,70", "USD,US Dollar,5,1,5"),
      {},
      known,
    );
    expect([Object.keys(amounts(money)), money.cash]).toEqual([["AAA"], 75]);
    const weights = await read(lines("ticker,weight", "AAA,90%", "CASH,10%"));
    expect(weights).toMatchObject({ holdings: [{ ticker: "AAA" }], whole: true });
    expect(weights.cash).toBeUndefined();
  });

  it("of cash whose number is under another heading are said to be passed over", async () => {
    const { cash, notices } = await read(lines("Symbol,Description,Quantity,Price", "AAA,A Inc,10,50", "Cash,,,5000"));
    expect([cash, notices.map(({ text }) => text).join()]).toEqual([
      undefined,
      expect.stringContaining("cash with no amount of money (line 3)"),
    ]);
  });

  it("called Cash or Sum are words, whatever stocks the prices have", async () => {
    const known = among("AAA", "CASH", "SUM");
    const words = await read(lines("Symbol,Value", "AAA,90", "Cash,10", "Sum,100"), {}, known);
    expect([amounts(words, "value"), words.cash]).toEqual([{ AAA: 90 }, 10]);
    const stocks = await read(lines("Symbol,Value", "CASH,90", "SUM,10"), {}, known);
    expect([amounts(stocks, "value"), said(stocks)]).toEqual([
      { CASH: 90, SUM: 10 },
      expect.stringMatching(/CASH on line 2 was taken for the stock/),
    ]);
  });

  it("with a star are cash only at a price of 1", async () => {
    const positions = await read(lines("Symbol,Qty,Value", "ZZZ**,2,100", "CORE**,7,7", "aaa,1,50", "AAA,2,100"));
    expect([amounts(positions, "shares"), positions.cash]).toEqual([{ "ZZZ**": 2, aaa: 3 }, 7]);
  });

  it("with a weight too small to write are weighed by value", async () => {
    const { weighedBy } = await read(lines("Ticker,% of funds*,Market value", "AAA,100%,99999", "BBB,<0.01%,1"));
    expect(weighedBy.column).toBe("Market value");
  });

  it("that are short are refused by name, or left out", async () => {
    for (const content of [
      lines("Symbol,Qty", "AAA,10", "BBB,(5)"),
      lines("Symbol,Qty,Side", "AAA,10,Long", "BBB,5,Short"),
    ]) {
      expect(await refusalOf(read(content))).toMatch(/line 3: BBB is held short.*skipShort/s);
      expect(amounts(await read(content, { skipShort: true }), "shares")).toEqual({ AAA: 10 });
    }
  });

  it("of lots are added up, and closed positions dropped", async () => {
    const content = lines(
      "Symbol,Purchase Date,Qty",
      "AAA,2020-01-02,0.1",
      "AAA,2021-01-04,0.2",
      "AAA Total,,0.3",
      "BBB,,0",
    );
    expect(await read(content)).toMatchObject({ holdings: [{ ticker: "AAA", shares: 0.3 }], dates: [] });
  });

  it("of several days give the last, unless they may be lots", async () => {
    const rows = ["2023-06-30,AAA,12", "2023-06-29,AAA,10", "2023-06-29,BBB,5"];
    expect(await read(lines("As Of,Symbol,Qty", rows))).toMatchObject({
      holdings: [{ ticker: "AAA", shares: 12 }],
      dates: ["2023-06-30"],
    });
    expect(await refusalOf(read(lines("Date,Symbol,Qty", rows)))).toMatch(/two purchases or the same position twice/);
  });

  it("that do not make up the total get a warning", async () => {
    expect(said(await read(lines("Symbol,Value", "AAA,600", "Total,1000")))).toMatch(
      /add up to 600.00, but .* 1,000.00/,
    );
  });

  it("of cash in another currency are not counted", async () => {
    const positions = await read(lines("Symbol,Qty,Value,Currency", "AAA,1,50,USD", "Cash,,10,USD", "Cash,,900,JPY"));
    expect([positions.cash, said(positions)]).toEqual([10, expect.stringMatching(/not counted: 900.00 JPY/)]);
  });

  it.each([
    [lines("Activity Date,Instrument,Trans Code,Quantity,Amount", "6/1/2023,AAA,Buy,5,($250.00)"), /lists trades/],
    [lines("Action,Time,Ticker,No. of shares", "Market buy,2023-06-01 10:00,AAA,5"), /lists trades/],
    [lines("Symbol,Qty,Last Price", "AAA,10,50", "AAA,10,170"), /may be two securities/],
    [lines("Symbol,Qty", "AAA,ten", "BBB,5", "CCC,5"), /line 2: "ten" is not a share count/],
    [lines("Symbol,Qty", "AAA,", "BBB,5"), /line 2: the holding has no share count/],
    [lines("Symbol,Value", "AAA,1,000.00", "BBB,5"), /line 2: the row has too many cells/],
    [lines("Symbol,Value", "Cash,5"), /only cash/],
  ])("are refused in %j", async (content, message) => {
    expect(await refusalOf(read(content))).toMatch(message);
  });
});

describe("the date", () => {
  it.each([
    ["As of 03/04/2023", "a.csv", ["2023-03-04", "2023-04-03"]],
    ["As of 03/04/2023 4:00 PM ET", "a.csv", ["2023-03-04"]],
    ["PM as of 03/04/2023", "a.csv", ["2023-03-04", "2023-04-03"]],
    ["As\u00a0of 03/04/2023 in $ and €", "a.csv", ["2023-03-04", "2023-04-03"]],
    ["Stand: 03.04.2023", "a.csv", ["2023-04-03"]],
    ["As of 03/04/2023", "Positions_Apr-03-2023.csv", ["2023-04-03"]],
    ["Inception Date 2001-05-15", "a.csv", []],
    ["My positions", "Positions-2023-06-30-170000.csv", ["2023-06-30"]],
  ])("under %j in %s is %j", async (title, name, dates) => {
    expect((await readPositions(fileOf(lines(title, "Symbol,Qty", "AAA,1"), name))).dates).toEqual(dates);
  });
});

it("a workbook is read from the sheet that has the positions", async () => {
  const holdings = [
    ["Fund Name:", "Made-up Fund"],
    ["Ticker Symbol:", "FUND"],
    ["Holdings:", "As of 30-Jun-2023"],
    [],
    ["Name", "Ticker", "Weight", "Shares Held"],
    ["ALPHA CORP", "AAA", [0.6, "0.00%"], 1200.5],
    ["BETA INC", "BBB", [0.4, "0.00%"], 80],
  ];
  const other = [
    ["Ticker", "Shares"],
    ["CCC", 1],
  ];
  const workbook = workbookOf({ About: [["A made-up note"]], Holdings: holdings, Other: other });
  const positions = await read(workbook);
  expect(positions).toMatchObject({
    holdings: [{ weight: 0.6, shares: 1200.5 }, { weight: 0.4 }],
    dates: ["2023-06-30"],
  });
  expect(said(positions)).toMatch(/Only sheet 2 was read/);
  expect(amounts(await read(workbook, { sheet: "other" }), "shares")).toEqual({ CCC: 1 });
});

it("warns of a statement's cash that is not in its usual column", async () => {
  const statement = readFileSync(exported("ibkr-statement"), "utf8");
  const positions = await read(statement.replace("Data,Ending Cash,", "Data,x,Ending Cash,"));
  expect([positions.cash, said(positions)]).toEqual([undefined, expect.stringContaining("The cash on line 11 is not")]);
  expect(said(await read(statement))).not.toContain("was not counted");
});
