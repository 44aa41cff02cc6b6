import { AUDIT_OPTIONS, auditHoldings } from "../portfolio/own.js";
import type { OwnPortfolio } from "../portfolio/types.js";
import { type ListedHolding, readHoldings } from "../prices/lists/lists.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Stored } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { DATASET_OPTIONS, type PlainOptions, readOptions, withNotices } from "./support/options.js";

export const ADD_OPTIONS = { ...DATASET_OPTIONS, ...THREAD_OPTIONS, ...AUDIT_OPTIONS };

export type AddOptions = PlainOptions<typeof ADD_OPTIONS>;

/**
 * Stores and audits an analyst's own holdings, from a file or a list.
 * @example await addHoldings(store, "mine", "holdings.csv", { asOf: "2023-12-29" })
 */
export async function addHoldings(
  store: Store,
  name: string,
  holdings: string | readonly ListedHolding[],
  given: AddOptions,
  context: OperationContext = {},
): Promise<Stored<OwnPortfolio>> {
  store.checkName(name);
  const list = typeof holdings === "string" ? await readHoldings(holdings) : holdings;
  const { options, notices } = await readOptions(ADD_OPTIONS, given);
  const dataset = store.loadDataset(options.dataset, options.revision);
  const portfolio = await withThreads(options.threads, context, (threaded) =>
    auditHoldings(dataset.table, list, options, threaded),
  );
  return store.save(
    { ...withNotices(portfolio, notices), ...(typeof holdings === "string" && { file: holdings }) },
    dataset,
    name,
  );
}
