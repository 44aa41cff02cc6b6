// The rows of a table of positions, with their cells read.
import { tickerText } from "../../read/cells/header-names.js";
import { isMissing, isNumber, parseNumber, possibleMarks, provenMark } from "../../read/cells/numbers.js";
import { cellAt, type Row } from "../../read/layout/sample.js";
import { quoted, unreadable } from "../../read/refusal.js";
import type { DecimalMark } from "../../read/types.js";
import { tickerIn } from "../names.js";
import { type Columns, withoutUnit } from "./columns.js";
import { currencyIn, type Measure } from "./headers.js";
import type { PositionOptions } from "./options.js";
import type { Table } from "./tables.js";

/** A row. Amounts are absent where the cell holds no number. */
export interface Entry extends Partial<Record<Measure | "price", number>> {
  row: Row;
  columns: Columns;
  table: Table;
  /** "" if it has none. */
  ticker: string;
  name: string;
  currency?: string;
}

/** The cell of one of the entry's columns, or "". */
export function cellOf({ row, columns }: Pick<Entry, "row" | "columns">, column: keyof Columns): string {
  return cellAt(row, columns[column] ?? -1);
}

export function entriesOf(table: Table, columns: Columns, delimiter: string, options: PositionOptions): Entry[] {
  const { rows } = table;
  const reader = (at: number | undefined, isWeight: boolean = false): ((row: Row) => number | undefined) => {
    if (at === undefined) return () => undefined;
    const mark = markOf(rows, at, isWeight, delimiter, options);
    return (row) => {
      const value = parseNumber(withoutUnit(cellAt(row, at)), mark);
      return Number.isNaN(value) ? undefined : value;
    };
  };
  const [weight, value, shares] = [reader(columns.weight, true), reader(columns.value), reader(columns.shares)];
  // Beside no value, a bare "Price" may be what was paid.
  const price = reader(columns.lastPrice ?? (columns.value === undefined ? undefined : columns.price));
  return rows.map((row): Entry => {
    const cell = (column: keyof Columns): string => cellOf({ row, columns }, column);
    const isShort = /^short$/i.test(cell("side"));
    const signed = (amount: number | undefined): number | undefined => (amount && isShort ? -Math.abs(amount) : amount);
    return {
      ...{ row, columns, table },
      ticker: tickerIn(cell("ticker")) && tickerText(cell("ticker")),
      name: isMissing(cell("name")) ? "" : cell("name"),
      currency: currencyIn(cell("currency")),
      ...{ weight: signed(weight(row)), value: signed(value(row)), shares: signed(shares(row)), price: price(row) },
    };
  });
}

/** A column's decimal mark: as its own cells prove, or else as the rest of the table does. */
function markOf(
  rows: Row[],
  at: number,
  isWeight: boolean,
  delimiter: string,
  { decimal }: PositionOptions,
): DecimalMark {
  if (decimal) return decimal === "comma" ? "," : ".";
  const proof = (cell: string): DecimalMark | undefined => provenMark(withoutUnit(cell));
  const own = rows.map((row) => cellAt(row, at));
  const proven = proof(own.find(proof) ?? "");
  if (proven) return proven;
  // A weight is a share, so where nothing proves the mark, 33,333 has three decimals.
  if (isWeight) return own.some((cell) => isNumber(cell) && cell.includes(",")) ? "," : ".";
  const open = own.findIndex((cell) => /[.,]/.test(cell) && possibleMarks(withoutUnit(cell)).length > 1);
  if (open < 0) return ".";
  const elsewhere = proof(rows.flatMap(({ cells }) => cells).find(proof) ?? "");
  if (elsewhere || delimiter === ",") return elsewhere ?? ".";
  throw unreadable(
    `cannot tell whether ${quoted(own[open])} has decimals or thousands`,
    "Say which the decimal mark is with [[decimal=point]] or [[decimal=comma]].",
    rows[open].line,
  );
}
