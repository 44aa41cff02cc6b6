import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import { listed } from "../core/text.js";
import { type BacktestOptions, backtestPortfolio } from "../study/backtest/backtest.js";
import { FREQUENCIES } from "../study/backtest/schedule.js";
import { addDatasetFlag, addNameFlag, addTradingFlags, type StoreFlags } from "./support/flags.js";
import { type AsFlags, benchmarkOptions } from "./support/inputs.js";
import { printResult } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";
import { formatStored } from "./views/stored.js";

export function define(command: Command): void {
  command
    .argument("<portfolio...>", "ids or names; several are shown side by side")
    .option("--from <date>", "buy at the next close after this day (default: when all were known)")
    .option("--to <date>", "the last day (default: the dataset's)");
  addDatasetFlag(command, "the portfolio's own");
  addNameFlag(command);
  addTradingFlags(command);
  command.option("--rebalance <period>", `trade back to the weights: none (default), ${FREQUENCIES.join(", ")}`);
  addExamples(command, "growth --benchmark SPY.csv", "growth mine --rebalance quarterly --to 2024-12-31");

  onRunWithStore<AsFlags<BacktestOptions> & StoreFlags>(command, async (store, flags, references) => {
    store.checkName(flags.name);
    const portfolios = references.map((reference) => store.getPortfolio(reference));
    const datasets = [...new Set(portfolios.map(({ dataset }) => dataset))];
    if (datasets.length > 1 && flags.dataset === undefined) {
      throw new InputError(
        `These portfolios rest on different datasets: ${listed(datasets)}.`,
        "Say which prices to use with --dataset.",
      );
    }
    const dataset = store.loadDataset(flags.dataset ?? datasets[0]);
    const backtest = backtestPortfolio(dataset.table, portfolios, {
      ...flags,
      ...(await benchmarkOptions(flags.benchmark)),
    });
    printResult(store.save(backtest, dataset, flags.name), flags, formatStored);
  });
}
