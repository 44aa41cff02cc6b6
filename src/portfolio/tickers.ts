import { InputError } from "../core/errors.js";
import { listed } from "../core/text.js";
import type { PriceTable } from "../prices/table.js";

/** A ticker that differs from `ticker` only in case or punctuation, as BRK-B does from brk.b. */
export function lookalike(tickers: readonly string[], ticker: string): string | undefined {
  const bare = (text: string): string => text.toUpperCase().replace(/[\s./_-]/g, "");
  return tickers.find((other) => bare(other) === bare(ticker));
}

/** The rows of `tickers` in the table. `source` says who named them, for the error. */
export function findStocks(table: PriceTable, tickers: readonly string[], source: string): number[] {
  const rows = new Map(table.tickers.map((ticker, stock) => [ticker, stock]));
  const unknown = tickers.filter((ticker) => !rows.has(ticker));
  if (unknown.length === 0) return tickers.map((ticker) => rows.get(ticker) as number);
  const near = lookalike(table.tickers, unknown[0]);
  throw new InputError(
    `${source} names ${listed(unknown)}, which the dataset has no prices for.`,
    near ? `Did you mean ${near}?` : "Check the spelling, import the prices, or choose another [[dataset]].",
    "unknown-ticker",
  );
}
