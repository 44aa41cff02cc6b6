import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { expect } from "vitest";
import { readPrices } from "../../src/prices/read/read.js";
import { createPriceTable, seriesOf, tradedValueOf } from "../../src/prices/table.js";
import { workspace } from "../support/cli.js";

const scratch = workspace().folder;
let folders = 0;

/** A new folder with the given files, by their paths inside it. */
export function folderOf(files) {
  const folder = join(scratch, String(folders++));
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileOf = (content, name = "ACME.csv") => join(folderOf({ [name]: content }), name);

export const lines = (...rows) => `${rows.flat().join("\n")}\n`;

/** A table as {ticker: {date: price}}. */
export function pricesOf(table) {
  const entries = (stock) =>
    [...seriesOf(table, stock)].flatMap((price, t) => (Number.isNaN(price) ? [] : [[table.dates[t], price]]));
  return Object.fromEntries(table.tickers.map((ticker, stock) => [ticker, Object.fromEntries(entries(stock))]));
}

export async function read(content, options = {}, name = undefined) {
  const result = await readPrices(fileOf(content, name), options);
  return { ...result, report: result.files[0], prices: pricesOf(result.table) };
}

/** The message with which a promise is refused as bad input. */
export async function refusalOf(promise) {
  const outcome = await promise.then(
    ({ table, ...rest }) => new Error(`not refused: ${JSON.stringify(table ? pricesOf(table) : rest).slice(0, 300)}`),
    (error) => error,
  );
  expect(outcome.name, outcome.stack).toBe("InputError");
  return outcome.message;
}

export const refusal = (content, options, name) => refusalOf(read(content, options, name));

/** Consecutive weekdays. */
export function weekdays(count, first = "2021-01-04") {
  const dates = [];
  for (const day = new Date(first); dates.length < count; day.setUTCDate(day.getUTCDate() + 1)) {
    if (day.getUTCDay() % 6 !== 0) dates.push(day.toISOString().slice(0, 10));
  }
  return dates;
}

/** A table from {ticker: prices}, on consecutive weekdays from the `offset`-th on. Null is no price. */
export function tableOf(series, offset = 0) {
  const tickers = Object.keys(series).sort();
  const length = Math.max(...Object.values(series).map((prices) => prices.length));
  const table = createPriceTable(tickers, weekdays(offset + length).slice(offset));
  for (const [stock, ticker] of tickers.entries())
    seriesOf(table, stock).set(series[ticker].map((price) => price ?? Number.NaN));
  return table;
}

/** A table's traded values as {ticker: values}, with null where one is unknown. */
export function tradedOf(table) {
  const values = (stock) => [...tradedValueOf(table, stock)].map((value) => (Number.isNaN(value) ? null : value));
  return table.tradedValue && Object.fromEntries(table.tickers.map((ticker, stock) => [ticker, values(stock)]));
}

const STYLES = { "0.00%": 2, "0.0%": 3, '0"%"': 4 };

/** An .xlsx file from {sheet: rows}. A cell is text, a number, a boolean, a Date, null or [number, format]. */
export function workbookOf(sheets, extraRows = "") {
  const main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const letters = (column) =>
    (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
  const cell = (value, place) => {
    if (value === null) return "";
    if (value instanceof Date) return `<c r="${place}" s="1"><v>${value / 86_400_000 + 25_569}</v></c>`;
    if (Array.isArray(value)) return `<c r="${place}" s="${STYLES[value[1]]}"><f>A1</f><v>${value[0]}</v></c>`;
    if (typeof value === "boolean") return `<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
    if (typeof value === "number") return `<c r="${place}"><v>${value}</v></c>`;
    return `<c r="${place}" t="inlineStr"><is><t>${value.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></is></c>`;
  };
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, letters(column) + (at + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    "xl/workbook.xml": `<workbook xmlns="${main}" xmlns:r="${relations}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => `<Relationship Id="s${at}" Type="${relations}/worksheet" Target="worksheets/sheet${at}.xml"/>`).join("")}<Relationship Id="t" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet xmlns="${main}"><numFmts><numFmt numFmtId="164" formatCode="0.0%"/><numFmt numFmtId="165" formatCode="0&quot;%&quot;"/></numFmts><cellXfs count="5"><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet xmlns="${main}"><sheetData>${sheets[name].map(row).join("")}${extraRows}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])));
}
