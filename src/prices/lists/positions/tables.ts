// A broker's file as tables. It may have several, for accounts, kinds of asset or trades, with titles and notes between.
import type { Member } from "../../read/input/archive.js";
import { likelyDelimiters } from "../../read/input/delimiter.js";
import { type Row, sameName, sampleRows } from "../../read/layout/sample.js";
import { MARKUP } from "../names.js";
import { certaintyOf, isDetail, type Measure, tickerRank } from "./headers.js";
import type { PositionOptions } from "./options.js";

export interface Table {
  header?: Row;
  rows: Row[];
}

type Headed = Required<Table>;

export interface Sheet {
  name: string;
  delimiter: string;
  rows: Row[];
  /** Those that may hold positions, the likeliest first. There is always one. */
  tables: Table[];
  /** Whether the first has a header that names a measure. */
  measured: boolean;
}

export const MEASURE_NAMES: readonly Measure[] = ["weight", "value", "shares"];

const PURCHASE = /\b(?:buy|bought|kauf)\b/i;
export const SALE = /\b(?:sell|sold|verkauf)\b/i;

/** Splits a sheet under each delimiter that it may have, until one shows a table of positions. */
export function sheetOf({ name, bytes }: Member, options: PositionOptions): Sheet {
  let likeliest: Sheet | undefined;
  for (const delimiter of likelyDelimiters(bytes)) {
    const all = sampleRows(bytes, true, delimiter, Number.POSITIVE_INFINITY);
    const rows = all
      .filter(({ cells }) => !MARKUP.test(cells[0]))
      .map((row) => ({ ...row, cells: row.cells.map((cell) => cell.replaceAll("\u00a0", " ")) }));
    const measured = measuredTables(rows, options);
    if (measured.length > 0) return { name, delimiter, rows, tables: measured, measured: true };
    likeliest ??= { name, delimiter, rows, tables: [plainTable(rows)], measured: false };
  }
  return likeliest as Sheet;
}

/** In a statement of Interactive Brokers, each row begins with its section and then "Header", "Data" or "Total". */
export const isSectioned = (header: Row | undefined): boolean => header?.cells[1] === "Header";

function measuredTables(rows: Row[], options: PositionOptions): Table[] {
  const isNamed = (cell: string, ...names: (string | undefined)[]): boolean =>
    names.some((name) => name !== undefined && sameName(cell, String(name)));
  const measuresIn = ({ cells }: Row): number =>
    MEASURE_NAMES.filter((measure) =>
      cells.some((cell) => certaintyOf(cell, measure) !== undefined || isNamed(cell, options[`${measure}Column`])),
    ).length;
  const isHeader = (row: Row): boolean =>
    row.cells.length > 1 &&
    !row.kinds.some((kind) => kind === "number" || kind === "date") &&
    (row === rows[0] ||
      row.cells.some((cell) => tickerRank(cell) !== undefined || isNamed(cell, options.tickerColumn))) &&
    // "Holding" alone heads the tickers.
    row.cells.some((cell, at) => cell && at !== tickerColumnOf(row) && measuresIn({ ...row, cells: [cell] }) > 0);

  const tables: Headed[] = [];
  let open: Headed | undefined;
  for (const row of rows) {
    if (isHeader(row)) {
      open = { header: row, rows: [] };
      tables.push(open);
    } else if (isSectioned(open?.header) && (isSectioned(row) || row.cells[0] !== open?.header.cells[0])) {
      open = undefined;
    } else {
      open?.rows.push(row);
    }
  }
  const merit = ({ header, rows: below }: Headed): number[] => [
    Number(below.length > 0),
    Number(header.cells.some((cell) => tickerRank(cell) !== undefined)),
    Number(!listsTrades({ header, rows: below })),
    Number(isSectioned(header) && /position/i.test(header.cells[0]) && !/prior|lot/i.test(header.cells[0])),
    measuresIn(header),
  ];
  return tables
    .map((table) => ({ table, merit: merit(table).join("") }))
    .sort((a, b) => Number(b.merit) - Number(a.merit))
    .map(({ table }) => table);
}

/** A list whose header, if it has one, names no measure. */
function plainTable(rows: Row[]): Table {
  // CODE, ID and RIC are tickers too, so a word in capitals alone is no header.
  const header = rows.find(
    ({ cells, kinds }) =>
      !kinds.includes("number") && cells.some((cell) => tickerRank(cell) !== undefined && !/^[A-Z]{1,4}$/.test(cell)),
  );
  return { header, rows: rows.filter(({ line }) => line > (header?.line ?? 0)) };
}

/** The column whose header best names the tickers, if any does. */
export function tickerColumnOf({ cells }: Row): number | undefined {
  const ranks = cells.map((cell) => tickerRank(cell) ?? Number.POSITIVE_INFINITY);
  const best = ranks.reduce((least, rank) => Math.min(least, rank));
  return Number.isFinite(best) ? ranks.indexOf(best) : undefined;
}

/** Whether the rows are purchases, sales or payments, whose quantities are not what is held. */
export function listsTrades({ header, rows }: Table): boolean {
  const names = header?.cells ?? [];
  if (names.some((name) => certaintyOf(name, "weight") !== undefined)) return false;
  if (names.some((name) => isDetail(name, "trade"))) return true;
  // Beside market values, "Buy" is an analyst's rating.
  if (names.some((name) => certaintyOf(name, "value") !== undefined) && !names.some((name) => /^side$/i.test(name)))
    return false;
  return hasSide({ header, rows }, PURCHASE) || hasSide({ header, rows }, SALE);
}

/** Whether a column such as "Action" says of some row what `side` matches. */
export function hasSide({ header, rows }: Table, side: RegExp): boolean {
  const names = header?.cells ?? [];
  return names.some((name, at) => isDetail(name, "side") && rows.some(({ cells }) => side.test(cells[at] ?? "")));
}
