import { InputError } from "../../core/errors.js";
import { LIMITS, sizeName } from "../limits.js";
import { fold } from "../read/cells/fold.js";
import { keyOf, rankOf, roleOf, tickerText } from "../read/cells/names.js";
import { isMissing, isNumber, parseNumber, provenMark } from "../read/cells/numbers.js";
import { isArchive, openArchive } from "../read/input/archive.js";
import { peek, withBytes } from "../read/input/bytes.js";
import { likelyDelimiters } from "../read/input/delimiter.js";
import { decode } from "../read/input/encoding.js";
import { cellAt, type Row, sampleRows } from "../read/layout/sample.js";
import { empty, problemError, quoted, Refusal, unreadable } from "../read/refusal.js";
import { displayPath } from "../read/source-reader.js";
import { listSources } from "../read/sources.js";

export interface ListedHolding {
  ticker: string;
  /** As written, with 25% as 0.25. Either every holding has one or none has. */
  weight?: number;
}

/** A short table with a row for each ticker. */
interface List {
  header?: Row;
  rows: Row[];
  tickerColumn: number;
}

/** Header names, the most telling first. */
const SECTOR_NAMES = [
  /^(?:gics)?sector(?:name)?$/,
  /sector|sektor|secteur|setor|settore|板块/,
  /industr|branche|branza|行业|業種|group/,
];
const WEIGHT_NAMES = [
  /^weights?$/,
  /weight|gewicht|poids|ponderation|peso|waga|权重|allocation|anteil|udzial|percent|^pct$|^share$/,
];
const HEADER_WITHIN = 30;
const TOTAL = /^(?:(?:Grand )?Totals?|total|TOTAL|Sum|Summe|Gesamt|合计):?$/;

/** Each ticker's sector, from a table with a header or from two columns without one. */
export function readSectors(path: string): Promise<Record<string, string>> {
  return readList(path, SECTOR_NAMES, ({ header, rows, tickerColumn }) => {
    const pairs = widthOf(rows) === 2 && !rows.some(({ cells }) => /^\d*[.,]\d+%?$/.test(cells[1 - tickerColumn]));
    const column = columnCalled(header, SECTOR_NAMES) ?? (pairs ? 1 - tickerColumn : undefined);
    if (column === undefined) throw unreadable("it has no sector column", "Head the two columns ticker and sector.");
    const sectors = new Map<string, string>();
    for (const row of rows) {
      const [ticker, sector] = [tickerText(row.cells[tickerColumn]), tickerText(cellAt(row, column))];
      if (isMissing(sector)) continue;
      const known = sectors.get(ticker) ?? sector;
      if (known !== sector) {
        throw unreadable(
          `${ticker} is in two sectors, ${quoted(known)} and ${quoted(sector)}`,
          "Keep one of them.",
          row.line,
        );
      }
      sectors.set(ticker, sector);
    }
    if (sectors.size === 0) throw empty("none of its tickers has a sector");
    // Without a prototype, a ticker such as "constructor" has no sector that the file did not give it.
    return Object.assign(Object.create(null), Object.fromEntries(sectors));
  });
}

/** The holdings in a list of tickers, with or without weights and a header. */
export function readHoldings(path: string): Promise<ListedHolding[]> {
  return readList(path, WEIGHT_NAMES, (list) => {
    const rows = list.rows.filter((row, at) => at < list.rows.length - 1 || !TOTAL.test(row.cells[list.tickerColumn]));
    const column = weightColumn({ ...list, rows });
    const weights = column === undefined ? undefined : readWeights(rows, column);
    const lines = new Map<string, number>();
    return rows.map(({ cells, line }, at) => {
      const ticker = tickerText(cells[list.tickerColumn]);
      if (lines.has(ticker))
        throw unreadable(`${ticker} is also on line ${lines.get(ticker)}`, "List each holding once.", line);
      lines.set(ticker, line);
      return weights ? { ticker, weight: weights[at] } : { ticker };
    });
  });
}

