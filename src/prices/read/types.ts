import type { PriceTable } from "../table.js";

export const DATE_FORMATS = ["ymd", "dmy", "mdy", "excel", "unix"] as const;
export type DateFormat = (typeof DATE_FORMATS)[number];

export type DecimalMark = "." | ",";

/** Each option overrides one of the reader's guesses. A column is given by its header or its number, from 1. */
export interface ReadOptions {
  priceColumn?: string;
  dateColumn?: string;
  tickerColumn?: string;
  /** The ticker of a file that holds one stock. */
  ticker?: string;
  /** One of `DATE_FORMATS`, or a pattern that shows the order, such as DD/MM/YYYY. */
  dateFormat?: string;
  /** "." or ",", also spelled "point" and "comma". */
  decimal?: string;
  encoding?: string;
  /** The only sheet of a workbook to read. */
  sheet?: string;
  /** The values are simple returns, to be compounded into prices. */
  returns?: boolean;
  /** Pass over the price files that cannot be read, where the default is to stop. */
  skipBad?: boolean;
}

/**
 * wide: a column for each ticker. long: a row for each ticker and date. single: one stock. blocks: tables side by
 * side, each with its own dates. transposed: a column for each date.
 */
export type Layout = "wide" | "long" | "single" | "blocks" | "transposed";

export interface SkippedRows {
  reason: string;
  count: number;
  firstLine: number;
}

/** What was understood of one file, or of one sheet of a workbook. */
export interface FileReport {
  path: string;
  layout: Layout;
  encoding: string;
  delimiter: string;
  dateColumn: string;
  dateFormat: DateFormat;
  decimal: DecimalMark;
  /** Null where each column is headed by a ticker alone. */
  priceColumn: string | null;
  /** Where the tickers were found, such as `column "Symbol"` or "the file's name". */
  tickersFrom: string;
  tickers: number;
  rows: number;
  skippedRows: SkippedRows[];
}

export interface SkippedFile {
  path: string;
  reason: string;
}

export interface ReadResult {
  table: PriceTable;
  files: FileReport[];
  skipped: SkippedFile[];
  warnings: string[];
}
