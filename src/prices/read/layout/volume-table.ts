// Where the layout of a table of share counts is found otherwise than that of prices.
import { PRICE_ROLES, roleOf } from "../cells/header-names.js";
import type { Role } from "../cells/vocabulary.js";
import { volumeNameOf } from "../cells/volume-names.js";
import { isVolumeCell } from "../cells/volumes.js";
import { notPrices } from "../refusal.js";
import { isCounter, type Table } from "./columns.js";
import type { TickerColumn } from "./plan.js";
import { cellAt, type Row } from "./sample.js";
import { unnamedTickerColumn } from "./tickers.js";

/** How good a count of shares a field is: the lower the better, and −1 is none. */
export function rankAsVolume(field: string): number {
  const name = volumeNameOf(field);
  if (!name || name.kind === "amount") return -1;
  return name.kind !== "unsure" || /^(?:total.?volume|shares|value)$/i.test(field) ? name.rank : -1;
}

/** Makes numbers of "350k", and of a volume such as 20110315 that spells a date in a column of other volumes. */
export function markVolumes(sample: Row[]): void {
  const numeric = new Set<number>();
  for (const { cells, kinds } of sample) {
    for (const [at, kind] of kinds.entries()) {
      if (kind === "text" && isVolumeCell(cells[at])) kinds[at] = "number";
      if (kinds[at] === "number") numeric.add(at);
    }
  }
  // Dates that run across the top are the first row to have any.
  const first = sample.find(({ kinds }) => kinds.includes("date"));
  const across = first && first.kinds[0] !== "date" && !first.kinds.includes("number") ? first : undefined;
  for (const row of sample) {
    if (row === across) continue;
    const dateColumn = across ? -1 : row.kinds.indexOf("date");
    for (const at of numeric)
      if (at !== dateColumn && row.kinds[at] === "date" && /^\d+$/.test(row.cells[at])) row.kinds[at] = "number";
  }
}

/** The one column of volumes under no known name. Undefined where the columns are stocks. */
export function guessVolumeColumn(
  table: Table,
  columns: number[],
  row: Row | undefined,
  named: TickerColumn | undefined,
): number | undefined {
  const counts = (column: number): boolean => !cellAt(row, column) && isCounter(table, column);
  const numeric = columns.filter((column) => table.columns[column].kind === "number");
  const values = numeric.length > 1 ? numeric.filter((column) => !counts(column)) : numeric;
  const names = values.map((column) => cellAt(row, column));
  const isOtherField = (name: string): boolean =>
    !/^[A-Z]{1,4}$/.test(name) && (PRICE_ROLES.includes(roleOf(name) as Role) || volumeNameOf(name) !== undefined);
  const tickers = named ?? unnamedTickerColumn(table);
  const oneColumn = !row || (tickers !== undefined && !tickers.unconfirmed);
  const others = names.filter(isOtherField).length;
  if (oneColumn ? values.length === 1 && others === 0 : 4 * others < names.length || others === 0)
    return oneColumn ? values[0] : undefined;
  throw notPrices("it has no column of share counts", 'Head that column "Volume".');
}
