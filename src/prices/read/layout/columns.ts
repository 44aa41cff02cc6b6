import { looksLikeTicker, roleOf } from "../cells/header-names.js";
import type { Located } from "./locate.js";
import { cellAt, type Kind, type Row } from "./sample.js";

export interface Column {
  index: number;
  /** What most of its cells are. */
  kind: Kind;
}

/** A located table, with what its columns hold. */
export interface Table extends Located {
  columns: Column[];
  /** The number of cells that most rows have. */
  usualWidth: number;
}

export function describeColumns(located: Located): Table {
  const { rows } = located;
  const widths = rows.map((row) => row.cells.length).sort((a, b) => a - b);
  const usualWidth = widths[widths.length >> 1];
  const header = located.header.map((row, at) =>
    at === 0 && lacksRowLabel(row, located, usualWidth) ? shifted(row) : row,
  );
  const width = Math.max(usualWidth, ...header.map((row) => row.cells.length));
  const columns = Array.from({ length: width }, (_, index) => ({ index, kind: commonKind(rows, index) }));
  return { ...located, header, columns, usualWidth };
}

/** R writes no header over its row names, which are the dates or stand before them. */
function lacksRowLabel({ cells }: Row, { rows, dateColumn }: Located, width: number): boolean {
  if (cells.length !== width - 1 || roleOf(cells[dateColumn] ?? "") === "date") return false;
  if (dateColumn > 0) return roleOf(cells[dateColumn - 1] ?? "") === "date";
  const named = looksLikeTicker(cells[0]) || roleOf(cells[0]) !== undefined || /^\S+\.\w+$/.test(cells[0]);
  return dateColumn === 0 && named && rows.some((row) => cellAt(row, width - 1) !== "");
}

function shifted({ line, cells, kinds }: Row): Row {
  return { line, cells: ["", ...cells], kinds: ["empty", ...kinds] };
}

function commonKind(rows: readonly Row[], column: number): Kind {
  let [numbers, dates, texts] = [0, 0, 0];
  for (const { kinds } of rows) {
    if (kinds[column] === "number") numbers++;
    else if (kinds[column] === "date") dates++;
    else if (kinds[column] === "text") texts++;
  }
  if (dates > 4 * numbers && dates >= texts) return "date";
  return texts > numbers ? "text" : numbers > 0 ? "number" : "empty";
}

export function valuesOf(table: Located, column: number): string[] {
  return table.rows.map((row) => cellAt(row, column));
}

/** Whether the column numbers the rows. */
export function isCounter(table: Located, column: number): boolean {
  const values = valuesOf(table, column);
  const step = Number(values[1]) - Number(values[0]);
  const counts = values.every((value, at) => /^\d+$/.test(value) && Number(value) === Number(values[0]) + at * step);
  return Math.abs(step) === 1 && counts;
}

/** How a message or report names a column. */
export function labelOf(row: Row | undefined, column: number): string {
  return cellAt(row, column) || `column ${column + 1}`;
}
