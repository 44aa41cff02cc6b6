import { columnsOf, widthOf, wordsOf, wrapWords } from "./wrap.js";

const GAP = "  ";
/** Text that is wrapped narrower than this is hard to read, so the table is split instead. */
const NARROWEST_TEXT = 18;

export interface TableLayout {
  /** How many columns on the left name a row. They are repeated in each part of a table that is split. */
  keys?: number;
  width?: number;
}

interface Column {
  cells: string[];
  right: boolean;
  /** Its width with nothing wrapped, with only its heading wrapped, and with its text wrapped too. */
  widths: [whole: number, headingWrapped: number, least: number];
}

/** A cell without a word in it, such as "0.25 / 12%", is a figure, and is never wrapped. */
function hasWords(cell: string): boolean {
  return /\p{L}{2}/u.test(cell);
}

function columnOf(cells: string[], right: boolean, headed: boolean): Column {
  const widest = (some: string[], measure: (cell: string) => number = widthOf): number =>
    some.reduce((most, cell) => Math.max(most, measure(cell)), 0);
  const longestWord = (cell: string): number => (hasWords(cell) ? widest(wordsOf(cell.trim())) : widthOf(cell));
  const words = widest(cells, longestWord);
  const body = Math.max(words, widest(headed ? cells.slice(1) : cells));
  return { cells, right, widths: [widest(cells), body, Math.max(words, Math.min(body, NARROWEST_TEXT))] };
}

function spanOf(widths: readonly number[]): number {
  return widths.reduce((total, width) => total + GAP.length + width, -GAP.length);
}

/** Narrows headings first, and then text, always taking from the column that has most to give. */
function narrowed(columns: readonly Column[], width: number): number[] {
  const widths = columns.map((column) => column.widths[0]);
  for (const stage of [1, 2]) {
    for (let excess = spanOf(widths) - width; excess > 0; excess--) {
      const slack = columns.map((column, index) => widths[index] - column.widths[stage]);
      const most = Math.max(...slack);
      if (most <= 0) break;
      widths[slack.lastIndexOf(most)]--;
    }
  }
  return widths;
}

/** The fewest parts that fit, of sizes as even as they can be. */
function split(columns: Column[], keys: number, width: number): Column[][] {
  const [named, rest] = [columns.slice(0, keys), columns.slice(keys)];
  const fits = (part: Column[]): boolean => spanOf(part.map(({ widths }) => widths[2])) <= width;
  for (let count = 1; count <= rest.length; count++) {
    const edge = (part: number): number => Math.ceil((part * rest.length) / count);
    const parts = Array.from({ length: count }, (_, part) => [...named, ...rest.slice(edge(part), edge(part + 1))]);
    if (parts.every(fits)) return parts;
  }
  // One word, such as a path, is wider than the screen, and no split would help.
  return [columns];
}

function draw(columns: readonly Column[], headed: boolean, width: number): string {
  const widths = narrowed(columns, width);
  const pad = (text: string, index: number): string => {
    const room = " ".repeat(Math.max(0, widths[index] - widthOf(text)));
    return columns[index].right ? room + text : text + room;
  };
  // The last column stops at the screen's edge, even if one of its words cannot.
  const last = columns.length - 1;
  const room = widths.with(
    last,
    Math.min(widths[last], Math.max(NARROWEST_TEXT, widths[last] + width - spanOf(widths))),
  );
  const rows = columns[0].cells.flatMap((_, row) => {
    const wrapped = columns.map(({ cells }, index) => wrapWords(cells[row], room[index]));
    const height = Math.max(...wrapped.map((lines) => lines.length));
    // Headings stand on their columns, and other cells hang from the top of their row.
    const lineOf = (lines: string[], line: number): string =>
      lines[headed && row === 0 ? line - height + lines.length : line] ?? "";
    return Array.from({ length: height }, (_, line) =>
      wrapped
        .map((lines, index) => pad(lineOf(lines, line), index))
        .join(GAP)
        .trimEnd(),
    );
  });
  return rows.join("\n");
}

/** Whether every row would stand on one line, so that a view can choose a narrower form where they would not. */
export function fitsUnwrapped(rows: readonly (readonly string[])[], width: number = columnsOf()): boolean {
  const widths = rows[0].map((_, index) => rows.reduce((most, row) => Math.max(most, widthOf(row[index])), 0));
  return spanOf(widths) <= width;
}

/**
 * Lays rows out to fit the screen. Headings wrap first, then text; if that is not enough, the table is split into
 * parts, one under another. `align` has an "l" or an "r" for each column; further columns follow its last letter.
 * @example layOutTable([["Ticker", "Weight"], ["AAA", "5%"]], "lr")
 */
export function layOutTable(
  rows: readonly (readonly string[])[],
  align: string,
  { keys = 1, width = columnsOf() }: TableLayout = {},
): string {
  if (rows.length === 0) return "";
  const headed = align.includes("r") && rows.length > 1 && !rows[0].some((cell) => /^[-+−]?[\d.,]+%?$/.test(cell));
  const columns = rows[0].map((_, index) =>
    columnOf(
      rows.map((row) => row[index] ?? ""),
      (align[index] ?? align.at(-1)) === "r",
      headed,
    ),
  );
  // An empty first column is an indent, and the one after it names the rows.
  const indented = columns[0].widths[0] === 0;
  return split(columns, indented ? keys + 1 : keys, width)
    .map((part) => draw(part, headed, width))
    .join("\n\n");
}
