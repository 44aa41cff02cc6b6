import { looksLikeTicker } from "../read/cells/header-names.js";
import { cellAt, type Row } from "../read/layout/sample.js";
import { quoted, unreadable } from "../read/refusal.js";
import { isPeriod } from "./list-dates.js";
import { isCalled, isKnownName, isTickerLike, mayBeTicker } from "./names.js";

/** A fund's list of holdings may have this many rows of notes above its header. */
export const HEADER_WITHIN = 30;

/** Names that no cell of data has, unlike "Stock" or "Fund". */
const PLAIN_NAME = /ticker|symbol|code|date|score/i;

export const filled = (row: { cells: string[] }): string[] => row.cells.filter(Boolean);
const isValue = (row: Row, at: number): boolean => row.kinds[at] === "number" || row.kinds[at] === "date";

/** The row that heads the table, if one does. Titles and notes may stand above it. */
export function findHeader(sample: Row[]): Row | undefined {
  const top = sample.slice(0, HEADER_WITHIN);
  const named = top
    .filter((row, at) => (hasNames(row) || hasPeriods(row, sample[at + 1])) && !followsData(row, top.slice(0, at)))
    .sort((a, b) => filled(b).length - filled(a).length)[0];
  // pandas heads a series ",0".
  const first = top.find((row) => filled(row).length > 1 || row.cells.join() === ",0");
  const below = sample.filter((row) => row.line > (first ?? sample[0]).line);
  if (first && !named && differs(first, below)) return first;
  return named ?? (first ? undefined : headOfColumn(sample));
}

function hasNames(row: Row): boolean {
  const names = row.cells.filter(isKnownName);
  const [first] = row.cells;
  if (names.every(mayBeTicker) && !(names.length > 1 && names.length === filled(row).length)) return false;
  if (looksLikeTicker(first) && !isKnownName(first) && !names.some((name) => PLAIN_NAME.test(name))) return false;
  if (row.cells.length > 2 && names.some((name) => /^(?:ticker|symbol)s?$/i.test(name))) return true;
  // Tickers such as 7203 head the columns beside a column of dates. "Date: 2024-12-31" is a note.
  return (
    !row.kinds.includes("date") &&
    (!row.kinds.includes("number") || row.cells.some((cell) => /^dates?$/i.test(cell)) || isCalled(first, "date"))
  );
}

/** Whether the columns, but perhaps for the first, are headed by dates or years, as in "2019,2020,2021". */
function hasPeriods(row: Row, next: Row | undefined): boolean {
  const periods = row.cells.slice(1).filter(Boolean);
  if (!next || periods.length === 0 || !periods.every(isPeriod)) return false;
  const [first] = row.cells;
  if (isPeriod(first)) return !next.kinds.includes("date") && !next.cells.every(isPeriod);
  return first === "" || (isCalled(first, "ticker") && !mayBeTicker(first));
}

function followsData(row: Row, above: Row[]): boolean {
  const width = filled(row).length;
  return above.some(
    (other) =>
      filled(other).length >= width && (isValue(other, 0) || looksLikeTicker(other.cells[0])) && !hasNames(other),
  );
}

/** Whether a row with no known name stands over values, as ",AAA,BBB" does over a date and two numbers. */
function differs(row: Row, below: Row[]): boolean {
  const [first] = row.cells;
  if (below.length === 0 || row.kinds.includes("date")) return false;
  if (first === "" && below.every(({ cells }) => cells[0])) return true;
  if (looksLikeTicker(first) && !isKnownName(first)) return false;
  const overValues = (at: number): boolean =>
    row.kinds[at] === "text" &&
    below.some((other) => isValue(other, at)) &&
    !below.some(({ kinds }) => kinds[at] === "text");
  return row.cells.some((_, at) => overValues(at));
}

/** The header of a single column, where it is no known name. */
function headOfColumn([first, ...below]: Row[]): Row | undefined {
  const [word, rest] = [filled(first)[0], below.map((row) => filled(row)[0])];
  if (rest.length === 0) return undefined;
  // CODE heads 7203 and RIC heads VOD.L, but among AAPL and KO each is a ticker.
  if (isCalled(word, "ticker"))
    return rest.every((cell) => (word === "RIC" ? /\./ : /\d/).test(cell)) ? first : undefined;
  // What pandas and R call a column without a name.
  if (word === "0" || (word === "x" && rest.every(looksLikeTicker))) return first;
  if (looksLikeTicker(word) || !rest.every(looksLikeTicker)) return undefined;
  if (/[\s_:]/.test(word)) return /^[A-Z\d]+(?: [A-Z\d]+)+$/.test(word) ? undefined : first;
  if (isTickerLike(word) && !/^[a-z]{6,}$/.test(word)) return undefined;
  throw unreadable(
    `cannot tell whether ${quoted(cellAt(first, 0))} is a header or a ticker`,
    'Make the first line "ticker".',
    first.line,
  );
}
