import { InputError } from "../core/errors.js";
import { grouped } from "../core/text.js";

/** Sizes are counted after unpacking. */
export const LIMITS = {
  tickers: 100_000,
  dates: 100_000,
  /** Tickers times dates. */
  cells: 400_000_000,
  fileBytes: 8 * 2 ** 30,
  lineBytes: 16 * 2 ** 20,
  /** A workbook or zip file is held in memory whole. */
  archiveBytes: 256 * 2 ** 20,
  /** Rows times columns of one sheet. */
  sheetCells: 20_000_000,
  tickerLength: 200,
  /** Blank rows and notes in one file. A sheet saved with every row that it can have has about a million. */
  skippedRows: 5_000_000,
} as const;

/** What a table of this size has too much of, if anything. */
export function tableTooLarge(tickers: number, dates: number): { what: string; fix: string } | undefined {
  if (tickers <= LIMITS.tickers && dates <= LIMITS.dates && tickers * dates <= LIMITS.cells) return undefined;
  const [most, what] =
    tickers > LIMITS.tickers
      ? [LIMITS.tickers, "tickers"]
      : dates > LIMITS.dates
        ? [LIMITS.dates, "dates"]
        : [LIMITS.cells, `cells (${grouped(tickers)} tickers × ${grouped(dates)} dates)`];
  return {
    what: `more than the limit of ${grouped(most)} ${what}`,
    fix: "Import fewer stocks or a shorter period, or split them between datasets with [[dataset]].",
  };
}

export function checkTableSize(tickers: number, dates: number): void {
  const excess = tableTooLarge(tickers, dates);
  if (excess) throw new InputError(`Together the prices have ${excess.what}.`, excess.fix, "too-large");
}

export function sizeName(bytes: number): string {
  return bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}
