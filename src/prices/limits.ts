import { InputError } from "../core/errors.js";
import { grouped } from "../core/text.js";

/** Sizes are counted after unpacking. */
export const LIMITS = {
  tickers: 100_000,
  dates: 100_000,
  /** Tickers times dates. */
  cells: 250_000_000,
  fileBytes: 8 * 2 ** 30,
  lineBytes: 16 * 2 ** 20,
  /** A workbook is held in memory whole. */
  workbookBytes: 256 * 2 ** 20,
  tickerLength: 200,
} as const;

export function checkTableSize(tickers: number, dates: number): void {
  const refuse = (what: string, most: number): never => {
    throw new InputError(
      `The prices have too many ${what}: the limit is ${grouped(most)}.`,
      "Import fewer stocks or a shorter period, or split them between datasets with --dataset.",
    );
  };
  if (tickers > LIMITS.tickers) refuse("tickers", LIMITS.tickers);
  if (dates > LIMITS.dates) refuse("dates", LIMITS.dates);
  if (tickers * dates > LIMITS.cells)
    refuse(`cells (${grouped(tickers)} tickers × ${grouped(dates)} dates)`, LIMITS.cells);
}
