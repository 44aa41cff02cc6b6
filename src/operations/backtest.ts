import { InputError } from "../core/errors.js";
import { listed } from "../core/text.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import { BACKTEST_OPTIONS, type Backtest, backtestPortfolio } from "../study/backtest/backtest.js";
import { NAME_OPTIONS, OWN_DATASET_OPTIONS, type PlainOptions, readOptions, withNotices } from "./support/options.js";

export const RUN_BACKTEST_OPTIONS = { ...NAME_OPTIONS, ...OWN_DATASET_OPTIONS, ...BACKTEST_OPTIONS };

export type RunBacktestOptions = PlainOptions<typeof RUN_BACKTEST_OPTIONS>;

/**
 * Backtests stored portfolios side by side, and stores the result.
 * @example await runBacktest(store, ["growth", "mine"], { benchmark: "SPY.csv" })
 */
export async function runBacktest(
  store: Store,
  references: Reference | readonly Reference[],
  given: RunBacktestOptions = {},
): Promise<Stored<Backtest>> {
  store.checkName(given.name);
  const portfolios = [references].flat().map((reference) => store.getPortfolio(reference));
  const { options, notices } = await readOptions(RUN_BACKTEST_OPTIONS, given);
  const datasets = [...new Set(portfolios.map(({ dataset }) => dataset))];
  if (datasets.length > 1 && options.dataset === undefined) {
    throw new InputError(
      `These portfolios rest on different datasets: ${listed(datasets)}.`,
      "Say which prices to use with [[dataset]].",
      "missing-option",
    );
  }
  const dataset = store.loadDataset(options.dataset ?? datasets[0], options.revision);
  return store.save(withNotices(backtestPortfolio(dataset.table, portfolios, options), notices), dataset, options.name);
}
