import { listed } from "../../core/text.js";
import { looksLikeTicker, roleOf } from "../cells/names.js";
import { notPrices, quoted, unreadable } from "../refusal.js";
import type { ReadOptions } from "../types.js";
import { findCandles } from "./candles.js";
import { isCounter, labelOf, type Table, valuesOf } from "./columns.js";
import {
  bestPrices,
  findFieldRow,
  type Labelled,
  labelFromCompounds,
  labelFromTwoRows,
  rankingFor,
} from "./headers.js";
import type { TickerColumn } from "./plan.js";
import { cellAt, columnNamed, type Row } from "./sample.js";
import { namedTickerColumn, noSuchColumn, unnamedTickerColumn } from "./tickers.js";
import { findTickerRow, stockColumns } from "./wide.js";

/** Where the prices are. Either each has its ticker, or there is one and its ticker is in a column or elsewhere. */
export interface Found {
  prices: Labelled[];
  /** The header row that names them. */
  row?: Row;
  tickerColumn?: TickerColumn;
}

const NAME_THE_PRICE = "Name the column of prices with --price-column.";

export function findPrices(table: Table, options: ReadOptions, warnings: string[]): Found {
  const rank = rankingFor(options);
  const named = namedTickerColumn(table, options);
  const columns = table.columns
    .filter(({ index, kind }) => index !== table.dateColumn && index !== named?.column && kind !== "date")
    .map(({ index }) => index);
  const sole = (price: Labelled, row: Row | undefined): Found => {
    const guess = (): TickerColumn | undefined =>
      options.ticker === undefined ? unnamedTickerColumn(table) : undefined;
    const tickerColumn = named ?? guess();
    return { prices: [price], row, tickerColumn: tickerColumn?.column === price.column ? undefined : tickerColumn };
  };

  // "Valor" over text is a security, and over numbers a price.
  const isName = (column: number): boolean =>
    table.columns[column].kind === "text" && roleOf(cellAt(table.header[0], column)) === "value";
  const fields = columns.filter((column) => !isName(column));
  const fieldRow = findFieldRow(table, fields, rank, named !== undefined);
  if (fieldRow) {
    const paired = named ? undefined : labelFromTwoRows(table, fields, fieldRow, rank);
    const labels = paired ?? fields.map((column) => ({ column, field: cellAt(fieldRow, column) }));
    const prices = bestPrices(table, labels, rank, warnings);
    if (paired) return { prices, row: fieldRow };
    const { field } = prices[0];
    const amongStocks = !named && columns.length > 1 && !roleOf(field) && looksLikeTicker(field);
    const stock = amongStocks && columns.filter((column) => roleOf(cellAt(fieldRow, column))).length < 2;
    return stock ? { prices: [{ ...prices[0], ticker: field }], row: fieldRow } : sole(prices[0], fieldRow);
  }
  const compounds = named ? undefined : labelFromCompounds(table, columns, rank);
  if (compounds) return { prices: bestPrices(table, compounds, rank, warnings), row: table.header[0] };

  const row = findTickerRow(table, columns);
  const at = (column: number): Found => sole({ column, field: labelOf(row, column) }, row);
  if (options.priceColumn !== undefined) {
    const column = columnNamed(options.priceColumn, [row ?? table.rows[0]]);
    if (!columns.includes(column)) throw noSuchColumn("--price-column", options.priceColumn, table.header);
    return at(column);
  }

  const numeric = columns.filter((column) => table.columns[column].kind === "number");
  const names = numeric.map((column) => cellAt(row, column));
  const tickerLike = names.every(looksLikeTicker);
  refuseOtherFields(table, names, columns);
  const candles = findCandles(table, numeric, tickerLike ? Math.max(6, table.rows.length / 5) : 0);
  if (candles) {
    if (candles.close === undefined) {
      const cause =
        "its columns look like one stock's open, high, low and close, but no known header says which is which";
      throw unreadable(cause, NAME_THE_PRICE, (row ?? table.rows[0]).line);
    }
    warnings.push(
      `${quoted(labelOf(row, candles.close))} was taken as the close, by its numbers. If it is not, use --price-column.`,
    );
    return at(candles.close);
  }

  const values = numeric.filter(
    (column) =>
      !roleOf(cellAt(row, column)) && !(numeric.length > 1 && !cellAt(row, column) && isCounter(table, column)),
  );
  const listsStocks = named ?? (row && tickerLike ? undefined : unnamedTickerColumn(table));
  if (row && (!listsStocks || (listsStocks.unconfirmed && values.length !== 1))) {
    const prices = stockColumns(table, columns, row, warnings);
    if (prices.length) return { prices, row };
  } else if (values.length === 1 && !(row && listsStocks && isRegister(table, listsStocks))) {
    if (row)
      warnings.push(`${quoted(labelOf(row, values[0]))} was taken as the price. If it is not, use --price-column.`);
    return at(values[0]);
  }
  if (row || numeric.length === 0) {
    const among = names.length ? ` among ${listed(names.filter(Boolean).map(quoted))}` : "";
    throw notPrices(`it has no column of prices${among}`, NAME_THE_PRICE);
  }
  throw unreadable(
    "it has several columns of numbers and no header",
    "Add a header with their names, or give the number of the price's column with --price-column.",
    table.rows[0].line,
  );
}

/** Whether each stock has one row with a date of its own, as in a list of members or purchases. */
function isRegister(table: Table, { column }: TickerColumn): boolean {
  const [tickers, dates] = [column, table.dateColumn].map((at) => new Set(valuesOf(table, at)).size);
  return tickers === table.rows.length && dates > 1;
}

/** A header that names fields, but no price, does not list stocks. */
function refuseOtherFields(table: Table, names: string[], columns: number[]): void {
  const roles = names.map(roleOf);
  const tickerLike = names.every((name) => /^[A-Z]{1,4}$/.test(name));
  const returns = names.find((_, at) => roles[at] === "return" || roles[at] === "totalReturn");
  const known = roles.filter(Boolean).length;
  if (returns && (!tickerLike || names.length === 1) && 2 * known >= names.length) {
    throw notPrices(`it has returns (${quoted(returns)}) and no prices`, "Read it with --returns.");
  }
  const hasRange = roles.includes("high") && roles.includes("low");
  if (hasRange && 2 * known > names.length && !findCandles(table, columns, 0)?.close) {
    throw unreadable("it has a high and a low, but no closing price", NAME_THE_PRICE, table.header[0].line);
  }
}