function weightColumn({ header, rows, tickerColumn }: List): number | undefined {
  const wide = rows.find((row) => widthOf([row]) > (header ? header.cells.length : 2));
  if (wide) {
    throw unreadable(
      "the row has too many cells",
      "Write ticker,weight on each line, and quote a decimal comma.",
      wide.line,
    );
  }
  const named =
    columnCalled(header, WEIGHT_NAMES) ?? (header?.cells.includes("%") ? header.cells.indexOf("%") : undefined);
  const column = named ?? (header ? undefined : 1 - tickerColumn);
  if (column !== undefined) return rows.some((row) => cellAt(row, column)) ? column : undefined;
  const numbers = header?.cells.find((_, at) => at !== tickerColumn && rows.every((row) => isNumber(cellAt(row, at))));
  if (numbers === undefined) return undefined;
  throw unreadable(
    `cannot tell whether column ${quoted(numbers)} holds weights`,
    'Head the column of weights "weight", or keep only the tickers for equal weights.',
    header?.line,
  );
}

function readWeights(rows: Row[], column: number): number[] {
  const cells = rows.map((row) => cellAt(row, column));
  const inPercent = cells.find((cell) => cell.endsWith("%"));
  // A weight is a share, so where nothing proves the mark, 33,333 has three decimals.
  const mark = provenMark(cells.find(provenMark) ?? "") ?? (cells.some((cell) => cell.includes(",")) ? "," : ".");
  return rows.map(({ line }, at) => {
    const cell = cells[at];
    const weight = parseNumber(cell, mark);
    if (cell === "") throw unreadable("the holding has no weight", "Give every holding a weight, or none.", line);
    if (!(weight >= 0)) throw unreadable(`${quoted(cell)} is not a weight`, "Write a share such as 0.25 or 25%.", line);
    if (inPercent && !cell.endsWith("%") && weight !== 0) {
      throw unreadable(
        `${quoted(cell)} is no percentage, but ${quoted(inPercent)} is`,
        "Write all the weights one way.",
        line,
      );
    }
    return weight;
  });
}

function widthOf(rows: Row[]): number {
  return rows.reduce((width, { cells }) => Math.max(width, cells.findLastIndex(Boolean) + 1), 0);
}

function columnCalled(header: Row | undefined, names: RegExp[]): number | undefined {
  return names
    .map((name) => header?.cells.findIndex((cell) => name.test(keyOf(cell))) ?? -1)
    .find((column) => column >= 0);
}

async function readList<Result>(path: string, valueNames: RegExp[], use: (list: List) => Result): Promise<Result> {
  if (listSources([path]).sources[0]?.found !== false) throw new InputError(`${path} is a folder.`, "Give one file.");
  try {
    const text = await withBytes(path, async (bytes) => {
      const sheets = isArchive(bytes) ? (await openArchive(bytes)).members.map(({ bytes }) => bytes) : undefined;
      const source = sheets ? await peek(sheets.filter(({ length }) => length > 0).slice(0, 1)) : bytes;
      return peek(decode(source, undefined).chunks, (head) => head.length > LIMITS.lineBytes);
    });
    if (!text.whole)
      throw unreadable(`it is larger than ${sizeName(LIMITS.lineBytes)}`, "Give a list with a row for each ticker.");
    return use(parseList(text.head, valueNames));
  } catch (error) {
    throw error instanceof Refusal ? problemError(displayPath(path), error.problem) : error;
  }
}

function parseList(text: Buffer, valueNames: RegExp[]): List {
  const [delimiter] = likelyDelimiters(text);
  const all = sampleRows(text, true, delimiter, Number.POSITIVE_INFINITY).filter(
    ({ cells }) => !/^(?:#\s|```)/.test(cells[0]),
  );
  const tickerColumns = (row: Row): number[] =>
    [...row.cells.keys()].filter((at) => roleOf(row.cells[at]) === "ticker" || /^holdings?$/.test(fold(row.cells[at])));
  // CODE, ID and RIC are tickers too, so a word in capitals heads a column only beside another header.
  const isHeader = (row: Row): boolean => {
    const names = tickerColumns(row).map((at) => row.cells[at]);
    const valued = columnCalled(row, valueNames.slice(0, 2)) !== undefined;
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
