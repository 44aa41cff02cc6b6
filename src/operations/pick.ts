import { basename, resolve } from "node:path";
import { addMonths } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice, noticed } from "../core/notices.js";
import { textOption } from "../core/option-types.js";
import { type OptionsOf, refuseUnknown } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { PICK_OPTIONS, pickSettings } from "../portfolio/options.js";
import { pickPortfolio } from "../portfolio/pick.js";
import type { Portfolio } from "../portfolio/types.js";
import { READ_OPTIONS } from "../prices/read/options.js";
import type { PriceTable } from "../prices/table.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { storeWithPrices } from "./support/first-result.js";
import {
  DATASET_OPTIONS,
  NAME_OPTIONS,
  type PlainOptions,
  readOptions,
  refuseOthers,
  withNotices,
} from "./support/options.js";

const STORED_PICK_OPTIONS = {
  ...NAME_OPTIONS,
  ...DATASET_OPTIONS,
  fromStudy: textOption({
    help: "store the cell of this sweep that [[theta]] (or [[density]]) and [[k]] name",
    placeholder: "id",
  }),
  ...THREAD_OPTIONS,
  ...PICK_OPTIONS,
};

export const RUN_PICK_OPTIONS = { ...STORED_PICK_OPTIONS, ...READ_OPTIONS };

export type RunPickOptions = PlainOptions<Omit<typeof RUN_PICK_OPTIONS, "fromStudy">> & {
  /** Price files or folders to import first, as a dataset of their own. */
  paths?: readonly string[];
  fromStudy?: Reference;
};

type Options = OptionsOf<typeof RUN_PICK_OPTIONS>;

/**
 * Picks a portfolio and stores it.
 * @example await runPick(store, { goal: "growth", sectors: "sectors.csv", name: "growth" })
 */
export async function runPick(
  store: Store,
  { paths = [], ...given }: RunPickOptions = {},
  context: OperationContext = {},
): Promise<Stored<Portfolio>> {
  refuseUnknown(RUN_PICK_OPTIONS, given);
  store.checkName(given.name);
  if (given.fromStudy !== undefined) {
    const source = "[[fromStudy]], which uses the study's prices and options";
    if (paths.length > 0)
      throw new InputError(`${paths[0]} cannot go with ${source}.`, "Leave it out.", "conflicting-options");
    refuseOthers(given, source, ["fromStudy", "theta", "density", "k", "name", "threads"]);
  } else if (paths.length === 0) {
    refuseOthers(given, "a pick from stored prices, which reads no file", Object.keys(STORED_PICK_OPTIONS));
  } else {
    refuseOthers({ revision: given.revision }, `${paths[0]}, whose prices are used as they are`, []);
  }
  const { options, notices } = await readOptions(RUN_PICK_OPTIONS, {
    ...given,
    fromStudy: given.fromStudy?.toString(),
  });
  // Options that clash are refused before any prices are loaded.
  pickSettings(options);
  return withThreads(options.threads, context, async (threaded) => {
    if (options.fromStudy !== undefined) return pickFromStudy(store, options.fromStudy, options, threaded);
    if (paths.length > 0) return pickFromFiles(store, paths, options, notices, threaded);
    const dataset = store.loadDataset(options.dataset, options.revision);
    return store.save(await pickAndAdvise(dataset.table, options, notices, threaded), dataset, options.name);
  });
}

/** Over a shorter history, a year's lookback would pick much the same. */
const LONG_HISTORY_MONTHS = 15;

/** A pick, with the notices of its files, and a word of advice if it was left to use a long history. */
async function pickAndAdvise(
  prices: PriceTable,
  options: Options,
  notices: Notice[],
  context: RunContext,
): Promise<Portfolio> {
  const portfolio = await pickPortfolio(prices, options, context);
  const { from, lookback } = portfolio.options;
  const { window } = portfolio;
  if (from || lookback || addMonths(window.from, LONG_HISTORY_MONTHS) > window.to)
    return withNotices(portfolio, notices);
  const advice = `No window was given, so this used all history since ${window.from}. Try [[goal=growth]], or [[lookback=1y]].`;
  return {
    ...portfolio,
    ...noticed(notices, portfolio.notices, [notice("all-history", advice, { severity: "info" })]),
  };
}

/** The prices are stored with the portfolio or not at all, so a pick that fails changes nothing. */
async function pickFromFiles(
  store: Store,
  paths: readonly string[],
  options: Options,
  notices: Notice[],
  context: RunContext,
): Promise<Stored<Portfolio>> {
  const read = await (await import("../prices/read/read.js")).readPrices(paths, options, context);
  const { table } = read;
  const name = options.dataset || datasetNameFor(paths[0]);
  const make = (): Promise<Portfolio> => pickAndAdvise(table, options, [...read.notices, ...notices], context);
  const save = (portfolio: Portfolio): Stored<Portfolio> =>
    store.transaction(() => {
      const dataset = store.addDataset(table, name);
      if (options.dataset !== undefined && dataset.name !== options.dataset) {
        throw new InputError(
          `The dataset "${options.dataset}" already holds other prices.`,
          "Choose another [[dataset]], or update that one with coplex import.",
          "name-taken",
        );
      }
      return store.save(portfolio, dataset, options.name);
    });
  return storeWithPrices(store, { table, dataset: options.dataset ?? name, name: options.name, make, save }, context);
}

/** "sp500" for "data/sp500.csv.gz". */
function datasetNameFor(path: string): string {
  const name = basename(resolve(path)).replace(/(?<=.)(\.[a-z]{3,4}|\.parquet)?(\.gz)?$/i, "");
  return path === "-" ? "input" : name.replace(/[*?]/g, "") || "prices";
}

async function pickFromStudy(
  store: Store,
  reference: Reference,
  options: Options,
  context: RunContext,
): Promise<Stored<Portfolio>> {
  const study = store.getFinished(reference);
  if (study.kind !== "sweep") {
    throw new InputError(
      `${study.name} is a ${study.kind}, not a sweep.`,
      "Give [[fromStudy]] the id of a sweep.",
      "wrong-kind",
    );
  }
  const { portfolioFromCell } = await import("../study/sweep/from-cell.js");
  const dataset = store.loadDatasetOf(study);
  return store.save(await portfolioFromCell(dataset.table, study, options, context), dataset, options.name);
}
