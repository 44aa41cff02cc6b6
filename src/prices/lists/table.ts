// A list of any length, as a header and rows.
import { listed } from "../../core/text.js";
import { LIMITS } from "../limits.js";
import { parseDate } from "../read/cells/dates.js";
import { looksLikeTicker } from "../read/cells/header-names.js";
import { isNumber } from "../read/cells/numbers.js";
import { likelyDelimiters } from "../read/input/delimiter.js";
import { Scanner } from "../read/input/scanner.js";
import { type Row, sampleRows } from "../read/layout/sample.js";
import { empty, quoted, unreadable } from "../read/refusal.js";
import { filled, findHeader } from "./header.js";
import { isCalled, isKnownName, isTickerLike, MARKUP, mayBeTicker, TOTAL } from "./names.js";
import { withSheets } from "./sheets.js";

export interface Line {
  line: number;
  /** At least one for each column. */
  cells: string[];
}

export interface Column {
  at: number;
  /** Its header, or "". */
  name: string;
  /** Its cells in the first rows, without the blank ones. */
  values: string[];
}

export interface Table {
  header?: Line;
  /** Those that have a header, or something in the first rows. */
  columns: Column[];
  /** The first rows of data, to judge the layout by. */
  sample: Line[];
  delimiter: string;
  /** Every row of data. A long list is never held as rows, so each call scans the text again. */
  rows(): Iterable<Line>;
}

/** Enough to show what each column holds: many rows of a narrow table, and a few of a wide one. */
const SAMPLE = { leastRows: 50, cells: 10_000 };
/** Two words, one of them with small letters, as in "Source: the exchange". */
const PROSE = /^(?=.*\p{Ll})\S+ +\S/u;

