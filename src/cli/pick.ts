import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import type { RunContext } from "../core/tasks.js";
import { type PickOptions, pickSettings } from "../portfolio/options.js";
import { pickPortfolio } from "../portfolio/pick.js";
import type { Portfolio } from "../portfolio/types.js";
import type { ReadOptions } from "../prices/read/types.js";
import type { Store } from "../store/store.js";
import type { Stored } from "../store/types.js";
import { addReadFlags } from "./read-flags.js";
import * as flag from "./support/flags.js";
import { type AsFlags, sectorOptions } from "./support/inputs.js";
import { printResult } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore, refuseOtherFlags } from "./support/session.js";
import { formatStored } from "./views/stored.js";

type Flags = AsFlags<PickOptions> & ReadOptions & flag.StoreFlags & flag.ThreadFlags & { fromStudy?: string };

export function define(command: Command): void {
  command.argument("[path...]", "price files or folders to import first, as a dataset of their own");
  flag.addNameFlag(command);
  flag.addDatasetFlag(command);
  command.option("--from-study <id>", "store the cell of a sweep that --theta (or --density) and -k name");
  flag.addWindowFlags(command);
  flag.addMarketFlags(command);
  flag.addThresholdFlags(command);
  flag.addKFlag(command);
  flag.addPickFlags(command);
  const pickFlags = command.options.map((option) => option.attributeName());
  addReadFlags(command);
  addExamples(
    command,
    "prices.csv --lookback 1y --max-holdings 20 --name growth",
    "--from 2022-01-01 --to 2024-12-31 --theta 0.3 -k 2",
    "--from-study 4 --theta 0.3 -k 2",
  );

  onRunWithStore<Flags>(command, async (store, flags, paths) => {
    store.checkName(flags.name);
    const portfolio = await running(flags.threads, async (context) => {
      if (flags.fromStudy !== undefined) {
        refuseOtherFlags(command, "--from-study, which uses the study's prices and options", [
          "fromStudy",
          "theta",
          "density",
          "k",
          "name",
          "threads",
        ]);
        return pickFromStudy(store, flags.fromStudy, flags, context);
      }
      const settings = pickSettings({ ...flags, ...(await sectorOptions(flags.sectors)) });
      if (paths.length > 0) return pickFromFiles(store, paths, settings, flags, context);
      refuseOtherFlags(command, "a pick from stored prices, which reads no file", pickFlags);
      const dataset = store.loadDataset(flags.dataset);
      return store.save(await pickPortfolio(dataset.table, settings, context), dataset, flags.name);
    });
    printResult(portfolio, flags, formatStored);
  });
}

/** The prices are stored with the portfolio or not at all, so a pick that fails changes nothing. */
async function pickFromFiles(
  store: Store,
  paths: string[],
  options: PickOptions,
  flags: Flags,
  context: RunContext,
): Promise<Stored<Portfolio>> {
  const { table, warnings } = await (await import("../prices/read/read.js")).readPrices(paths, flags, context);
  const portfolio = await pickPortfolio(table, options, context);
  const name =
    flags.dataset ??
    (paths[0] === "-" ? "input" : basename(resolve(paths[0])).replace(/(?<=.)(\.[a-z]{3,4})?(\.gz)?$/i, ""));
  return store.transaction(() => {
    const dataset = store.addDataset(table, name || "prices");
    if (flags.dataset !== undefined && dataset.name !== flags.dataset) {
      throw new InputError(
        `The dataset "${name}" already holds other prices.`,
        "Choose another --dataset, or update that one with coplex import.",
      );
    }
    return store.save(
      { ...portfolio, warnings: [...new Set([...warnings, ...portfolio.warnings])] },
      dataset,
      flags.name,
    );
  });
}

async function pickFromStudy(
  store: Store,
  reference: string,
  flags: Flags,
  context: RunContext,
): Promise<Stored<Portfolio>> {
  const study = store.getFinished(reference);
  if (study.kind !== "sweep")
    throw new InputError(`${study.name} is a ${study.kind}, not a sweep.`, "Give --from-study the id of a sweep.");
  const { portfolioFromCell } = await import("../study/sweep/from-cell.js");
  const dataset = store.loadDataset(study.dataset);
  return store.save(await portfolioFromCell(dataset.table, study, flags, context), dataset, flags.name);
}
