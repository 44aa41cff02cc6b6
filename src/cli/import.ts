import type { Command } from "commander";
import { counted, listed } from "../core/text.js";
import { syntheticWarnings } from "../market/sample.js";
import { readPrices } from "../prices/read/read.js";
import { continueFrom } from "../prices/read/returns.js";
import type { FileReport, ReadOptions, SkippedRows } from "../prices/read/types.js";
import { DEFAULT_DATASET } from "../store/store.js";
import { addReadFlags } from "./read-flags.js";
import { addThreadsFlag, type StoreFlags, type ThreadFlags } from "./support/flags.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore } from "./support/session.js";

const LAYOUTS = {
  wide: "a column for each stock",
  long: "a row for each stock and date",
  single: "one stock",
  blocks: "tables side by side, each with its own dates",
  transposed: "a row for each stock, a column for each date",
};
const DATE_FORMATS = {
  ymd: "year first",
  dmy: "day first",
  mdy: "month first",
  excel: "Excel serial numbers",
  unix: "Unix times",
};
const DELIMITERS: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes" };

export function define(command: Command): void {
  command.argument("<path...>", "CSV, text or .xlsx files, gzipped or not, and folders of them; - is standard input");
  command.option("--dataset <name>", 'the dataset to create or update (default: "default")');
  addThreadsFlag(command);
  addReadFlags(command);
  addExamples(
    command,
    "prices.csv",
    "downloads/ --dataset europe --skip-bad",
    "table.csv --ticker IBM --date-format dmy",
  );

  onRunWithStore<ReadOptions & StoreFlags & ThreadFlags>(command, async (store, flags, paths) => {
    const read = await running(flags.threads, (context) => readPrices(paths, flags, context));
    const name = flags.dataset ?? DEFAULT_DATASET;
    if (flags.returns && store.listDatasets().some((known) => known.name === name)) {
      continueFrom(store.loadDataset(name).table, read.table);
    }
    const { dataset, warnings, rescaled } = store.importPrices(read.table, name);
    const { tickers, dates } = dataset.table;
    const result = {
      dataset: dataset.name,
      tickers: tickers.length,
      days: dates.length,
      firstDate: dates[0],
      lastDate: dates[dates.length - 1],
      files: read.files,
      skipped: read.skipped,
      rescaled,
      warnings: [...syntheticWarnings(dataset.table), ...read.warnings, ...warnings],
    };
    printResult(result, flags, () =>
      paragraphs(
        ...alike(read.files).map((files) => formatFiles(files, read.files.length === 1 ? read.table.tickers : [])),
        read.skipped.length > 0 &&
          `Passed over\n${formatTable(
            read.skipped.map(({ path, reason }) => ["", path, reason]),
            "l",
          )}`,
        `The dataset "${dataset.name}" holds ${counted(tickers.length, "stock")} on ${counted(dates.length, "date")}, ` +
          `${result.firstDate} to ${result.lastDate}.\nRun coplex check to see what looks wrong in it.`,
      ),
    );
  });
}

/** The files in groups that were understood in the same way. */
function alike(files: FileReport[]): FileReport[][] {
  const groups = new Map<string, FileReport[]>();
  for (const file of files) {
    const key = JSON.stringify(understanding(file));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(file);
  }
  return [...groups.values()];
}

function understanding(file: FileReport): string[][] {
  const separator = DELIMITERS[file.delimiter] ?? `"${file.delimiter}"`;
  const format = file.delimiter ? `${file.encoding}, separated by ${separator}` : "Excel workbook";
  return [
    ["Layout", `${LAYOUTS[file.layout]}; ${format}`],
    ["Dates", `${file.dateColumn}, ${DATE_FORMATS[file.dateFormat]}`],
    ["Prices", `${file.priceColumn ?? "as they stand"}, with a decimal ${file.decimal === "," ? "comma" : "point"}`],
    ["Tickers", `from ${file.tickersFrom}`],
  ];
}

function formatFiles(files: FileReport[], tickers: readonly string[]): string {
  const [first, ...others] = files;
  const rows = understanding(first);
  if (tickers.length > 0) rows[rows.length - 1][1] += `: ${listed(tickers)}`;
  const skipped = new Map<string, SkippedRows>();
  for (const entry of files.flatMap((file) => file.skippedRows)) {
    skipped.set(entry.reason, { ...entry, count: entry.count + (skipped.get(entry.reason)?.count ?? 0) });
  }
  rows.push([
    "Read",
    counted(
      files.reduce((sum, file) => sum + file.rows, 0),
      "row",
    ),
  ]);
  for (const { reason, count, firstLine } of skipped.values()) {
    const where = others.length > 0 ? "" : ` (${count > 1 ? "from " : ""}line ${firstLine})`;
    rows.push(["Skipped", `${counted(count, "row")}${where}: ${reason}`]);
  }
  const title = others.length > 0 ? `${first.path} and ${counted(others.length, "file")} like it` : first.path;
  return `${title}\n${formatTable(
    rows.map((row) => ["", ...row]),
    "l",
  )}`;
}
