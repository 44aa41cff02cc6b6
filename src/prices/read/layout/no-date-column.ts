import { PRICE_ROLES, rankOf, roleOf } from "../cells/header-names.js";
import type { Role } from "../cells/vocabulary.js";
import { empty, notPrices, quoted, type Refusal, unreadable } from "../refusal.js";
import type { ReadOptions } from "../types.js";
import type { Located } from "./locate.js";
import { areSerials } from "./numeric-dates.js";
import { cellAt, columnNamed, type Row } from "./sample.js";
import { noSuchColumn } from "./tickers.js";

const isPrice = (cell: string): boolean => PRICE_ROLES.includes(roleOf(cell) as Role);

function below(sample: Row[], at: number): Located | undefined {
  const rows = sample.slice(at + 1).filter((row) => row.kinds.includes("number"));
  return rows.length ? { above: sample.slice(0, at + 1), header: [sample[at]], rows, dateColumn: -1 } : undefined;
}

/** A table whose header is a row of dates, over rows that have none. */
export function locateTransposed(sample: Row[]): Located | undefined {
  const count = (row: Row, kind: string): number => row.kinds.filter((other) => other === kind).length;
  const labelled = sample.find(({ cells }) => roleOf(cells[0]) === "ticker" && cells[0].length > 3);
  if (
    labelled?.cells[1] &&
    areSerials(labelled.cells.slice(1).map(Number)) &&
    !sample.some((row) => row.kinds.includes("date") || roleOf(row.cells[0]) === "date")
  ) {
    labelled.kinds.fill("date", 1);
  }
  const leastDates = (row: Row): number => (roleOf(row.cells[0]) === "ticker" && count(row, "text") === 1 ? 1 : 2);
  const at = sample.findIndex((row) => count(row, "date") >= leastDates(row) && count(row, "number") === 0);
  if (at < 0) return undefined;
  const dates = [...sample[at].kinds.keys()].filter((column) => sample[at].kinds[column] === "date");
  const table = below(sample, at);
  const underDates = table?.rows.filter((row) => dates.some((column) => row.kinds[column] === "number")) ?? [];
  const dated = underDates.filter((row) => count(row, "date") > 0);
  return 2 * dated.length < underDates.length ? table : undefined;
}

/** A table of one day's prices: tickers and prices, with no column of dates. */
export function locateSnapshot(sample: Row[], options: ReadOptions): Located | undefined {
  const has = (row: Row, flag: string | undefined, test: (cell: string) => boolean): boolean =>
    flag === undefined ? row.cells.some(test) : columnNamed(flag, [row]) >= 0;
  const at = sample.findIndex(
    (row) =>
      !row.kinds.includes("number") &&
      has(row, options.tickerColumn, (cell) => roleOf(cell) === "ticker") &&
      has(row, options.priceColumn, (cell) => isPrice(cell) || (options.returns === true && /ret/i.test(cell))),
  );
  const namesDate = (cell: string): boolean => roleOf(cell) === "date" && rankOf(cell) < rankOf("time");
  return at < 0 || sample[at].cells.some(namesDate) ? undefined : below(sample, at);
}

/** Why no table was found in a sample. */
export function noTable(sample: Row[], options: ReadOptions): Error | Refusal {
  if (sample.length === 0) return empty("it is empty");
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(sample[0].cells[0])) {
    return notPrices("it is a web page or XML, not a table", "Download or export the prices as CSV.");
  }
  const flagged = options.dateColumn === undefined ? undefined : columnNamed(options.dateColumn, sample);
  for (const [at, header] of sample.entries()) {
    const column = flagged ?? header.cells.findIndex((cell) => roleOf(cell) === "date");
    if (column < 0 || header.cells.length < 2 || header.kinds.includes("number")) continue;
    const filled = sample.slice(at + 1).find((row) => row.kinds.filter((kind) => kind !== "empty").length > 1);
    const priced = header.cells.some(isPrice);
    if (at === sample.length - 1 || (priced && !filled))
      return empty("it is empty: it has a header and no rows of prices");
    const row = below(sample, at)?.rows[0] ?? (priced ? filled : undefined);
    if (!row) continue;
    return unreadable(
      `${quoted(cellAt(row, column))} in column ${quoted(cellAt(header, column))} is not a date`,
      "Write dates such as 2024-12-31, or name another column with [[dateColumn]].",
      row.line,
    );
  }
  const first = sample.find((row) => row.cells.length > 1);
  if (flagged === -1 && first && below(sample, 0)) return noSuchColumn("dateColumn", options.dateColumn ?? "", [first]);
  const cause = "it has no date column";
  const fix = first
    ? "Add a column of dates such as 2024-12-31, or name it with [[dateColumn]]."
    : "Give a table of dates and prices, separated by commas, semicolons, tabs, pipes or spaces.";
  const roles = first?.cells.map(roleOf) ?? [];
  return roles.includes("close") || roles.includes("adjusted") ? unreadable(cause, fix) : notPrices(cause, fix);
}
