import type { IsoDate } from "../core/dates.js";
import { noticed } from "../core/notices.js";
import { textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import { settle } from "../core/options.js";
import { syntheticNotices } from "../market/sample.js";
import type { MergeResult } from "../prices/merge.js";
import { READ_OPTIONS } from "../prices/read/options.js";
import { readPrices } from "../prices/read/read.js";
import { continueFrom } from "../prices/read/returns.js";
import type { ReadResult } from "../prices/read/types.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import { DEFAULT_DATASET, type Store } from "../store/store.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";

export const IMPORT_OPTIONS = {
  dataset: textOption({ help: "the dataset to create or update", placeholder: "name", default: DEFAULT_DATASET }),
  ...THREAD_OPTIONS,
  ...READ_OPTIONS,
};

export type ImportOptions = OptionsOf<typeof IMPORT_OPTIONS>;

/** What the files held, and what the dataset holds after them. */
export interface Imported extends Omit<ReadResult, "table">, Pick<MergeResult, "rescaled"> {
  dataset: string;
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
  const read = await withThreads(options.threads, context, (threaded) => readPrices(paths, options, threaded));
  // One transaction, so that no other import comes between the prices that are carried on and the merge.
  const { dataset, notices, rescaled } = store.transaction(() => {
    if (options.returns && store.listDatasets().some(({ name }) => name === options.dataset)) {
      continueFrom(store.loadDataset(options.dataset).table, read.table);
    }
    return store.importPrices(read.table, options.dataset);
  });
  const { tickers, dates } = dataset.table;
  return {
    dataset: dataset.name,
    tickers: tickers.length,
    days: dates.length,
    firstDate: dates[0],
    lastDate: dates[dates.length - 1],
    files: read.files,
    skipped: read.skipped,
    tickersRead: read.table.tickers,
    rescaled,
    ...noticed(syntheticNotices(dataset.table), read.notices, notices),
  };
}
