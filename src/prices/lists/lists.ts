import { tickerText } from "../read/cells/header-names.js";
import { isMissing, isNumber, parseNumber, provenMark } from "../read/cells/numbers.js";
import { cellAt, type Row } from "../read/layout/sample.js";
import { empty, quoted, unreadable } from "../read/refusal.js";
import { columnCalled, type List, readList, widthOf } from "./list-file.js";
import { TOTAL } from "./names.js";

export interface ListedHolding {
  ticker: string;
  /** As written, with 25% as 0.25. Either every holding has one or none has. */
  weight?: number;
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
