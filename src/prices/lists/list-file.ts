// What every kind of list shares: opening the file, and finding its header and its column of tickers.
import { InputError } from "../../core/errors.js";
import { LIMITS, sizeName } from "../limits.js";
import { fold } from "../read/cells/fold.js";
import { keyOf, rankOf, roleOf } from "../read/cells/header-names.js";
import { isArchive, openArchive } from "../read/input/archive.js";
import { peek, withBytes } from "../read/input/bytes.js";
import { likelyDelimiters } from "../read/input/delimiter.js";
import { decode } from "../read/input/encoding.js";
import { cellAt, type Row, sampleRows } from "../read/layout/sample.js";
import { empty, overLimit, problemError, Refusal } from "../read/refusal.js";
import { displayPath } from "../read/source-reader.js";
import { listSources } from "../read/sources.js";

/** A short table with a row for each ticker. */
export interface List {
  header?: Row;
  rows: Row[];
  tickerColumn: number;
}

/** A fund's list of holdings may have this many rows of notes above its header. */
const HEADER_WITHIN = 30;
/** Of a list's `valueNames`, this many are telling enough to mark a row as the header. */
const TELLING_NAMES = 2;
/** What Markdown leaves around a pasted list: "# My stocks", or a fence of backticks. */
const MARKUP = /^(?:#\s|```)/;

/** How many columns the rows fill. */
export function widthOf(rows: Row[]): number {
  return rows.reduce((width, { cells }) => Math.max(width, cells.findLastIndex(Boolean) + 1), 0);
}

/** The column whose header, reduced to its letters and digits, matches the earliest of `names`. */
export function columnCalled(header: Row | undefined, names: RegExp[]): number | undefined {
  return names
    .map((name) => header?.cells.findIndex((cell) => name.test(keyOf(cell))) ?? -1)
    .find((column) => column >= 0);
}

/**
 * Reads a text file, or a workbook's first sheet, and gives it to `use`. `valueNames` match the header of the column
 * that is wanted, the most telling first. A `Refusal` from `use` becomes an `InputError` with the file's path.
 */
export async function readList<Result>(
  path: string,
  valueNames: RegExp[],
  use: (list: List) => Result,
): Promise<Result> {
  if (listSources([path]).sources[0]?.found !== false)
    throw new InputError(`${path} is a folder.`, "Give one file.", "unreadable-file");
  try {
    const text = await withBytes(path, async (bytes) => {
      const sheets = isArchive(bytes) ? (await openArchive(bytes)).members.map(({ bytes }) => bytes) : undefined;
      const source = sheets ? await peek(sheets.filter(({ length }) => length > 0).slice(0, 1)) : bytes;
      return peek(decode(source, undefined).chunks, (head) => head.length > LIMITS.lineBytes);
    });
    if (!text.whole)
      throw overLimit(`it is larger than ${sizeName(LIMITS.lineBytes)}`, "Give a list with a row for each ticker.");
    return use(parseList(text.head, valueNames));
  } catch (error) {
    throw error instanceof Refusal ? problemError(displayPath(path), error.problem) : error;
  }
}

function parseList(text: Buffer, valueNames: RegExp[]): List {
  const [delimiter] = likelyDelimiters(text);
  const all = sampleRows(text, true, delimiter, Number.POSITIVE_INFINITY).filter(({ cells }) => !MARKUP.test(cells[0]));
  const tickerColumns = (row: Row): number[] =>
    [...row.cells.keys()].filter((at) => roleOf(row.cells[at]) === "ticker" || /^holdings?$/.test(fold(row.cells[at])));
  // CODE, ID and RIC are tickers too, so a word in capitals heads a column only beside another header.
  const isHeader = (row: Row): boolean => {
    const names = tickerColumns(row).map((at) => row.cells[at]);
    const valued = columnCalled(row, valueNames.slice(0, TELLING_NAMES)) !== undefined;
    if (row.kinds.includes("number")) return false;
    return (
      names.some((name) => valued || !/^[A-Z]{1,4}$/.test(name)) || (valued && row === all[0] && row.cells.length > 1)
    );
  };
  const candidates = all.slice(0, HEADER_WITHIN).filter(isHeader);
  const header =
    candidates.find((row) => columnCalled(row, valueNames) !== undefined && tickerColumns(row).length) ?? candidates[0];
  const rank = (at: number): number => rankOf(cellAt(header, at));
  const tickerColumn = (header && tickerColumns(header).sort((a, b) => rank(a) - rank(b))[0]) ?? 0;
  const rows = all.filter((row) => row.line > (header?.line ?? 0) && cellAt(row, tickerColumn));
  if (rows.length === 0) throw empty("it lists no tickers");
  return { header, rows, tickerColumn };
}
