import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { readSectors } from "../../../src/prices/lists/lists.js";
import { readHoldings } from "../../../src/prices/lists/positions/positions.js";
import { fileOf, folderOf, lines, refusalOf, workbookOf } from "../support.js";

describe("sectors", () => {
  it.each([
    ["a header", lines("ticker,sector", "NA,Energy", "005930,Santé", "CCC,")],
    ["no header", lines("NA,Energy", "005930,Santé")],
    [
      "many columns",
      lines("Name,Sub-Industry,GICS Sector,Symbol", '"Na, Inc",Oil,Energy,NA', "Sam,Drugs,Santé,005930"),
    ],
    [
      "a title and a code page",
      iconv.encode(lines("Liste", "", "Secteur;Symbole", "Energy;NA", "Santé;005930"), "latin1"),
    ],
    [
      "a workbook",
      workbookOf({
        Sheet1: [
          ["Ticker", "Sector"],
          ["NA", "Energy"],
          ["005930", "Santé"],
        ],
      }),
    ],
  ])("are read from a file with %s", async (_, content) => {
    expect({ ...(await readSectors(fileOf(content))) }).toEqual({ NA: "Energy", "005930": "Santé" });
  });

  it("are safe for any ticker", async () => {
    const sectors = await readSectors(fileOf(lines("ticker,sector", "__proto__,Energy")));
    expect([Object.entries(sectors), sectors.constructor]).toEqual([[["__proto__", "Energy"]], undefined]);
  });

  it.each([
    [lines("ticker,sector", "AAA,Energy", "AAA,Banks"), /line 3: AAA is in two sectors/],
    [lines("ticker,name,city", "AAA,Aaa,Oslo"), /no sector column/],
    [lines("ticker,weight", "AAA,0.5"), /no sector column/],
    ["", /no tickers/],
  ])("are refused in %j", async (content, message) => {
    expect(await refusalOf(readSectors(fileOf(content)))).toMatch(message);
  });
});

describe("holdings", () => {
  it.each([
    lines("NA,0.25", "7203,0.75"),
    lines("Ticker,Weight", "NA,25%", "", "7203,75%", "Total,100%"),
    lines("Gewicht;Symbol", "0,25;NA", "0,75;7203"),
    lines("NA\t0,250", "7203\t0,750"),
    lines("ticker,score,weight,sector", "NA,1.5,0.25,Energy", "7203,0.5,0.75,Cars"),
  ])("are read with their weights from %j", async (content) => {
    expect(await readHoldings(fileOf(content))).toEqual([
      { ticker: "NA", weight: 0.25 },
      { ticker: "7203", weight: 0.75 },
    ]);
  });

  it.each([lines("CODE", "'=X"), lines("ticker", "CODE", "'=X"), lines("Symbol,Name", "CODE,Code Inc", "'=X,Odd")])(
    "are read without weights from %j",
    async (content) => {
      expect(await readHoldings(fileOf(content))).toEqual([{ ticker: "CODE" }, { ticker: "=X" }]);
    },
  );

  it.each([
    [lines("AAA,0.5", "BBB"), /line 2: the holding has no weight/],
    [lines("AAA,0.5", "AAA,0.5"), /line 2: AAA is also on line 1/],
    [lines("AAA,-0.5"), /"-0.5" is not a weight/],
    [lines("AAA,half"), /"half" is not a weight/],
    [lines("AAA,50%", "BBB,0.5"), /one way/],
    [lines("AAA,0,5"), /too many cells/],
    [lines("ticker,size", "AAA,100"), /whether column "size" holds weights/],
  ])("are refused in %j", async (content, message) => {
    expect(await refusalOf(readHoldings(fileOf(content)))).toMatch(message);
  });

  it("are not read from a folder", async () => {
    expect(await refusalOf(readHoldings(folderOf({})))).toMatch(/is a folder/);
  });
});
