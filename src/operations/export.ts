import { csvLine } from "../core/csv.js";
import { noticed } from "../core/notices.js";
import { choiceOption, textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import { checkChoice } from "../core/validate.js";
import { type Table, tablesOf } from "../report/flat-tables.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";
import { checkOutput, type Written, wantsParquet, writeOutput } from "./support/output.js";

export const EXPORT_OPTIONS = {
  out: textOption({ help: "the file to write", placeholder: "file", otherwise: "standard output" }),
  format: choiceOption(
    {
      csv: { help: "one table" },
      json: { help: "the whole result, unless [[table]] is given" },
      parquet: { help: "one table" },
    },
    { help: "how to write it", placeholder: "format", otherwise: "by the file's ending, else csv" },
  ),
  table: textOption({
    help:
      "which table to write. A portfolio has holdings and excluded; a sweep has cells, holdings and frequency; " +
      "a backtest has equity, metrics, years, trailing, drawdowns and contributions; " +
      "a walk-forward has those, rebalances and differences; a study of stability has frequency",
    placeholder: "name",
    otherwise: "the first",
  }),
};

export type ExportOptions = OptionsOf<typeof EXPORT_OPTIONS>;

/**
 * A stored result, or one `table` of it as flat rows. With `out` it is written there instead.
 * @example await exportStored(store, "growth", { out: "growth.csv" })
 */
export function exportStored(
  store: Store,
  reference: Reference,
  given?: ExportOptions & { out?: undefined },
  context?: OperationContext,
): Promise<Stored | Table>;
export function exportStored(
  store: Store,
  reference: Reference,
  given: ExportOptions & { out: string },
  context?: OperationContext,
): Promise<Written>;
export async function exportStored(
  store: Store,
  reference: Reference,
  given: ExportOptions = {},
  context: OperationContext = {},
): Promise<Stored | Table | Written> {
  const { out, format, table } = takeOptions(EXPORT_OPTIONS, given);
  const parquet = wantsParquet(format, out);
  checkOutput(out, store, context);
  const item = store.getFinished(reference);
  const tables = tablesOf(item);
  checkChoice("[[table]]", table, Object.keys(tables));
  const chosen = table === undefined ? item : tables[table];
  if (out === undefined) return chosen;
  const json = format ? format === "json" : /\.json$/i.test(out);
  const rows = tables[table ?? Object.keys(tables)[0]];
  const asTable = parquet ? (await import("./support/parquet-output.js")).parquetTable : csvLines;
  const chunks = json ? [`${JSON.stringify(chosen, null, 2)}\n`] : asTable(columnsOf(rows), rows);
  await writeOutput(chunks, out, store, context);
  return { path: out, ...noticed(item.notices) };
}

function columnsOf(table: Table): string[] {
  // An object lists keys that look like numbers first, and a run may be named by such a ticker.
  const keys = [...new Set(table.flatMap(Object.keys))];
  return keys.toSorted((a, b) => Number(/^\d+$/.test(a)) - Number(/^\d+$/.test(b)));
}

function csvLines(columns: string[], table: Table): string[] {
  return table.length === 0 ? [] : [columns, ...table.map((row) => columns.map((column) => row[column]))].map(csvLine);
}
