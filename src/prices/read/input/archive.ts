import { unreadable } from "../refusal.js";
import { isHidden } from "../sources.js";
import { type Peeked, startsWith, wholeOf, withinArchiveLimit } from "./bytes.js";
import { decodeName } from "./encoding.js";
import { notWorkbook, readWorkbook, type WorkbookFile } from "./workbook.js";
import { zipEntries } from "./zip.js";

/** A sheet of a workbook or a Parquet table, as tab-separated text, or a file in a zip. */
export interface Member {
  /** In a zip, its path with forward slashes. Two members may have the same. */
  name: string;
  bytes: Buffer;
  /** The code page that its name was taken to be in, where nothing told which. */
  guessedEncoding?: string;
}

export interface Archive {
  format: "zip" | "xlsx" | "xls" | "parquet";
  members: Member[];
  /** A workbook that counts its days from 1904. */
  from1904?: boolean;
}

export interface ArchiveOptions {
  /** A cell that shows 25% comes with its sign, and not as 0.25. */
  percentSigns?: boolean;
  /** Of the names in a zip that are not UTF-8. */
  encoding?: string;
}

const ZIP = "PK\x03\x04";
/** The container of every Office file before 2007, and of later ones that have a password. */
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";

export function isArchive({ head }: Peeked): boolean {
  return startsWith(head, ZIP) || startsWith(head, COMPOUND_FILE) || isParquet({ head });
}

/** A page's header or the footer follows the signature, which sets it apart from a ticker called PAR1. */
export function isParquet({ head }: Pick<Peeked, "head">): boolean {
  return startsWith(head, "PAR1\x15");
}

export async function openArchive(bytes: Peeked, options: ArchiveOptions = {}): Promise<Archive> {
  const workbook = (format: Archive["format"], file: WorkbookFile): Archive => {
    const { sheets, from1904 } = readWorkbook(file, options.percentSigns === true);
    return { format, members: sheets, from1904 };
  };
  const whole = await wholeOf(bytes);
  if (isParquet(bytes)) {
    const text = await (await import("../parquet/records.js")).parquetText(whole);
    return { format: "parquet", members: [{ name: "", bytes: text }] };
  }
  if (startsWith(whole, COMPOUND_FILE)) return workbook("xls", whole);

  const entries = zipEntries(whole);
  withinArchiveLimit(entries.reduce((sum, { size }) => sum + size, 0));
  const members: Member[] = [];
  for (const { name, unpack } of entries) {
    const { text, guessedEncoding } = await decodeName(name, options.encoding);
    const path = text.replaceAll("\\", "/").replace(/^(?:\.?\/)+/, "");
    if (path !== "" && !path.endsWith("/")) members.push({ name: path, bytes: unpack(), guessedEncoding });
  }
  const parts = new Map(members.map(({ name, bytes }) => [name, bytes]));
  if (parts.has("xl/workbook.xml")) {
    if (parts.size === members.length) return workbook("xlsx", parts);
    throw unreadable("the workbook is damaged (two of its parts have one name)", "Save it again, or export it as CSV.");
  }
  if (parts.has("[Content_Types].xml") || parts.has("mimetype")) throw notWorkbook();
  return { format: "zip", members: members.filter(({ name }) => !name.split("/").some(isHidden)) };
}