/** What is typed around a ticker: the "- " of "- AAA", the "1. " of "1. AAA", the comment of "AAA # sold". */
const BULLET_OR_COMMENT =
  /^ *(?:[-*•]|\d+[.)]) +(?=[\^A-Z\d][A-Z\d.&-]*(?: +#.*)? *$)|(?<=^[\^A-Z\d][A-Z\d.&-]{0,14}) +# .*$/gm;

/** Reads a text file, or the sheet of a workbook that holds the list, and gives it to `use`. */
export function readTable<Result>(path: string, use: (table: Table) => Result): Promise<Result> {
  return withSheets(path, LIMITS.archiveBytes, (sheets) => {
    const lists = sheets.length === 1 ? sheets : sheets.filter(({ bytes }) => !isAllNotes(bytes));
    if (lists.length > 1) {
      const names = listed(lists.map(({ name }) => quoted(name)));
      throw unreadable(`cannot tell which of ${names} is the list`, "Save the list in a file of its own.");
    }
    return use(tableOf((lists[0] ?? sheets[0]).bytes));
  });
}

function isAllNotes(text: Buffer): boolean {
  return sampleOf(text).sample.every((row) => !filled(row).some(looksLikeTicker) || PROSE.test(filled(row)[0]));
}

function sampleOf(text: Buffer): { delimiter: string; sample: Row[] } {
  const under = (delimiter: string, most: number): Row[] =>
    sampleRows(text, true, delimiter, most).filter(({ cells }) => !MARKUP.test(cells[0]));
  const likely = likelyDelimiters(text);
  const dated = (row: Row): boolean => row.cells.length > 1 && row.kinds.includes("date");
  // In "2024-12-31,AAA;BBB" the delimiter is the one that sets the date apart.
  const delimiter = likely.find((each) => under(each, SAMPLE.leastRows).filter(dated).length > 1) ?? likely[0];
  const top = under(delimiter, SAMPLE.leastRows);
  const rows = SAMPLE.cells / top.reduce((width, { cells }) => Math.max(width, cells.length), 1);
  return { delimiter, sample: rows > SAMPLE.leastRows ? under(delimiter, rows) : top };
}

function tableOf(text: Buffer): Table {
  const { delimiter, sample: top } = sampleOf(text);
  if (top.length === 0) throw empty("it lists no tickers");
  if (top.some(({ cells }) => cells[0].match(BULLET_OR_COMMENT))) {
    const plain = Buffer.from(text.toString().replace(BULLET_OR_COMMENT, ""));
    if (plain.length < text.length) return tableOf(plain);
  }
  if (isAlignedBySpaces(top) && !text.includes("\t"))
    return tableOf(Buffer.from(text.toString().replace(/(?<=\S) +(?=\S)/g, "\t")));
  const found = findHeader(top);
  // "ticker,AAA,BBB" alone is a row of tickers with its name in front.
  const labelled = found && found === top.at(-1) && !isCalled(found.cells[0], "date") && namesTickers(found);
  const header = labelled ? undefined : found;
  const below = top.filter(({ line }) => line > (header?.line ?? 0));
  const width = Math.max(0, header?.cells.length ?? 0, ...below.map(({ cells }) => cells.length));
  const isData = dataTest(header, below);
  const padded = ({ line, cells }: Line): Line => ({
    line,
    cells: cells.length < width ? cells.concat(Array(width - cells.length).fill("")) : cells,
  });
  const sample = below.filter(isData).map(padded);
  if (sample.length === 0) throw empty("it lists no tickers");
  const columns = Array.from({ length: width }, (_, at) => ({
    at,
    name: header?.cells[at] ?? "",
    values: sample.map(({ cells }) => cells[at]).filter(Boolean),
  })).filter(({ name, values }) => name || values.length > 0);

  function* rows(): Generator<Line> {
    const scanner = new Scanner(delimiter);
    scanner.push(text);
    scanner.end();
    while (scanner.next()) {
      const row = { line: scanner.line, cells: scanner.cells() };
      if (row.line >= sample[0].line && isData(row)) yield padded(row);
    }
  }
  return { header, columns, sample, delimiter, rows };
}

function namesTickers(row: Row): boolean {
  const rest = filled(row).slice(1);
  return rest.every(isTickerLike) && !rest.every(isKnownName);
}

/** Whether the rows are like "AAA 2020-01-02 2021-06-30" or "AAA  0.5". */
function isAlignedBySpaces(top: Row[]): boolean {
  if (top.some(({ cells }) => cells.length > 1)) return false;
  const aligned = top.filter(({ cells: [cell], kinds }) => {
    const words = cell.split(/ +/);
    const isScore = words.length === 2 && isNumber(words[1]) && !/^\d{4,}$/.test(words[1]);
    return kinds[0] !== "date" && words.length > 1 && (isScore || words.some(parseDate));
  });
  return aligned.length > top.length / 2;
}

/** Tells rows of data from blank rows, totals, repeated headers, and titles and notes. */
function dataTest(header: Row | undefined, below: Row[]): (row: Line) => boolean {
  const isNote = (cell: string): boolean => PROSE.test(cell) && !looksLikeTicker(cell) && !parseDate(cell);
  // Where stocks go by names such as "Coca Cola", a name alone on its row is no note.
  const named = below.filter((row) => isNote(filled(row)[0])).length > below.length / 2;
  const wide = below.some((row) => filled(row).length > 1 && !isNote(filled(row)[0]));
  return (row) => {
    const first = row.cells.find(Boolean);
    if (!first || MARKUP.test(first) || TOTAL.test(first)) return false;
    if (header?.cells.every((name, at) => name === (row.cells[at] ?? "")) && !mayBeTicker(first)) return false;
    if (row.cells.findLast(Boolean) !== first || !isNote(first) || (named && !wide)) return true;
    // In a single column, a note is told from a name by its length or its colon.
    return !wide && !/: |:$|(?:\S+ +){3}/.test(first);
  };
}

/** Refuses a row that goes on past the table's last column, as when a comma in a cell is not quoted. */
export function checkWidth({ header, columns }: Table, { line, cells }: Line): void {
  const width = header?.cells.length ?? (columns.at(-1)?.at ?? 0) + 1;
  if (cells.findLastIndex(Boolean) < width) return;
  throw unreadable("the row has too many cells", "Put quotes around a cell that holds a comma.", line);
}
