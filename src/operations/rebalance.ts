import { isInputError } from "../core/errors.js";
import { notice } from "../core/notices.js";
import { REBALANCE_OPTIONS } from "../portfolio/rebalance/options.js";
import { rebalancePortfolio, rebalanceSettings } from "../portfolio/rebalance/rebalance.js";
import type { AnyPortfolio, Rebalanced } from "../portfolio/types.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { LATEST_DATASET_OPTIONS, latestPrices } from "./support/latest-prices.js";
import { NAME_OPTIONS, type PlainOptions, readOptions, withNotices } from "./support/options.js";

export const RUN_REBALANCE_OPTIONS = {
  ...NAME_OPTIONS,
  ...LATEST_DATASET_OPTIONS,
  ...THREAD_OPTIONS,
  ...REBALANCE_OPTIONS,
};

export type RunRebalanceOptions = PlainOptions<typeof RUN_REBALANCE_OPTIONS>;

/**
 * Picks again on the latest prices, starting from a stored portfolio, and stores the result as the next in its chain.
 * @example await runRebalance(store, "calm", { maxChanges: 4, name: "calm-q2" })
 */
export async function runRebalance(
  store: Store,
  reference: Reference,
  given: RunRebalanceOptions = {},
  context: OperationContext = {},
): Promise<Stored<Rebalanced>> {
  store.checkName(given.name);
  const { options, notices } = await readOptions(RUN_REBALANCE_OPTIONS, given);
  const held = store.getPortfolio(reference);
  const ruled = ruleBehind(store, held);
  // Options that clash are refused before any prices are loaded.
  rebalanceSettings(held, ruled ?? held, options);
  const latest = latestPrices(store, held, options);
  const next = await withThreads(options.threads, context, (threaded) =>
    rebalancePortfolio(latest.dataset.table, held, options, threaded, ruled),
  );
  const lost = ruled || options.goal ? [] : [RULE_LOST];
  const result = withNotices(next, [...latest.notices, ...notices, ...lost]);
  return store.save({ ...result, previous: held.id, previousName: held.name }, latest.dataset, options.name);
}

const RULE_LOST = notice(
  "rule-deleted",
  "The portfolio that these positions followed has been deleted, and its rule with it. Give the rule again, as with [[goal]].",
);

/** Positions go by the rule of the pick that they follow, if there is one. Undefined if a link to it was deleted. */
function ruleBehind(store: Store, held: Stored<AnyPortfolio>): AnyPortfolio | undefined {
  let link = held;
  try {
    while (link.source === "own" && link.previous !== undefined) link = store.getPortfolio(link.previous);
  } catch (error) {
    if (isInputError(error) && error.code === "not-found") return undefined;
    throw error;
  }
  return link.source === "pick" ? link : held;
}
