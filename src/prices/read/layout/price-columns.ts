import { type Notice, notice } from "../../../core/notices.js";
import { listed, splitList } from "../../../core/text.js";
import { looksLikeTicker, roleOf } from "../cells/header-names.js";
import type { Settings } from "../options.js";
import { quoted } from "../refusal.js";
import { findAdjusted, isCandleField } from "./candles.js";
import { labelOf, type Table } from "./columns.js";
import { labelFromCompounds } from "./compounds.js";
import { bestPrices, findFieldRow, type Labelled, labelFromTwoRows, rankingFor, unknownNumbers } from "./headers.js";
import type { TickerColumn } from "./plan.js";
import { cellAt, columnNamed, type Row } from "./sample.js";
import { namedTickerColumn, noSuchColumn, unnamedTickerColumn } from "./tickers.js";
import { guessPriceColumn, noPriceColumn } from "./unnamed-price.js";
import { guessVolumeColumn } from "./volume-table.js";
import { findTickerRow, refuseFields, stockColumns } from "./wide.js";

/** Where the prices are. Either each has its ticker, or there is one and its ticker is in a column or elsewhere. */
export interface FoundPrices {
  prices: Labelled[];
  /** Every field of the stocks, where the header names fields. */
  labels?: Labelled[];
  /** The header row that names them. */
  row?: Row;
  tickerColumn?: TickerColumn;
}

/** Goes by the names of fields where there are any, then by the numbers, and otherwise takes each column for a stock. */
export function findPrices(table: Table, options: Settings, notices: Notice[]): FoundPrices {
  const rank = rankingFor(options);
  const named = namedTickerColumn(table, options);
  const skipped = skippedColumns(table, options);
  const columns = table.columns
    .filter(
      ({ index, kind }) =>
        index !== table.dateColumn && index !== named?.column && kind !== "date" && !skipped.includes(index),
    )
    .map(({ index }) => index);
  const sole = (column: number, row: Row | undefined): FoundPrices => {
    const tickerColumn = named ?? (options.ticker === undefined ? unnamedTickerColumn(table) : undefined);
    const prices = [{ column, field: labelOf(row, column) }];
    const labels = columns.map((other) => ({ column: other, field: cellAt(row, other) }));
    return { prices, labels, row, tickerColumn: tickerColumn?.column === column ? undefined : tickerColumn };
  };

  // "Valor" over text is a security, and over numbers a price.
  const fields = columns.filter(
    (column) => table.columns[column].kind !== "text" || roleOf(cellAt(table.header[0], column)) !== "value",
  );
  const fieldRow = findFieldRow(table, fields, rank, named !== undefined);
  if (fieldRow) {
    const paired = named ? undefined : labelFromTwoRows(table, fields, fieldRow, rank);
    if (paired) return { prices: bestPrices(table, paired, rank, notices), labels: paired, row: fieldRow };
    const labels = fields.map((column) => ({ column, field: cellAt(fieldRow, column) }));
    const [price] = bestPrices(table, labels, rank, notices);
    if (options.counts) return sole(price.column, fieldRow);
    if (options.priceColumn === undefined) notices.push(...doubts(table, fieldRow, price, columns));
    else if (!named && isOneOfStocks(price, labels))
      return { prices: [{ ...price, ticker: price.field }], row: fieldRow };
    return sole(price.column, fieldRow);
  }
  const bareAllowed = options.priceColumn === undefined && !options.counts;
  const compounds = named ? undefined : labelFromCompounds(table, columns, rank, bareAllowed, notices);
  if (compounds) {
    const { row, bare } = compounds;
    const labels = [...compounds.labels, ...stockColumns(table, bare, row, notices)];
    // A column headed by a stock alone gives way to one that is named as its price, but not to a mere "value".
    const orBare = (field: string): number => (field === "" && bare.length > 0 ? rank("value") - 0.5 : rank(field));
    return { prices: bestPrices(table, labels, orBare, notices), labels, row };
  }

  const row = findTickerRow(table, columns);
  if (options.priceColumn !== undefined) {
    const column = columnNamed(options.priceColumn, [row ?? table.rows[0]]);
    if (!columns.includes(column)) throw noSuchColumn("priceColumn", options.priceColumn, table.header);
    return sole(column, row);
  }
  const guessed = options.counts
    ? guessVolumeColumn(table, columns, row, named)
    : guessPriceColumn(table, columns, row, named, notices);
  if (guessed !== undefined) return sole(guessed, row);
  const prices = row ? stockColumns(table, columns, row, notices, options.counts) : [];
  if (!row || prices.length === 0) throw noPriceColumn(table, columns, row);
  if (!options.counts) refuseFields(table, prices, row);
  return { prices, row };
}

/** A folder's other files may lack them, so a column that is not there is no fault. */
function skippedColumns({ header, rows }: Table, { skipColumns }: Settings): number[] {
  return splitList(String(skipColumns ?? "")).map((name) =>
    columnNamed(name, header.length ? header : rows.slice(0, 1)),
  );
}

/** Whether the column that a flag chose is a stock among others, and not a field among others. */
function isOneOfStocks({ field }: Labelled, all: Labelled[]): boolean {
  return (
    all.length > 1 &&
    !roleOf(field) &&
    all.every((other) => other.field === "" || looksLikeTicker(other.field)) &&
    !all.some((other) => roleOf(other.field) === "high")
  );
}

/** What else in the table might have been meant as a price. */
function doubts(table: Table, row: Row, { column, field }: Labelled, columns: number[]): Notice[] {
  const unknown = unknownNumbers(table, columns, row);
  const adjusted = roleOf(field) === "adjusted" ? undefined : findAdjusted(table, column, unknown);
  if (adjusted !== undefined) {
    const text = `${quoted(field)} was read. If ${quoted(row.cells[adjusted])} is the adjusted close, name it with [[priceColumn]].`;
    return [notice("possible-adjusted-close", text)];
  }
  const roles = row.cells.map(roleOf);
  const mayBeStocks =
    unknown.some((at) => looksLikeTicker(row.cells[at])) || (unknown.length > 1 && !row.cells.some(isCandleField));
  if (!mayBeStocks || roles.includes("ticker") || (roles.includes("high") && roles.includes("low"))) return [];
  const others = listed(unknown.map((at) => quoted(row.cells[at])));
  return [notice("columns-ignored", `${quoted(field)} was read as the only price, and not ${others}.`)];
}
