import type { Notice } from "../../../core/notices.js";
import type { Layout } from "../types.js";
import type { Row } from "./sample.js";

/** The columns whose product is a traded value. One that is absent counts as 1. */
export interface TradedColumns {
  /** Shares or, with no `close`, money. Absent where the shares are in another file. */
  volume?: number;
  close?: number;
  /** The header of `volume`. */
  label?: string;
}

export interface PriceColumn {
  column: number;
  /** Absent where the ticker is in a column. */
  ticker?: string;
  /** What its header calls it, besides the ticker. */
  field?: string;
  traded?: TradedColumns;
  /** Where a header names it. */
  currency?: string;
}

/** A column that corrects the prices: a factor for splits or payouts, or the return on a stock's delisting. */
export interface AdjustmentColumn {
  kind: "factor" | "delisting";
  column: number;
  label: string;
}

/** Price columns that share their dates. */
export interface Block {
  /** A column, or the date itself where it is in a header or the file's name. */
  date: number | string;
  prices: PriceColumn[];
}

export interface TickerColumn {
  column: number;
  /** The ticker is written only on each stock's first row. */
  sparse: boolean;
  /** The header does not say that these are tickers, so the rest of the file must bear it out. */
  unconfirmed: boolean;
}

/** How to read the rows of a file. */
export interface Plan {
  layout: Layout;
  firstLine: number;
  /** How many rows that are not blank come before the header. */
  rowsAbove: number;
  header: Row[];
  /** A row has lost cells if it has fewer than `least`, and gained some if it has more than `most`. */
  width: { least: number; most: number; named: number };
  blocks: Block[];
  tickerColumn?: TickerColumn;
  /** A total return beside an unadjusted price. */
  returnColumn?: number;
  adjustments?: AdjustmentColumn[];
  currencyColumn?: number;
  /** The dates are Unix times, counted in so many milliseconds. */
  unixUnit?: number;
  /** CRSP marks a bid-ask midpoint with a minus sign. */
  unsigned?: boolean;
  /** Tells a company's shares from its other listed paper. */
  seriesColumn?: number;
  dateLabel: string;
  priceLabel: string | null;
  tickersFrom: string;
  notices: Notice[];
}

/** What a file is called, for the ticker or date that its content may lack. */
export interface Naming {
  /** The name without its extension. Empty for standard input. */
  stem: string;
  /** Other names that may hold the ticker, best first, with how to speak of them. */
  sources: [name: string, origin: string][];
}
