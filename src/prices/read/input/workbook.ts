// A workbook's sheets as tab-separated text, in which each cell means what the sheet shows.
import { createRequire } from "node:module";
import type { CellObject, ParsingOptions, WorkBook } from "@e965/xlsx";
import { MS_PER_DAY } from "../../../core/dates.js";
import { messageOf } from "../../../core/errors.js";
import { grouped } from "../../../core/text.js";
import { LIMITS } from "../../limits.js";
import { notPrices, overLimit, quoted, unreadable } from "../refusal.js";
import { withinArchiveLimit } from "./bytes.js";
import { numberCell, textCell } from "./cell-text.js";

type SheetJs = typeof import("@e965/xlsx") & { parse_zip(zip: unknown, options: ParsingOptions): WorkBook };

export interface Workbook {
  sheets: { name: string; bytes: Buffer }[];
  /** Its days are counted from 1904, as on old Macs, and not from 1900. */
  from1904: boolean;
}

/** The parts of an .xlsx file by name, or all of an .xls file. */
export type WorkbookFile = Map<string, Buffer> | Buffer;

export const DAYS_FROM_1900_TO_1904 = 1462;
const DAY_OF_1970 = 25_569;
/** Excel's last day is 31 December 9999. */
const DAY_LIMIT = 2_958_466;
const VALUES_AND_FORMATS = { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false };

