import type { Block, Plan, TradedColumns } from "../layout/plan.js";
import { type Axes, NONE } from "./axes.js";

/** Where the reader stands in one block, with its tickers and dates turned into numbers. */
export interface BlockCursor {
  block: Block;
  /** NONE where the block has one fixed date. */
  dateColumn: number;
  /** The date of the current row. */
  date: number;
  /** The date of the row before. */
  previous: number;
  columns: Int32Array;
  /** NONE where the row names the stock. */
  stocks: Int32Array;
  traded: (TradedColumns | undefined)[];
}

export function cursorsOf({ blocks, header }: Plan, axes: Axes): BlockCursor[] {
  const line = header[0]?.line ?? 1;
  return blocks.map((block) => ({
    block,
    dateColumn: typeof block.date === "number" ? block.date : NONE,
    date: typeof block.date === "string" ? axes.date(block.date, line) : NONE,
    previous: NONE,
    columns: Int32Array.from(block.prices, ({ column }) => column),
    stocks: Int32Array.from(block.prices, ({ ticker }) => (ticker === undefined ? NONE : axes.stock(ticker, line))),
    traded: block.prices.map(({ traded }) => traded),
  }));
}

/** The stock of a cursor's `at`-th price, where `named` is the one that the row names. */
export function stockOf(cursor: BlockCursor, at: number, named: number): number {
  return cursor.stocks[at] === NONE ? named : cursor.stocks[at];
}
