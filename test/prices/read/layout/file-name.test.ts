import { expect, it } from "vitest";
import { dateInText, stemOf, tickerInName } from "../../../../src/prices/read/layout/file-name.js";

it.each([
  "NA",
  "TRUE",
  "005930",
  "BRK.B",
  "BRK-B",
  "BRK_B",
  "0700.HK",
  "^GSPC",
  "EURUSD=X",
  "BTC-USD",
  "PSA-W",
  "DATA",
  "acme",
  "2020.HK",
  "2020",
  "M&M",
])("keeps %s as typed", (ticker) => {
  expect(tickerInName(stemOf(`${ticker}.CSV.gz`))).toBe(ticker);
});

it.each([
  ["Russell 2000 Historical Data", "Russell 2000"],
  ["ACME Stock Price History", "ACME"],
  ["DAX - Historische Daten", "DAX"],
  ["CAC 40 - Données Historiques", "CAC 40"],
  ["Datos históricos del IBEX 35", "IBEX 35"],
  ["Datos históricos de Acme (ACME)", "ACME"],
  ["Dane historyczne dla WIG20", "WIG20"],
  ["上证指数历史数据", "上证指数"],
  ["weekly_adjusted_ACME", "ACME"],
  ["ACME_2019", "ACME"],
  ["Download Data - STOCK_US_XNYS_ACME", "ACME"],
  ["ACME_2019-01-01_2020-01-01", "ACME"],
  ["ACME (2)", "ACME"],
  ["acme_us_d", "ACME.US"],
  ["NASDAQ_ACME, 1D", "ACME"],
  ["GBPJPY1440", "GBPJPY"],
  ["GBPJPY_Daily_201901020000_202001020000", "GBPJPY"],
  ["ACME-L-1d", "ACME.L"],
  ["Quote-Equity-ACME-AUTO-EQ-01-01-2020-to-01-01-2021", "ACME-AUTO"],
  ["01-01-2020-TO-01-01-2021-ACME-ALL-N", "ACME"],
  ["HistoricalData_1700000000000", undefined],
  ["prices", undefined],
])("finds in %s the ticker %s", (stem, ticker) => {
  expect(tickerInName(stem)).toBe(ticker);
});

it("finds the one date in a name", () => {
  const names = ["eod_2021-03-25", "cm25MAR2021bhav", "all_25032021", "EQ250321", "2021-03-01_2021-03-25"];
  expect(names.map(dateInText)).toEqual(["2021-03-25", "25MAR2021", "25032021", "250321", undefined]);
});
