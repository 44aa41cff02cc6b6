import type { Command } from "commander";
import { csvLine } from "../core/csv.js";
import { checkChoice } from "../core/validate.js";
import { type Table, tablesOf } from "../store/export.js";
import { writeOutput } from "./support/output.js";
import { printWarnings } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command
    .argument("<id>", "the id or name of a portfolio or study")
    .option("--out <file>", "the file to write (default: standard output)")
    .option("--format <format>", "csv, or json for the whole result (default: by the file's ending, else csv)")
    .option(
      "--table <name>",
      "which CSV, by default the first. A portfolio: holdings, excluded. A sweep: cells, holdings, frequency. " +
        "A backtest or walk-forward: equity, metrics, years, contributions, and the latter's rebalances",
    );
  addExamples(command, "growth --out growth.csv", "4 --table metrics");

  onRunWithStore<{ out?: string; format?: string; table?: string }>(command, async (store, flags, [reference]) => {
    const item = store.getFinished(reference);
    const tables = tablesOf(item);
    checkChoice("--format", flags.format, ["csv", "json"]);
    checkChoice("--table", flags.table, Object.keys(tables));
    const json = flags.format ? flags.format === "json" : flags.json || /\.json$/i.test(flags.out ?? "");
    const table = tables[flags.table ?? Object.keys(tables)[0]];
    await writeOutput(json ? [`${JSON.stringify(flags.table ? table : item, null, 2)}\n`] : csvLines(table), flags);
    printWarnings(item.warnings);
  });
}

function csvLines(table: Table): string[] {
  if (table.length === 0) return [];
  // An object lists keys that look like numbers first, and a run may be named by such a ticker.
  const keys = [...new Set(table.flatMap(Object.keys))];
  const columns = keys.toSorted((a, b) => Number(/^\d+$/.test(a)) - Number(/^\d+$/.test(b)));
  return [columns, ...table.map((row) => columns.map((column) => row[column]))].map(csvLine);
}
