import type { Command } from "commander";
import { counted } from "../core/text.js";
import { syntheticWarnings } from "../market/sample.js";
import { readPrices } from "../prices/read.js";
import type { ReadOptions } from "../prices/types.js";
import { addReadFlags } from "./read-flags.js";
import { addThreadsFlag, type StoreFlags, type ThreadFlags } from "./support/flags.js";
import { printResult } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command.argument("<path...>", "files and folders; - is standard input");
  command.option("--dataset <name>", 'the dataset to create or update (default: "default")');
  addThreadsFlag(command);
  addReadFlags(command);
  addExamples(command, "prices.csv");

  onRunWithStore<ReadOptions & StoreFlags & ThreadFlags>(command, async (store, flags, paths) => {
    const read = await running(flags.threads, (context) => readPrices(paths, flags, context));
    const { dataset, warnings } = store.importPrices(read.table, flags.dataset);
    const { tickers, dates } = dataset.table;
    const result = {
      dataset: dataset.name,
      tickers: tickers.length,
      days: dates.length,
      firstDate: dates[0],
      lastDate: dates[dates.length - 1],
      warnings: [...syntheticWarnings(dataset.table), ...read.warnings, ...warnings],
    };
    printResult(result, flags, () => `Dataset "${result.dataset}" holds ${counted(result.tickers, "stock")}.`);
  });
}
