import { SAMPLE } from "../market/sample.js";
import { readPrices } from "../prices/read/read.js";
import type { Store } from "../store/store.js";
import { addList } from "./lists.js";

const LISTS = { sectors: SAMPLE.sectors, members: SAMPLE.members, benchmark: SAMPLE.index };

/**
 * Stores the synthetic sample, as the demo does, and keeps its lists.
 * @example (await addSample(store)).dataset // "sample"
 */
export async function addSample(store: Store): Promise<{ dataset: string; lists: Record<string, string> }> {
  const { table } = await readPrices([SAMPLE.prices, SAMPLE.extras], { volume: SAMPLE.volume });
  const { name: dataset } = store.addDataset(table, "sample", { makeDefault: false });
  const lists: Record<string, string> = {};
  for (const [option, path] of Object.entries(LISTS)) {
    lists[option] = (await addList(store, option, path, `sample-${option}.csv`)).name;
  }
  return { dataset, lists };
}
