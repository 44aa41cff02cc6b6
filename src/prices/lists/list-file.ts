// A short list with a row for each ticker and one value that is wanted: its header, and its column of tickers.
import { LIMITS } from "../limits.js";
import { fold } from "../read/cells/fold.js";
import { keyOf, rankOf, roleOf } from "../read/cells/header-names.js";
import { likelyDelimiters } from "../read/input/delimiter.js";
import { cellAt, type Row, sampleRows } from "../read/layout/sample.js";
import { empty } from "../read/refusal.js";
import { HEADER_WITHIN } from "./header.js";
import { MARKUP } from "./names.js";
import { withSheets } from "./sheets.js";

/** A short table with a row for each ticker. */
export interface List {
  header?: Row;
  rows: Row[];
  tickerColumn: number;
}

/** Of a list's `valueNames`, this many are telling enough to mark a row as the header. */
const TELLING_NAMES = 2;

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
 * that is wanted, the most telling first.
 */
export function readList<Result>(path: string, valueNames: RegExp[], use: (list: List) => Result): Promise<Result> {
  return withSheets(path, LIMITS.lineBytes, ([sheet]) => use(parseList(sheet.bytes, valueNames)));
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
