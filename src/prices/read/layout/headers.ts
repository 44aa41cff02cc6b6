import { type Notice, notice } from "../../../core/notices.js";
import { listed } from "../../../core/text.js";
import { isUnit, looksLikeTicker, PRICE_ROLES, roleOf, tickerText } from "../cells/header-names.js";
import type { Role } from "../cells/vocabulary.js";
import type { Settings } from "../options.js";
import { quoted, unreadable } from "../refusal.js";
import { type Table, valuesOf } from "./columns.js";
import { cellAt, type Row, sameName } from "./sample.js";
import { rankAsVolume } from "./volume-table.js";

/** A column with the field that it holds and, if the header tells, whose it is. */
export interface Labelled {
  column: number;
  field: string;
  ticker?: string;
}

/** How good a price a field is: 0 is best, and −1 is no price. */
export type Ranking = (field: string) => number;

const RETURN_ROLES: readonly Role[] = ["totalReturn", "return", "value"];
/** With more unknown names than this, a header is a list of stocks even if one of them is called PRICE. */
const MOST_UNKNOWN_FIELDS = 50;

export function rankingFor({ priceColumn, returns, counts }: Settings): Ranking {
  if (counts) return rankAsVolume;
  if (priceColumn !== undefined) return (field) => (sameName(field, priceColumn) ? 0 : -1);
  return (field) => (returns ? RETURN_ROLES : PRICE_ROLES).indexOf(roleOf(field) as Role);
}

/** The header row that names fields such as Close and Volume, if one does. */
export function findFieldRow(
  table: Table,
  columns: number[],
  rank: Ranking,
  hasTickerColumn: boolean,
): Row | undefined {
  let best: { row: Row; known: number } | undefined;
  for (const row of table.header) {
    const names = columns.map((column) => cellAt(row, column)).filter(Boolean);
    const prices = names.filter((name) => rank(name) >= 0);
    if (prices.length === 0) continue;
    const known = names.filter(roleOf).length;
    if (!hasTickerColumn && listsStocks(table, columns, row, prices, rank)) continue;
    if (known > (best?.known ?? -1)) best = { row, known };
  }
  return best?.row;
}

/** The columns of numbers under a header that is not known. */
export function unknownNumbers(table: Table, columns: number[], row: Row): number[] {
  return columns.filter(
    (column) => table.columns[column].kind === "number" && cellAt(row, column) && !roleOf(row.cells[column]),
  );
}

/** Whether a row lists stocks, some of which happen to be called like `prices`: NAV, or a fund named Value. */
function listsStocks(table: Table, columns: number[], row: Row, prices: string[], rank: Ranking): boolean {
  const roles = columns.flatMap((column) => (cellAt(row, column) ? [roleOf(row.cells[column])] : []));
  const unknown = roles.filter((role) => !role).length;
  if (unknown === 0 || !prices.every(roleOf)) return false;
  if (prices.every((name) => roleOf(name) === "value" && rank(name) > 0))
    return unknownNumbers(table, columns, row).length > 0;
  if (unknown > MOST_UNKNOWN_FIELDS && prices.every((name) => /^[A-Z]{1,5}$/.test(name) && name !== "CLOSE"))
    return true;
  const acronyms = prices.every(
    (name) => /^(?:[a-z]{1,3}|[A-Z]{1,4})$/.test(name) && !/^(?:LAST|KURS|CENA|PRIX)$/.test(name),
  );
  const withFields = roles.some((role) => role === "high" || role === "volume" || role === "totalReturn");
  return acronyms && (2 * unknown > roles.length || (!withFields && unknownNumbers(table, columns, row).length > 0));
}

/** A merged cell is saved in the first of its columns only. */
function filled(row: Row, table: Table): string[] {
  let last = "";
  return table.columns.map(({ index, kind }) => {
    const cell = cellAt(row, index);
    if (kind === "date" && (roleOf(cell) || index > table.dateColumn)) last = "";
    if (cell && !(kind === "date" && roleOf(cell))) last = cell;
    return last;
  });
}

/** Pairs the fields with the tickers in another header row, above or below. */
export function labelFromTwoRows(
  table: Table,
  columns: number[],
  fieldRow: Row,
  rank: Ranking,
): Labelled[] | undefined {
  const readings = table.header.flatMap((row) => {
    if (row === fieldRow) return [];
    const tickers = row.line < fieldRow.line ? filled(row, table) : row.cells;
    const fields = row.line < fieldRow.line ? fieldRow.cells : filled(fieldRow, table);
    const labels = columns
      .map((column) => ({ column, field: fields[column] ?? "", ticker: tickerText(tickers[column] ?? "") }))
      .filter(({ ticker, field }) => ticker || rank(field) >= 0);
    const names = [...new Set(labels.filter(({ field }) => rank(field) >= 0).map(({ ticker }) => ticker))];
    if (names.length === 0 || names.includes("")) return [];
    const corner = cellAt(row, table.dateColumn);
    const declared = roleOf(corner) === "ticker";
    const tickerLike = names.every(looksLikeTicker);
    if (!declared && (names.every(isUnit) || (!tickerLike && names.every(roleOf)))) return [];
    // A single name could be a title or a note, which `soleTicker` judges better.
    const repeated = columns.length > 1 && columns.every((column) => cellAt(row, column) === names[0]);
    const inHeader = corner === "" || roleOf(corner) === "date";
    if (names.length === 1 && !(repeated || (tickerLike && (declared || inHeader)))) return [];
    return [{ labels, merit: 4 * Math.min(names.length, 2) + 2 * Number(tickerLike) + Number(declared) }];
  });
  return readings.sort((a, b) => b.merit - a.merit)[0]?.labels;
}

/** Each ticker's best price column. One that is empty in the sample gives way to one that is not. */
export function bestPrices(table: Table, labels: Labelled[], rank: Ranking, notices: Notice[]): Labelled[] {
  const groups = new Map<string | undefined, Labelled[]>();
  for (const label of labels) groups.set(label.ticker, [...(groups.get(label.ticker) ?? []), label]);
  const without: string[] = [];
  const chosen = [...groups].flatMap(([ticker, group]) => {
    const ranked = group.filter(({ field }) => rank(field) >= 0).sort((a, b) => rank(a.field) - rank(b.field));
    if (ranked.length === 0) {
      without.push(ticker ?? "");
      return [];
    }
    const best = ranked.find(({ column }) => table.columns[column].kind !== "empty") ?? ranked[0];
    if (best !== ranked[0] && rank(best.field) > rank(ranked[0].field)) {
      const text = `${quoted(ranked[0].field)} starts empty${ticker ? ` for ${ticker}` : ""}, so ${quoted(best.field)} was read.`;
      notices.push(notice("empty-price-column", text, { tickers: ticker ? [ticker] : [] }));
    }
    const values = ({ column }: Labelled): string => valuesOf(table, column).join("\n");
    const rival = ranked.find(
      (other) =>
        other !== best &&
        rank(other.field) === rank(best.field) &&
        table.columns[other.column].kind !== "empty" &&
        values(other) !== values(best),
    );
    if (!rival) return [best];
    throw unreadable(
      `columns ${best.column + 1} (${quoted(best.field)}) and ${rival.column + 1} (${quoted(rival.field)}) could both be the price${ticker ? ` of ${ticker}` : ""}`,
      "Choose one by its number with [[priceColumn]], or add a row with each column's ticker.",
      table.header[0].line,
    );
  });
  if (without.length) {
    const text = `No price column was found for ${listed(without)}.`;
    notices.push(notice("no-price-column", text, { tickers: without.filter(Boolean) }));
  }
  return chosen;
}
