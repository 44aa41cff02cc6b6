import { SUGGEST_OPTIONS, type Suggestions, suggestSwaps } from "../portfolio/rebalance/suggest.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { LATEST_DATASET_OPTIONS, latestPrices } from "./support/latest-prices.js";
import { type PlainOptions, readOptions, withNotices } from "./support/options.js";

export const SUGGEST_CHANGES_OPTIONS = { ...LATEST_DATASET_OPTIONS, ...THREAD_OPTIONS, ...SUGGEST_OPTIONS };

export type SuggestChangesOptions = PlainOptions<typeof SUGGEST_CHANGES_OPTIONS>;

/**
 * The single purchases and swaps that lower a stored portfolio's volatility most. It stores nothing.
 * @example (await suggestChanges(store, "mine", { mostTraded: 1000, skipPinned: true })).suggestions
 */
export async function suggestChanges(
  store: Store,
  reference: Reference,
  given: SuggestChangesOptions = {},
  context: OperationContext = {},
): Promise<Suggestions & { portfolio: { id: number; name: string } }> {
  const { options, notices } = await readOptions(SUGGEST_CHANGES_OPTIONS, given);
  const portfolio = store.getPortfolio(reference);
  const latest = latestPrices(store, portfolio, options);
  const found = await withThreads(options.threads, context, (threaded) =>
    suggestSwaps(latest.dataset.table, portfolio, options, threaded),
  );
  return {
    portfolio: { id: portfolio.id, name: portfolio.name },
    ...withNotices(found, [...latest.notices, ...notices]),
  };
}
