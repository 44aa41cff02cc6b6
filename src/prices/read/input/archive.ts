import { messageOf } from "../../../core/errors.js";
import { grouped } from "../../../core/text.js";
import { LIMITS, sizeName } from "../../limits.js";
import { notPrices, overLimit, Refusal, unreadable } from "../refusal.js";
import { type Peeked, startsWith } from "./bytes.js";
import { spellPercentCells } from "./percent-cells.js";

/** A sheet of a workbook, as tab-separated text, or a file in a zip. */
export interface Member {
  name: string;
  bytes: Buffer;
}

export interface Archive {
  workbook: boolean;
  members: Member[];
}

export function isArchive(bytes: Peeked): boolean {
  return startsWith(bytes.head, "PK\x03\x04");
}

/** With `percentSigns`, a cell that shows 25% comes with its sign, and otherwise as 0.25. */
export async function openArchive(bytes: Peeked, percentSigns: boolean = false): Promise<Archive> {
  const { unzipSync, zipSync } = await import("fflate");
  const chunks: Buffer[] = [];
  let packed = 0;
  for await (const chunk of bytes.all) {
    packed = withinLimit(packed + chunk.length);
    chunks.push(chunk);
  }
  try {
    let unpacked = 0;
    const entries = unzipSync(Buffer.concat(chunks), {
      filter: ({ name, originalSize }) => {
        unpacked = withinLimit(unpacked + originalSize);
        return !/\/$|(^|\/)(\.(?!rels)|__MACOSX)/.test(name);
      },
    });
    const members = Object.entries(entries).map(([name, data]) => ({
      name,
      bytes: Buffer.from(data.buffer, data.byteOffset, data.length),
    }));
    if (!entries["xl/workbook.xml"]) {
      if (!entries["[Content_Types].xml"] && !entries.mimetype) return { workbook: false, members };
      throw notPrices("it is an office document, but no .xlsx workbook", "Save the prices as .xlsx or CSV.");
    }
    for (const { name, bytes } of members) if (name.startsWith("xl/worksheets/")) checkSheetSize(bytes);
    if (percentSigns) spellPercentCells(entries);
    // The workbook reader gets the entries as they were measured, not the sizes that the file claims for them.
    return { workbook: true, members: await readSheets(Buffer.from(zipSync(entries, { level: 0 }))) };
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw unreadable(`the workbook or zip is damaged (${messageOf(error)})`, "Save it again, or export it as CSV.");
  }
}

function withinLimit(size: number): number {
  if (size <= LIMITS.archiveBytes) return size;
  throw overLimit(
    `it unpacks to more than ${sizeName(LIMITS.archiveBytes)}, the limit for a workbook or zip`,
    "Unzip it, or export it as CSV, which may be gzipped.",
  );
}

/** A sheet becomes a full rectangle in memory, however few cells it has. */
function checkSheetSize(xml: Buffer): void {
  let rows = 0;
  let columns = 1;
  const references = /<(?:\w+:)?(?:c|row) [^<>]{0,200}?\br="([A-Z]*)(\d+)"[^<>]{0,400}(?<!\/)>/g;
  for (const [, letters, row] of xml.toString("latin1").matchAll(references)) {
    let column = 0;
    for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
    columns = Math.max(columns, column);
    if (letters) rows = Math.max(rows, Number(row));
  }
  if (rows * columns <= LIMITS.sheetCells) return;
  throw overLimit(
    `a sheet spans ${grouped(rows)} rows and ${grouped(columns)} columns, over the limit of ${grouped(LIMITS.sheetCells)} cells`,
    "Delete the stray cells, or export the sheet as CSV.",
  );
}

async function readSheets(workbook: Buffer): Promise<Member[]> {
  const { default: readWorkbook } = await import("read-excel-file/node");
  return (await readWorkbook(workbook)).map(({ sheet, data }) => ({
    name: sheet,
    bytes: Buffer.from(data.map((row) => `${row.map(cellText).join("\t")}\n`).join("")),
  }));
}

function cellText(value: unknown): string {
  // Half a second mends a midnight that was stored as a hair before it.
  if (value instanceof Date) return new Date(value.getTime() + 500).toISOString().slice(0, 19).replace("T00:00:00", "");
  // A fourth decimal keeps the number 1.234 from looking like the text for 1234.
  if (typeof value === "number") return String(value).replace(/\.\d{3}$/, "$&0");
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return typeof value === "string" ? `"${value.replaceAll('"', '""').replace(/[\r\n]+/g, " ")}"` : "";
}
