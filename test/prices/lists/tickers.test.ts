import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { readTickers } from "../../../src/prices/lists/tickers.js";
import { fileOf, lines, refusalOf, workbookOf } from "../support.js";

const read = (content) => readTickers(fileOf(content));

describe("a list of tickers", () => {
  it.each([
    lines("NA", "TRUE", "0700"),
    lines("ticker", "NA", "TRUE", "0700", "NA"),
    lines("SYMBOL", "NA", "", "TRUE", "'0700"),
    lines("My stocks", "NA", "TRUE", "0700"),
    lines("My stocks", "Ticker", "NA", "TRUE", "0700", "Source: the exchange"),
    lines("exclude", "NA", "# sold in May", "TRUE", "0700"),
    lines("0", "NA", "TRUE", "0700"),
    lines("NA,", "TRUE,", "0700"),
    lines("- NA", "- TRUE", "- 0700"),
    lines("NA  # a bank", "TRUE", "0700 # games"),
    "NA,TRUE,0700",
    "NA; TRUE; 0700",
    "NA TRUE  0700",
    "NA\tTRUE\t0700",
    "NA, TRUE 0700",
    "ticker,NA,TRUE,0700",
    "Tickers: NA, TRUE, 0700",
    '["NA", "TRUE", "0700"]',
    "['NA', 'TRUE', '0700']",
    lines("tickers", "NA,TRUE,0700"),
    lines("NA,TRUE", "0700"),
    lines("Name,Symbol,Weight", '"Na, Inc",NA,0.2', "True Co,TRUE,0.3", "Ten,0700,0.4", "Cash,-,0.1", "Total,,1"),
    lines("NA,Na Inc,Stock", "TRUE,True Co,Stock", "0700,Ten,Stock"),
    lines("NA,100", "TRUE,250", "0700,50"),
    lines(",0", "0,NA", "1,TRUE", "2,0700"),
    iconv.encode(lines("Symbole", "NA", "TRUE", "0700"), "utf16"),
    workbookOf({ About: [["Stocks to avoid"]], List: [["Ticker"], ["NA"], [true], ["0700"]] }),
  ])("is read from %j", async (content) => {
    expect(await read(content)).toEqual(["NA", "TRUE", "0700"]);
  });

  it.each([
    [["CODE", "AAA"]],
    [["SYM", "BRK.B"]],
    [["ID"]],
    [["LOW", "DAY", "TO"]],
    [["aapl", "MSFT"]],
    [["aapl", "msft"]],
    [["BRK B", "VOD LN Equity", "AAA"]],
    [["Coca Cola", "Nestle"]],
    [["1925", "1928", "2002"]],
    [["M&M.NS", "^GSPC"]],
  ])("keeps every one of %j", async (tickers) => {
    expect(await read(lines(tickers))).toEqual(tickers);
    expect(await read(tickers.join(","))).toEqual(tickers);
  });

  it("takes a name in capitals for a header above codes", async () => {
    expect(await read(lines("CODE", "7203", "6758"))).toEqual(["7203", "6758"]);
    expect(await read(lines("RIC", "VOD.L", "AAPL.O"))).toEqual(["VOD.L", "AAPL.O"]);
    expect(await read(lines("SYM,NAME", "AAA,Aaa Inc"))).toEqual(["AAA"]);
  });

  it.each([
    ["", /no tickers/],
    [lines("ticker"), /no tickers/],
    [lines("Tobacco", "MO", "PM"), /line 1: cannot tell whether "Tobacco" is a header or a ticker/],
    [lines("AAA,BBB", "CCC,DDD"), /which column holds the tickers/],
    [lines("date,AAA", "2020-01-02,1.5"), /which column holds the tickers/],
    [lines("AAA", "2020-01-02"), /line 2: "2020-01-02" is not a ticker/],
    [workbookOf({ A: [["AAA"]], B: [["BBB"]] }), /which of "A", "B" is the list/],
  ])("is refused in %j", async (content, message) => {
    expect(await refusalOf(read(content))).toMatch(message);
  });
});
