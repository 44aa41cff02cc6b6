import { parseDate } from "../read/cells/dates.js";
import { looksLikeTicker } from "../read/cells/header-names.js";
import { isNumber } from "../read/cells/numbers.js";
import { empty, quoted, unreadable } from "../read/refusal.js";
import { holds, isCounter, noTickerColumn, repeats, tickerColumn } from "./columns.js";
import { filled } from "./header.js";
import { isCalled, isCode, isTickerLike, mayBeTicker, tickerIn } from "./names.js";
import { type Column, type Line, readTable, type Table } from "./table.js";

/** "BRK B" and "VOD LN" are one ticker each, unless they stand alone in the file. */
const WITH_CLASS = /^\S+ \w\w?$/;
/** Even rows of this many tickers are a list that was wrapped. Fewer could be a table, such as old and new tickers. */
const LEAST_WRAPPED = 4;

/**
 * The tickers in a file, each once: one a line, many on a line, or a table's column of them.
 * @example await readTickers("tobacco.txt") // ["MO", "PM"]
 */
export function readTickers(path: string): Promise<string[]> {
  return readTable(path, tickersOf);
}

export function tickersOf(table: Table): string[] {
  const tickers = new Set<string>();
  const listed = isOnlyTickers(table);
  const column = listed ? undefined : tickerColumn(table);
  const isSymbol = (cell: string): boolean => looksLikeTicker(cell) && !isNumber(cell) && !parseDate(cell);
  const rivals = table.columns.filter((other) => other !== column && holds(other, isSymbol) && !repeats(other));
  const doubtful = column && column.name !== "" && !isCalled(column.name, "ticker") && rivals.length > 0;
  if ((!listed && !column) || doubtful) throw noTickerColumn(table);
  const alone = table.sample.length === 1 && filled(table.sample[0]).length === 1;
  for (const row of table.rows()) {
    const cells = column ? [row.cells[column.at]] : withoutLabel(filled(row));
    for (const ticker of cells.flatMap((cell) => splitTickers(cell, alone))) tickers.add(checked(ticker, row));
  }
  if (tickers.size === 0) throw empty("it lists no tickers");
  return [...tickers];
}

/** Whether every cell is a ticker, and not a table's other columns. */
function isOnlyTickers(table: Table): boolean {
  const { header, columns, sample } = table;
  if (columns.length === 1) return true;
  if (header && (filled(header).length > 1 || !header.cells[0])) return false;
  if (header || sample.length === 1) return true;
  const isList = (column: Column): boolean =>
    holds(column, (cell) =>
      isNumber(cell) ? isCode(cell) : splitTickers(cell).every(isTickerLike) && !parseDate(cell),
    ) &&
    (column.values.length === 1 || new Set(column.values).size > column.values.length / 2);
  if (!columns.slice(1).every(isList) || isCounter(columns[0])) return false;
  if (columns.some(({ values }) => values.length < sample.length)) return true;
  // Numbers beside words are amounts, and names beside tickers are a table's.
  if (!isList(columns[0]) || new Set(columns.map((column) => holds(column, isNumber))).size > 1) return false;
  if (columns.length >= LEAST_WRAPPED) return true;
  throw noTickerColumn(table);
}

/** Takes the name off a row such as "Tickers: AAA, BBB" or "ticker,AAA,BBB". */
function withoutLabel([first, ...rest]: string[]): string[] {
  const [, label, after] = /^([^\s:]+)(?:: +|:$| +|$)(.*)$/.exec(first) ?? [];
  const isLabel =
    label && isCalled(label, "ticker") && !mayBeTicker(label) && (!after || isTickerLike(after.split(" ")[0]));
  return (isLabel ? [after, ...rest] : [first, ...rest]).filter(Boolean);
}

/** The tickers in a cell such as "AAA,BBB", "AAA BBB" or "['AAA', 'BBB']". */
export function splitTickers(cell: string, alone: boolean = false): string[] {
  if (!/[\s,;|[\]{}"]|'$/.test(cell)) return [tickerIn(cell)].filter(Boolean);
  const parts = cell.replace(/^[[{]|[\]}]$/g, "").split(/[,;|\t\r\n]/);
  const items = parts.map((part) => part.trim().replace(/^(['"])(.*)\1$/, "$2"));
  const bySpaces = (item: string): string[] => {
    const words = item.split(/\s+/);
    const whole = looksLikeTicker(item) || (WITH_CLASS.test(item) && !(alone && items.length === 1));
    return !whole && words.every(isTickerLike) ? words : [item];
  };
  const tickers = items.flatMap(bySpaces).map(tickerIn).filter(Boolean);
  // "Apple, Inc." is one name.
  return items.length > 1 && tickers.length > 0 && !tickers.some(isTickerLike) ? [cell] : tickers;
}

function checked(ticker: string, { line }: Line): string {
  if (!parseDate(ticker) && !/^[-+]?\d*[.,]\d+%?$/.test(ticker)) return ticker;
  throw unreadable(`${quoted(ticker)} is not a ticker`, 'List one ticker a line, or head their column "ticker".', line);
}
