import { expect, it } from "vitest";
import { readCompanies } from "../../../src/prices/lists/companies.js";
import { workspace } from "../../support/cli.js";

const { write } = workspace();

it.each([
  "Symbol,Security,GICS Sector\nAAA,Alder & Sons,Energy\nBBB,,Energy",
  'Ticker,Sector Name,Company Name\nAAA,Energy,"Alder & Sons"\nBBB,Energy,N/A',
  "Name;Ticker;Sektor\nAlder & Sons;AAA;Energie\n-;BBB;Energie",
  "symbol,description,sector,longName\nAAA,Drills for oil,Energy,Alder & Sons",
])("finds the companies in %j", async (text) => {
  expect(await readCompanies(write("sectors.csv", text))).toEqual({ AAA: "Alder & Sons" });
});

it.each([
  "ticker,sector\nAAA,Energy",
  "AAA,Energy\nBBB,Energy",
  "Name,Sector\nAAA,Energy",
  "Ticker,Sector Name\nAAA,Energy",
])("finds none in %j", async (text) => {
  expect(await readCompanies(write("sectors.csv", text))).toBeUndefined();
});
