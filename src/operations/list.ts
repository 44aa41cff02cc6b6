import { switchOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import type { StoreIndex } from "../store/store-index.js";
import type { DatasetSummary, Listing } from "../store/types.js";
import { takeOptions } from "./support/options.js";

export { openStoreIndex } from "../store/store-index.js";

export const LIST_OPTIONS = { datasets: switchOption({ help: "list the datasets alone" }) };

export type ListOptions = OptionsOf<typeof LIST_OPTIONS>;

/**
 * The stored portfolios and studies, or the datasets.
 * @example listStored(store, { datasets: true })
 */
export function listStored(store: StoreIndex, given?: { datasets?: false }): Listing[];
export function listStored(store: StoreIndex, given: { datasets: true }): DatasetSummary[];
export function listStored(store: StoreIndex, given?: ListOptions): Listing[] | DatasetSummary[];
export function listStored(store: StoreIndex, given: ListOptions = {}): Listing[] | DatasetSummary[] {
  return takeOptions(LIST_OPTIONS, given).datasets ? store.listDatasets() : store.list();
}
