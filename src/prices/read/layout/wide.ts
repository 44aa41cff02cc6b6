import { type Notice, notice } from "../../../core/notices.js";
import { listed } from "../../../core/text.js";
import { isUnit, looksLikeTicker, rankOf, roleOf, tickerText } from "../cells/header-names.js";
import { notPrices, quoted, type Refusal, unreadable } from "../refusal.js";
import { isVolume } from "./candles.js";
import { isCounter, labelOf, type Table } from "./columns.js";
import type { Labelled } from "./headers.js";
import { cellAt, type Row } from "./sample.js";

const UNNAMED = /^(?:Unnamed: ?\d+.*|\.{3}\d+|#|)$/;

/** These are no part of a fund's name, as "Dividend", "Low" and "Total" may be. */
export const PLAINLY_FIELDS: readonly unknown[] = ["volume", "open", "measure"];

export function otherFields(fields: string[]): Refusal {
  const cause = `its columns hold each stock's ${listed([...new Set(fields)].map(quoted))}, and no prices`;
  return notPrices(cause, "To read one anyway, name it with [[priceColumn]].");
}

/** Refuses columns that were taken for stocks, where another header row shows them to be fields. */
export function refuseFields({ header }: Table, stocks: Labelled[], row: Row): void {
  const namesIn = (each: Row): string[] => stocks.map(({ column }) => cellAt(each, column));
  const full = header.filter((each) => each !== row && namesIn(each).every(Boolean));
  const other = full.find((each) =>
    namesIn(each).every((name) => namesField(name, false) && PLAINLY_FIELDS.includes(roleOf(name))),
  );
  if (other) throw otherFields(namesIn(other));
  if (header.length < 2 || 2 * new Set(stocks.map(({ ticker }) => ticker)).size > stocks.length) return;
  const fields =
    [row, ...full].find((each) => !namesIn(each).every((name) => looksLikeTicker(name) || isUnit(name))) ?? row;
  const names = [...new Set(namesIn(fields))];
  if (names.length > 1)
    throw unreadable(
      `cannot tell which of ${listed(names.map(quoted))} is the price`,
      "Name it with [[priceColumn]].",
      fields.line,
    );
}

/** The header row that names the stocks of a table with a column for each. */
export function findTickerRow(table: Table, columns: number[]): Row | undefined {
  const numeric = columns.filter((column) => table.columns[column].kind === "number");
  const judged = numeric.length ? numeric : columns;
  const candidates = table.header.flatMap((row) => {
    const names = judged.map((column) => cellAt(row, column)).filter(Boolean);
    const corner = cellAt(row, table.dateColumn);
    const dated = roleOf(corner) === "date";
    const inBlocks = table.columns.filter(({ index, kind }) => kind === "date" && cellAt(row, index)).length > 1;
    if (!inBlocks && (names.length === 0 || (!dated && 2 * names.length < judged.length))) return [];
    if (names.some((name) => /^-?\d+[.,]\d+$/.test(name)) && !dated) return [];
    const declared = roleOf(corner) === "ticker" && rankOf(corner) < rankOf("id") && names.length === judged.length;
    const merits = [
      !names.length || !names.every(isUnit),
      2 * new Set(names).size > names.length,
      declared,
      dated,
      names.every(looksLikeTicker),
    ];
    return [{ row, merit: merits.reduce((sum, merit) => 2 * sum + Number(merit), 0) }];
  });
  return candidates.sort((a, b) => b.merit - a.merit)[0]?.row;
}

/**
 * Whether a header names a field and not a stock. LOW, OPEN and VOL are tickers, so a short word counts only if it is
 * written unlike the others.
 */
function namesField(name: string, lowerCaseTickers: boolean): boolean {
  const role = roleOf(name);
  if (!role || role === "value" || (role === "ticker" && /^(?:stock|asset|fund|security)$/i.test(name))) return false;
  return !(/^[A-Z][A-Z.-]{0,4}$/.test(name) || (lowerCaseTickers && /^[a-z]{1,4}$/.test(name)));
}

/** The columns of `row` that are stocks. The others are named in a warning, unless they only count the rows. */
export function stockColumns(
  table: Table,
  columns: number[],
  row: Row,
  notices: Notice[],
  ofVolumes?: boolean,
): Labelled[] {
  const lowerCase = columns.some((column) => /^[a-z]{1,5}$/.test(cellAt(row, column)) && !roleOf(row.cells[column]));
  const ignored: string[] = [];
  const stocks = columns.flatMap((column) => {
    const { kind } = table.columns[column];
    // Side by side, a block's ticker may stand over its dates.
    const overDates = table.columns[column - 1]?.kind === "date" && !roleOf(cellAt(row, column - 1));
    const name = cellAt(row, column) || (overDates && table.dateColumn >= 0 ? cellAt(row, column - 1) : "");
    const unnamed = UNNAMED.test(name);
    const first = column < table.dateColumn && /^[01]$/.test(cellAt(table.rows[0], column));
    const mayCount = unnamed || first || /^id$/i.test(name) || (roleOf(name) === "counter" && name.length > 1);
    if (mayCount && isCounter(table, column)) return [];
    const words = kind === "text" && table.rows.every(({ kinds }) => kinds[column] !== "number");
    if (
      !unnamed &&
      !words &&
      !namesField(name, lowerCase) &&
      (ofVolumes || looksLikeTicker(name) || !isVolume(table, column))
    )
      return [{ column, field: "", ticker: tickerText(name) }];
    if (kind !== "empty") ignored.push(name ? quoted(name) : labelOf(row, column));
    return [];
  });
  if (ignored.length) {
    notices.push(notice("columns-ignored", `Not read, as they are no stock's prices: ${listed(ignored)}.`));
  }
  return stocks;
}
