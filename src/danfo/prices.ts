import { type IsoDate, isoDate, MS_PER_DAY } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { listed } from "../core/text.js";
import { PRICE_ROLES, rankOf, roleOf } from "../prices/read/cells/header-names.js";
import { isMissing } from "../prices/read/cells/numbers.js";
import { type PriceRow, priceTableFrom } from "../prices/rows.js";
import type { PriceTable } from "../prices/table.js";

/** The names of a frame's columns, where they are not usual ones. `ticker` and `price` are for a long frame. */
export interface FrameColumns {
  date?: string;
  ticker?: string;
  price?: string;
}

interface Grid {
  names: readonly string[];
  index: readonly unknown[];
  rows: readonly (readonly unknown[])[];
}

export function pricesFromColumns(grid: Grid, given: FrameColumns): PriceTable {
  const { names, index, rows } = grid;
  if (rows.length === 0) throw new InputError("The DataFrame has no rows.", "Give one with dates and prices.");
  const all = [...names.keys()];
  const dateColumn =
    columnNamed(grid, given.date) ??
    all.find(
      (column) => dayOf(rows[0][column]) && (typeof rows[0][column] !== "number" || roleOf(names[column]) === "date"),
    );
  const dates = dateColumn === undefined ? index.map(dateOf) : rows.map((row) => dateOf(row[dateColumn]));
  const others = all.filter((column) => column !== dateColumn);

  // SYM and ID are tickers too, so a column of numbers names stocks only where the dates repeat.
  const repeated = new Set(dates).size < dates.length;
  const namesStocks = (column: number): boolean =>
    roleOf(names[column]) === "ticker" && (repeated || numberOf(rows[0][column]) === undefined);
  const tickerColumn =
    columnNamed(grid, given.ticker) ??
    others.filter(namesStocks).sort((a, b) => rankOf(names[a]) - rankOf(names[b]))[0];
  if (tickerColumn === undefined)
    checkWide(
      others.map((column) => names[column]),
      given,
    );
  const priceColumns = tickerColumn === undefined ? others : [priceColumn(grid, given)];

  function* cells(): Generator<PriceRow> {
    for (const [day, row] of rows.entries()) {
      for (const column of priceColumns) {
        const ticker = tickerColumn === undefined ? names[column] : tickerOf(row[tickerColumn]);
        const price = numberOf(row[column]);
        if (price === undefined) {
          throw new InputError(
            `Column "${names[column]}" holds "${row[column]}" on ${dates[day]}, which is not a price.`,
            'Drop the column, or for a long frame name its columns: { ticker: "symbol", price: "close" }.',
          );
        }
        yield { date: dates[day], ticker, price };
      }
    }
  }
  return priceTableFrom(cells());
}

function columnNamed({ names }: Grid, name: string | undefined): number | undefined {
  if (name === undefined || names.includes(name)) return name === undefined ? name : names.indexOf(name);
  throw new InputError(`The DataFrame has no column "${name}".`, `Its columns are ${listed(names, 12)}.`);
}

/** One stock's open, close and volume must not pass for three stocks. */
function checkWide(names: readonly string[], given: FrameColumns): void {
  const field =
    given.price ?? names.find((name) => ["close", "adjusted"].includes(roleOf(name) ?? "") && name.length > 4);
  if (field === undefined) return;
  throw new InputError(
    `The DataFrame has a "${field}" column, but none that says which stock it is of.`,
    'Name the column of tickers, as in { ticker: "symbol" }, or give a frame with a column for each ticker.',
  );
}

function priceColumn(grid: Grid, given: FrameColumns): number {
  const roles = grid.names.map(roleOf);
  const best = PRICE_ROLES.find((role) => roles.includes(role));
  const column = columnNamed(grid, given.price) ?? (best && roles.indexOf(best));
  if (column !== undefined) return column;
  throw new InputError(
    `Cannot tell which of ${listed(grid.names, 12)} holds the prices.`,
    'Name it: { price: "close" }.',
  );
}

/** NaN where there is none, and undefined for what is no number. */
function numberOf(cell: unknown): number | undefined {
  if (typeof cell === "number") return cell;
  if (cell === null || cell === undefined) return Number.NaN;
  if (typeof cell !== "string") return undefined;
  if (isMissing(cell.trim())) return Number.NaN;
  return Number.isFinite(Number(cell)) ? Number(cell) : undefined;
}

function tickerOf(cell: unknown): string {
  // danfo's CSV reader turns the ticker TRUE into a boolean.
  if (typeof cell === "boolean") return String(cell).toUpperCase();
  return cell === null || cell === undefined || Number.isNaN(cell) ? "" : String(cell);
}

/** A Date counts only at midnight, in UTC or here: at any other hour, its day depends on the time zone. */
function dayOf(cell: unknown): IsoDate | undefined {
  if (cell instanceof Date) {
    const days = [0, cell.getTimezoneOffset()].map((minutes) => (cell.getTime() - minutes * 60_000) / MS_PER_DAY);
    const day = days.find(Number.isInteger);
    return day === undefined ? undefined : isoDate(day);
  }
  const [, year, , month, day] = /^(\d{4})([-/]?)(\d\d)\2(\d\d)(?:$|[T ])/.exec(String(cell)) ?? [];
  return year && `${year}-${month}-${day}`;
}

function dateOf(cell: unknown): IsoDate {
  const day = dayOf(cell);
  if (day) return day;
  throw new InputError(
    `The DataFrame has "${cell}" where a date should be.`,
    'Give the dates as YYYY-MM-DD or as Dates at midnight, in the index or in a column: { date: "day" }.',
  );
}
