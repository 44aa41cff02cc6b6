import { expect, it } from "vitest";
import { readPrices } from "../../../../src/prices/read/read.js";
import { fileOf, lines, pricesOf, read, refusal, tradedOf, workbookOf } from "../../support.js";

const [D1, D2] = ["2024-01-15", "2024-01-16"];
const FIRST = { [D1]: 10.5, [D2]: 10.6 };
const SECOND = { [D1]: 20.5, [D2]: 20.4 };
/** Under a header of four columns, the first and third are prices. */
const table = (...header) => lines(header, `${D1},10.5,5200,20.5,9100`, `${D2},10.6,5300,20.4,9000`);

it.each([
  ["Name,AAA - TOT RETURN IND,AAA - MARKET VALUE,BBB - TOT RETURN IND,BBB - MARKET VALUE"],
  ["Name,AAA - TOT RETURN IND,AAA,BBB - TOT RETURN IND,BBB"],
  ["Name,AAA - PRICE INDEX,AAA - TARGET PRICE,BBB - PRICE INDEX,BBB - FREE FLOAT VALUE"],
  ["Name,AAA,AAA - EARNINGS PER SHR,BBB,BBB - EARNINGS PER SHR"],
  [
    "Name,Aaa plc,Aaa plc - FREE FLOAT,Bbb Inc,Bbb Inc - FREE FLOAT",
    "Code,AAA(P),AAA(MV),BBB(P#T),BBB(MV)~U$",
    "CURRENCY,U$,U$,U$,U$",
  ],
  ["Date,AAA,AAA Volume,BBB,BBB_mcap"],
  ["Date,AAA Close,AAA Target Price,BBB Close,BBB Kiasi"],
  ["Date,AAA_value,AAA_volume,BBB_value,BBB_volume"],
  [
    `Data,${["AAA", "BBB"].map((ticker) => `"Fechamento\najust p/ prov\nEm moeda orig\n${ticker}","Volume$\nEm moeda orig\nem milhares\n${ticker}"`)}`,
  ],
  [
    `Data,${["AAA", "BBB"].map((ticker) => `"Fechamento\nnão aj p/ prov\nEm US Dollars\n${ticker}","Máximo\nEm US Dollars\n${ticker}"`)}`,
  ],
  [`Data,${["AAA", "BBB"].map((ticker) => `Fechamento|ajust p/ prov|Em moeda orig|${ticker},Q Títs|${ticker}`)}`],
])("finds each stock's price among its fields under %j", async (...header) => {
  const { prices, notices } = await read(table(...header));
  expect([prices, notices.filter(({ severity }) => severity === "warning")]).toEqual([{ AAA: FIRST, BBB: SECOND }, []]);
});

it.each([
  "Large Growth,Large Value,Small Growth,Small Value",
  "Large Value,Mid Value,Small Value,World Value",
  "MSCI Value,MSCI Growth,MSCI Quality,MSCI Momentum",
  "MSCI World,MSCI World Value,MSCI EM,MSCI EM Value",
  "S&P 500,S&P 500 Total Return,S&P 500 Low Vol,S&P 500 Dividend",
  "High Yield,Total Market,Value Line,Close Brothers",
  "BRK.A,BRK.B,BF.A,BF.B",
  "RIO,RIO.L,BHP,BHP.L",
  "BTC-USD,BTC-EUR,ETH-USD,ETH-EUR",
])("takes %s for names", async (names) => {
  const { table: read4, notices } = await read(table(`Date,${names}`));
  expect([read4.tickers, notices.filter(({ code }) => code !== "mixed-currencies")]).toEqual([
    names.split(",").sort(),
    [],
  ]);
});

it("keeps a share class apart, and takes traded value from beside a bare ticker", async () => {
  expect((await read(table("Date,BRK Close,BRK Volume,BRK B Close,BRK B Volume"))).prices).toEqual({
    BRK: FIRST,
    "BRK B": SECOND,
  });
  expect(tradedOf((await read(table("Date,AAA,AAA Volume,BBB,BBB Volume"))).table).AAA).toEqual([54_600, 56_180]);
});

it("asks which is the price where the same unknown endings follow each stock", async () => {
  const content = table("Siku,AAA_bei,AAA_thamani,BBB_bei,BBB_thamani");
  expect((await read(content)).warnings).toEqual([
    expect.stringMatching(/"bei", "thamani" may name other figures.*--price-column/),
  ]);
  expect((await read(content, { priceColumn: "bei" })).prices).toEqual({ AAA: FIRST, BBB: SECOND });
});

it("passes over a sheet of market values, and refuses a file of them", async () => {
  const sheet = (field, scale) => [
    ["Name", `AAA - ${field}`, `BBB - ${field}`],
    ...[D1, D2].map((date) => [date, scale * FIRST[date], scale * SECOND[date]]),
  ];
  const { table, skipped } = await readPrices(
    fileOf(workbookOf({ RI: sheet("TOT RETURN IND", 1), MV: sheet("MARKET VALUE", 100) }), "book.xlsx"),
  );
  expect([pricesOf(table), skipped]).toMatchObject([
    { AAA: FIRST, BBB: SECOND },
    [{ reason: expect.stringContaining("MARKET VALUE") }],
  ]);
  expect(await refusal(lines(sheet("MARKET VALUE", 100).map(String)))).toMatch(/"MARKET VALUE", and no prices/);
});
