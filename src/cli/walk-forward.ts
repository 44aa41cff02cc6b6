import type { Command } from "commander";
import * as flag from "./support/flags.js";
import { parseNumber } from "./support/parse.js";
import { addExamples } from "./support/session.js";
import { addEveryFlag, defineStudy } from "./support/study.js";

export function define(command: Command): void {
  command
    .optionsGroup("Schedule:")
    .option("--lookback <span>", "the window of each pick: 1y (default), 6m, or 252d in trading days")
    .option("--from <date>", "the day of the first pick (default: as early as the lookback allows)")
    .option("--to <date>", "the last day (default: the dataset's)");
  addEveryFlag(command);
  flag.addMarketFlags(command);
  flag.addThresholdFlags(command);
  flag.addKFlag(command);
  flag.addPickFlags(command);
  flag.addTradingFlags(command);
  command.option("--draws <n>", "how many random portfolios to compare with (default: 20)", parseNumber);
  defineStudy(command, "walk-forward");
  addExamples(command, "--lookback 1y --every quarterly --max-holdings 20 --benchmark SPY.csv");
}
