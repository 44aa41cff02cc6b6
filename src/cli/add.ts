import type { Command } from "commander";
import { type AuditOptions, auditHoldings } from "../portfolio/own.js";
import { readHoldings } from "../prices/lists/lists.js";
import * as flag from "./support/flags.js";
import { type AsFlags, sectorOptions } from "./support/inputs.js";
import { printResult } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore } from "./support/session.js";
import { formatStored } from "./views/stored.js";

export function define(command: Command): void {
  command
    .argument("<name>", "a name to store the holdings under")
    .argument("<file>", "a line for each holding: ticker[,weight]")
    .requiredOption("--as-of <date>", "the day on which the holdings were known")
    .option("--lookback <span>", "audit their correlations over this long before it (default: 1y)")
    .option("--from <date>", "audit them from this day instead");
  flag.addDatasetFlag(command);
  flag.addThreadsFlag(command);
  flag.addMarketFlags(command);
  flag.addThresholdFlags(command);
  flag.addKFlag(command);
  flag.addAllocationFlags(command);
  addExamples(command, "mine holdings.csv --as-of 2023-12-29");

  onRunWithStore<AsFlags<AuditOptions> & flag.StoreFlags & flag.ThreadFlags>(
    command,
    async (store, flags, [name, file]) => {
      store.checkName(name);
      const holdings = await readHoldings(file);
      const options = { ...flags, ...(await sectorOptions(flags.sectors)) };
      const dataset = store.loadDataset(flags.dataset);
      const portfolio = await running(flags.threads, (context) =>
        auditHoldings(dataset.table, holdings, options, context),
      );
      printResult(store.save({ ...portfolio, file }, dataset, name), flags, formatStored);
    },
  );
}
