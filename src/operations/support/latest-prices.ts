// Picking from an updated price file makes a second dataset. Work on an earlier portfolio then goes on in that one.
import { type Notice, notice } from "../../core/notices.js";
import { flagOf } from "../../core/option-names.js";
import { commandLine } from "../../core/option-text.js";
import { compareText } from "../../core/text.js";
import { continues } from "../../prices/continuation.js";
import type { Store } from "../../store/store.js";
import type { Dataset } from "../../store/types.js";
import { DATASET_OPTIONS } from "./options.js";

/** Which prices to use for work that takes a stored portfolio forward in time. */
export const LATEST_DATASET_OPTIONS = {
  ...DATASET_OPTIONS,
  dataset: { ...DATASET_OPTIONS.dataset, otherwise: "the portfolio's own, or one that goes on from it" },
};

export interface ChosenPrices {
  dataset: Dataset;
  /** Says so if it is not the portfolio's own, or if there are later prices that were not used. */
  notices: Notice[];
}

/**
 * The newest prices for a stored portfolio: those that the options name, or else its own dataset, or the dataset that
 * goes on furthest from it. Where `willDo` accepts its own, only a later copy of the same file takes its place.
 * @example const { dataset, notices } = latestPrices(store, store.getPortfolio("growth"), options)
 */
export function latestPrices(
  store: Store,
  portfolio: { name: string; dataset: string },
  options: { dataset?: string; revision?: number },
  willDo: (own: Dataset) => boolean = () => false,
): ChosenPrices {
  const own = store.loadDataset(options.dataset ?? portfolio.dataset, options.revision);
  if (options.dataset !== undefined || options.revision !== undefined) return { dataset: own, notices: [] };
  const end = own.table.dates[own.table.dates.length - 1];
  const later = store
    .listDatasets()
    .filter(({ lastDate }) => lastDate > end)
    .sort((a, b) => compareText(b.lastDate, a.lastDate));
  const notices: Notice[] = [];
  const stays = later.length > 0 && willDo(own);
  for (const { name, lastDate } of later) {
    const dataset = store.loadDataset(name);
    const isUpdate = continues(own.table, dataset.table);
    if (isUpdate && (!stays || fileOf(name) === fileOf(own.name))) {
      const text = `The prices of ${portfolio.name} ("${own.name}") end on ${end}, so those of "${name}" are used, which go on to ${lastDate}.`;
      return { dataset, notices: [notice("later-dataset", text, { severity: "info", dates: [lastDate] })] };
    }
    if (notices.length > 0 || !(isUpdate || fileOf(name) === fileOf(own.name))) continue;
    const text = isUpdate
      ? `The prices of ${portfolio.name} end on ${end}. For those up to ${lastDate}, add [[dataset=${name}]].`
      : `The prices of ${portfolio.name} end on ${end}. "${name}" goes on to ${lastDate}, but was not used, as its stocks or returns differ. ` +
        `Add [[dataset=${name}]] to use it, or add its file to the earlier prices:\n${importCommand(own.name)}`;
    notices.push(notice("later-dataset-unused", text, { dates: [lastDate] }));
  }
  return { dataset: own, notices };
}

/** The command that adds a price file to a dataset, on a line of its own. */
export function importCommand(dataset: string): string {
  return `  ${commandLine(["import", "FILE", flagOf("dataset"), dataset])}`;
}

/** "prices" for "prices-2", which is what a second dataset from the same file is called. */
function fileOf(dataset: string): string {
  return dataset.replace(/-\d{1,3}$/, "");
}
