import type { Noticed } from "../../core/notices.js";
import type { OptionsOf } from "../../core/options.js";
import type { PriceTable } from "../table.js";
import type { READ_OPTIONS } from "./options.js";

/** The orders in which a date may give its year, month and day. */
export const ORDERS = ["ymd", "dmy", "mdy"] as const;
export type Order = (typeof ORDERS)[number];

export const DATE_FORMATS = [...ORDERS, "ym", "excel", "unix"] as const;
export type DateFormat = (typeof DATE_FORMATS)[number];

export type DecimalMark = "." | ",";

export type ReadOptions = OptionsOf<typeof READ_OPTIONS>;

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
  /** The column of shares or money that gave the traded values. Null where the file gave none. */
  volumeColumn: string | null;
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

export interface ReadResult extends Noticed {
  table: PriceTable;
  files: FileReport[];
  skipped: SkippedFile[];
}
