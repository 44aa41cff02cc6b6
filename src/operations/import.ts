import type { IsoDate } from "../core/dates.js";
import { noticed } from "../core/notices.js";
import { switchOption, textOption } from "../core/option-types.js";
import { type OptionsOf, type SettingsOf, settle } from "../core/options.js";
import { syntheticNotices } from "../market/sample.js";
import { holdsReturns, READ_OPTIONS } from "../prices/read/options.js";
import { readPrices } from "../prices/read/read.js";
import { continueFrom } from "../prices/read/returns.js";
import type { ReadResult } from "../prices/read/types.js";
import type { PriceTable } from "../prices/table.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import { hasTradedValue } from "../store/revisions/source.js";
import { DEFAULT_DATASET, type Store } from "../store/store.js";
import type { ImportPlan } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";

export const IMPORT_OPTIONS = {
  dataset: textOption({ help: "the dataset to create or update", placeholder: "name", default: DEFAULT_DATASET }),
  replace: switchOption({ help: "make the files the whole dataset, and merge nothing that it held" }),
  dryRun: switchOption({ help: "say what would change, and store nothing" }),
  ...THREAD_OPTIONS,
  ...READ_OPTIONS,
};

export type ImportOptions = OptionsOf<typeof IMPORT_OPTIONS>;

/** What the files held, and what the dataset holds after them, or in a dry run would hold. */
export interface Imported extends Omit<ReadResult, "table">, Pick<ImportPlan, "rescaled" | "changes" | "changed"> {
  dataset: string;
  /** The current one, which a dry run leaves as it was: null if there is no such dataset yet. */
  revision: number | null;
  dryRun: boolean;
  /** Whether it has close × volume. */
  tradedValue: boolean;
  tickers: number;
  days: number;
  firstDate: IsoDate;
  lastDate: IsoDate;
  /** The stocks that the files held. */
  tickersRead: readonly string[];
}

/**
 * Reads price files and folders into a dataset, which is created or updated.
 * @example await importFiles(store, ["prices.csv"], { dataset: "europe" })
 */
export async function importFiles(
  store: Store,
  paths: string | readonly string[],
  given: ImportOptions = {},
  context: OperationContext = {},
): Promise<Imported> {
  const options = settle(IMPORT_OPTIONS, takeOptions(IMPORT_OPTIONS, given));
  if (!options.dryRun) store.checkWritable();
  const read = await withThreads(options.threads, context, (threaded) => readPrices(paths, options, threaded));
  const { table, revision, changed, changes, notices, rescaled } = options.dryRun
    ? store.connection.read(() => tryOut(store, read.table, options))
    : store.transaction(() => carryOut(store, read.table, options));
  const { tickers, dates } = table;
  return {
    dataset: options.dataset,
    revision,
    dryRun: options.dryRun === true,
    tickers: tickers.length,
    days: dates.length,
    firstDate: dates[0],
    lastDate: dates[dates.length - 1],
    tradedValue: hasTradedValue(table),
    changed,
    changes,
    files: read.files,
    skipped: read.skipped,
    tickersRead: read.table.tickers,
    rescaled,
    ...noticed(syntheticNotices(table), read.notices, notices),
  };
}

type Settings = SettingsOf<typeof IMPORT_OPTIONS>;
type Applied = Omit<ImportPlan, "before"> & Pick<Imported, "revision">;

function tryOut(store: Store, table: PriceTable, options: Settings): Applied {
  const { before, ...plan } = store.planImport(carriedOn(store, table, options), options.dataset, options);
  return { ...plan, revision: before?.revision ?? null };
}

function carryOut(store: Store, table: PriceTable, options: Settings): Applied {
  const { dataset, ...plan } = store.importPrices(carriedOn(store, table, options), options.dataset, options);
  return { ...plan, table: dataset.table, revision: dataset.revision };
}

/** Returns carry on from the stored prices. This shares the merge's transaction, so no other import comes between. */
function carriedOn(store: Store, table: PriceTable, options: Settings): PriceTable {
  const { replace, dataset } = options;
  if (holdsReturns(options) && !replace && store.listDatasets().some(({ name }) => name === dataset)) {
    continueFrom(store.loadDataset(dataset).table, table);
  }
  return table;
}
