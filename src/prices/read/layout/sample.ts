import { parseDate } from "../cells/dates.js";
import { keyOf } from "../cells/header-names.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { SEPARATOR_LINE } from "../input/delimiter.js";
import { Scanner } from "../input/scanner.js";

export type Kind = "empty" | "number" | "date" | "text";

export interface Row {
  line: number;
  cells: string[];
  kinds: Kind[];
}

/** A table thousands of columns wide shows its layout in a few rows. */
const CELLS_PER_ROW = 500;
const LEAST_ROWS = 12;
const MOST_BLANK_LINES = 20_000;

function kindOf(cell: string): Kind {
  if (cell === "") return "empty";
  if (/^-?(?:\d{1,7}|[03-9]\d*|\d{9,11})(?:\.\d+)?$/.test(cell)) return "number";
  if (parseDate(cell)) return "date";
  return isNumber(cell) ? "number" : isMissing(cell) ? "empty" : "text";
}

/** The first rows that are not blank. `whole` tells that `head` is all of the file. */
export function sampleRows(head: Buffer, whole: boolean, delimiter: string, most: number): Row[] {
  const scanner = new Scanner(delimiter);
  scanner.push(head);
  if (whole) scanner.end();
  const rows: Row[] = [];
  let budget = most * CELLS_PER_ROW;
  while (rows.length < most && (budget > 0 || rows.length < LEAST_ROWS) && scanner.next()) {
    if (scanner.line - (rows.at(-1)?.line ?? 0) > MOST_BLANK_LINES) break;
    const cells = scanner.cells();
    if (!cells.some(Boolean) || (scanner.line === 1 && SEPARATOR_LINE.test(cells.join(delimiter)))) continue;
    rows.push({ line: scanner.line, cells, kinds: cells.map(kindOf) });
    budget -= cells.length;
  }
  return rows;
}

export function cellAt(row: Row | undefined, column: number): string {
  return row?.cells[column] ?? "";
}

export function sameName(header: string, wanted: string): boolean {
  return header === wanted || (keyOf(wanted) !== "" && keyOf(header) === keyOf(wanted));
}

/** The column that a flag names, by a header in one of `rows` or else by its number. −1 if there is none. */
export function columnNamed(wanted: string, rows: readonly Row[]): number {
  for (const matches of [
    (cell: string): boolean => cell === wanted,
    (cell: string): boolean => sameName(cell, wanted),
  ]) {
    for (const row of rows) {
      const column = row.cells.findIndex((cell, at) => row.kinds[at] !== "number" && matches(cell));
      if (column >= 0) return column;
    }
  }
  const column = /^\d+$/.test(wanted) ? Number(wanted) - 1 : -1;
  return rows.some((row) => column < row.cells.length) ? column : -1;
}