/** What a format only shows, and does not compute with: "USD", \%, [Red], [$-409], the _) that pads. */
const LITERALS = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;
/** The built-in date formats of East Asian and Thai Excel, which a file uses without spelling them out. */
const LOCAL_DATE_FORMAT = /(<(?:\w+:)?xf\b[^<>]*\bnumFmtId=["'])(?:2[7-9]|3[01456]|5[0-8]|7[1-47]|81)(?=["'])/g;
const DATE_CELL = /(<(?:\w+:)?c [^<>]*?\bt=["'])d(?=["'])/g;

/** With `percentSigns`, a cell that shows 25% comes with its sign, and otherwise as 0.25. */
export function readWorkbook(file: WorkbookFile, percentSigns: boolean): Workbook {
  // Required, not imported: only then does it load the code pages that an old .xls needs.
  const library: SheetJs = createRequire(import.meta.url)("@e965/xlsx");
  const book = parse(library, file);
  const from1904 = book.Workbook?.WBProps?.date1904 === true;
  const spellers = new Map<unknown, (value: number) => string>();
  const spell = (cell: CellObject | undefined): string => {
    if (cell?.t === "s") return textCell(String(cell.v));
    if (cell?.t === "b") return cell.v ? "TRUE" : "FALSE";
    if (cell?.t !== "n") return "";
    if (!spellers.has(cell.z)) spellers.set(cell.z, spellerFor(library, String(cell.z ?? ""), from1904, percentSigns));
    return (spellers.get(cell.z) as (value: number) => string)(cell.v as number);
  };
  const sheets = book.SheetNames.map((name) => {
    if (!book.Sheets[name]) throw damaged(`its sheet ${quoted(name)} cannot be read`);
    return { name, bytes: sheetText(book.Sheets[name]["!data"] ?? [], spell) };
  });
  return { sheets, from1904 };
}

function damaged(why: string): Error {
  return unreadable(`the workbook is damaged (${why})`, "Save it again, or export it as CSV.");
}

function parse(library: SheetJs, file: WorkbookFile): WorkBook {
  try {
    if (Buffer.isBuffer(file)) return library.read(file, { ...VALUES_AND_FORMATS });
    const zip = library.CFB.utils.cfb_new();
    for (const [name, bytes] of file) library.CFB.utils.cfb_add(zip, name, mended(name, bytes, file), { unsafe: true });
    return library.parse_zip(zip, { ...VALUES_AND_FORMATS });
  } catch (error) {
    const why = messageOf(error);
    if (/password|encrypt/i.test(why)) throw notPrices("it is a workbook with a password", "Save it without one.");
    if (/Workbook stream/i.test(why)) throw notWorkbook();
    throw damaged(why);
  }
}

export function notWorkbook(): Error {
  return notPrices("it is an office document, but no .xlsx or .xls workbook", "Save the prices as .xlsx or CSV.");
}

/** A part of an .xlsx file, rewritten where the library would lose its meaning. */
function mended(name: string, bytes: Buffer, parts: Map<string, Buffer>): Buffer {
  const replaced = (pattern: RegExp, by: string): Buffer =>
    Buffer.from(bytes.toString("latin1").replace(pattern, by), "latin1");
  if (name === "xl/styles.xml") return replaced(LOCAL_DATE_FORMAT, "$114");
  // A date that is stored as text stays text. The library would move one with an offset to its day in UTC.
  if (name.startsWith("xl/worksheets/"))
    return bytes.includes('t="d"') || bytes.includes("t='d'") ? replaced(DATE_CELL, "$1str") : bytes;
  if (name !== "[Content_Types].xml") return bytes;
  // Some programs leave the formats and the texts out of the list of parts.
  const type = "application/vnd.openxmlformats-officedocument.spreadsheetml";
  const unlisted = ["styles", "sharedStrings"]
    .filter((part) => parts.has(`xl/${part}.xml`) && !bytes.includes(`${part}+xml`))
    .map((part) => `<Override PartName="/xl/${part}.xml" ContentType="${type}.${part}+xml"/>`);
  return Buffer.concat([bytes, Buffer.from(unlisted.join(""))]);
}

/** How to write the numbers that have this format. */
function spellerFor(
  { SSF }: SheetJs,
  format: string,
  from1904: boolean,
  percentSigns: boolean,
): (value: number) => string {
  const computed = format.replace(LITERALS, "");
  if (SSF.is_date(format)) {
    return (value) => {
      const day = from1904 ? value + DAYS_FROM_1900_TO_1904 : value;
      if (!(Math.abs(day) < DAY_LIMIT)) return numberCell(value);
      // Half a second mends a midnight that was stored as a hair before it.
      const moment = new Date((day - DAY_OF_1970) * MS_PER_DAY + 500).toISOString().slice(0, 19);
      return value >= 0 && value < 1 ? moment.slice(11) : moment.replace("T00:00:00", "");
    };
  }
  // A code that is padded with zeros, as 000000 makes 005930 of 5930, and 0000".HK" makes 0700.HK of 700.
  if (/^0[0 -]*0$/.test(computed.split(";")[0].trim()))
    return (value) => (Number.isInteger(value) && value >= 0 ? textCell(SSF.format(format, value)) : numberCell(value));
  if (!percentSigns || !format.replace(/[_*]./g, "").includes("%")) return numberCell;
  // In quotes or after a backslash, the sign is only shown: 0.0"%" makes 25% of 25.
  const scale = computed.includes("%") ? 100 : 1;
  // The exponent keeps 1.234% from looking like the text for 1234%.
  return (value) => `${Number((value * scale).toPrecision(15)).toExponential()}%`;
}

/** Every row gets the width of the widest, so the text is a full rectangle however few cells the sheet has. */
function sheetText(rows: CellObject[][], spell: (cell: CellObject | undefined) => string): Buffer {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (rows.length * width > LIMITS.sheetCells) {
    throw overLimit(
      `a sheet spans ${grouped(rows.length)} rows and ${grouped(width)} columns, over the limit of ${grouped(LIMITS.sheetCells)} cells`,
      "Delete the stray cells, or export the sheet as CSV.",
    );
  }
  let size = 0;
  const lines = Array.from(rows, (row = []) => {
    const line = `${Array.from({ length: width }, (_, column) => spell(row[column])).join("\t")}\n`;
    // Cells share their texts, so a small file can stand for an endless one.
    size = withinArchiveLimit(size + line.length);
    return line;
  });
  return Buffer.from(lines.some((line) => /[^\t\n"]/.test(line)) ? lines.join("") : "");
}
