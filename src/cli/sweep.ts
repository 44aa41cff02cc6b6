import type { Command } from "commander";
import * as flag from "./support/flags.js";
import { parseNumbers } from "./support/parse.js";
import { addExamples } from "./support/session.js";
import { addEveryFlag, defineStudy } from "./support/study.js";

export function define(command: Command): void {
  command
    .optionsGroup("Grid:")
    .option("--theta <values>", "a list or a range, from:to:step", parseNumbers)
    .option("--density <values>", "the same, of densities (default: 0.1:0.9:0.1)", parseNumbers)
    .option("-k, --k <values>", "the same, of k (default: 1,2,3)", parseNumbers)
    .option("--walk-forward", "also test every cell out of sample, from --from on, and check for overfitting");
  addEveryFlag(command);
  flag.addWindowFlags(command);
  flag.addMarketFlags(command);
  flag.addPickFlags(command);
  flag.addTradingFlags(command);
  defineStudy(command, "sweep");
  addExamples(
    command,
    "--lookback 3y --theta 0.1:0.5:0.05 -k 1,2,3",
    "--walk-forward --density 0.3,0.5,0.7 -k 1,2 --lookback 1y --every yearly --max-holdings 20",
    "--resume 4",
  );
}
