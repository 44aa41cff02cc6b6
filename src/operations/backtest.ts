import { InputError, isInputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { listed } from "../core/text.js";
import type { AnyPortfolio } from "../portfolio/types.js";
import type { Store } from "../store/store.js";
import type { Dataset, Reference, Stored } from "../store/types.js";
import { BACKTEST_OPTIONS, type Backtest, backtestPortfolio } from "../study/backtest/backtest.js";
import { type ChosenPrices, importCommand, LATEST_DATASET_OPTIONS, latestPrices } from "./support/latest-prices.js";
import { NAME_OPTIONS, type PlainOptions, readOptions, withNotices } from "./support/options.js";

export const RUN_BACKTEST_OPTIONS = { ...NAME_OPTIONS, ...LATEST_DATASET_OPTIONS, ...BACKTEST_OPTIONS };

export type RunBacktestOptions = PlainOptions<typeof RUN_BACKTEST_OPTIONS>;

type Portfolio = Stored<AnyPortfolio>;

/**
 * Backtests stored portfolios side by side, and stores the result. With `history`, each is the chain that led to it.
 * @example await runBacktest(store, ["growth", "mine"], { benchmark: "SPY.csv" })
 */
export async function runBacktest(
  store: Store,
  references: Reference | readonly Reference[],
  given: RunBacktestOptions = {},
): Promise<Stored<Backtest>> {
  store.checkName(given.name);
  const named = [references].flat().map((reference) => store.getPortfolio(reference));
  const { options, notices } = await readOptions(RUN_BACKTEST_OPTIONS, given);
  const portfolios = named.map((portfolio) => ({
    ...portfolio,
    earlier: options.history ? chainTo(store, portfolio) : [],
  }));
  const prices = choosePrices(store, named, options);
  const all = [...notices, ...prices.notices, ...(options.history ? portfolios.flatMap(brokenChain) : [])];
  try {
    const backtest = backtestPortfolio(prices.dataset.table, portfolios, options);
    return store.save(withNotices(backtest, all), prices.dataset, options.name);
  } catch (error) {
    const datasets = portfolios.flatMap((portfolio) => [...portfolio.earlier, portfolio]).map(({ dataset }) => dataset);
    throw isInputError(error) ? withWayOut(error, prices, datasets, options) : error;
  }
}

/** The stored portfolios that `last` came from, the first first. */
function chainTo(store: Store, last: Portfolio): Portfolio[] {
  const stored = new Set(store.list().flatMap(({ id, kind }) => (kind === "portfolio" ? [id] : [])));
  const chain = [last];
  for (
    let [{ id, previous }] = chain;
    previous !== undefined && previous < id && stored.has(previous);
    [{ id, previous }] = chain
  )
    chain.unshift(store.getPortfolio(previous));
  return chain.slice(0, -1);
}

function brokenChain(portfolio: Portfolio & { earlier: Portfolio[] }): Notice[] {
  const { name, previous, asOf } = portfolio.earlier[0] ?? portfolio;
  const text = `${name} came from portfolio ${previous}, which has been deleted, so the history starts only on ${asOf}.`;
  return previous === undefined ? [] : [notice("history-cut", text, { dates: [asOf] })];
}

function choosePrices(
  store: Store,
  portfolios: readonly Portfolio[],
  options: Pick<RunBacktestOptions, "dataset" | "revision" | "from" | "to" | "history">,
): ChosenPrices {
  if (portfolios.length === 0) throw new InputError("There is no portfolio to backtest.", "Give at least one.");
  const byDataset = [...new Map(portfolios.map((portfolio) => [portfolio.dataset, portfolio])).values()];
  const from = options.from ?? portfolios.map(({ asOf }) => asOf).sort()[portfolios.length - 1];
  const willDo = ({ table: { dates } }: Dataset): boolean =>
    !options.history && byDataset.length === 1 && (dates.at(-2) ?? "") > from;
  const chosen = (options.dataset === undefined ? byDataset : portfolios.slice(0, 1)).map((portfolio) =>
    latestPrices(store, portfolio, options, willDo),
  );
  const names = [...new Set(chosen.map(({ dataset }) => dataset.name))];
  if (names.length === 1) return { dataset: chosen[0].dataset, notices: chosen.flatMap(({ notices }) => notices) };
  throw new InputError(
    `These portfolios rest on different datasets: ${listed(names)}.`,
    "Say which prices to use with [[dataset]].",
    "missing-option",
  );
}

/** The error, with the command that mends it where the fault is in which prices are stored. */
function withWayOut(
  error: InputError,
  { dataset, notices }: ChosenPrices,
  datasets: readonly string[],
  { to }: { to?: string },
): InputError {
  const { code, cause, fix } = error.fault;
  const earlier = datasets.find((name) => name !== dataset.name);
  if (code === "unknown-ticker" && earlier) {
    const way = `The earlier dataset has them. Add your newest price file to it, and then give [[dataset=${earlier}]]:`;
    return new InputError(cause, `${way}\n${importCommand(earlier)}`, code);
  }
  if (!cause.includes("too few prices after") || (to && to < (dataset.table.dates.at(-1) ?? ""))) return error;
  const unused = notices.find((each) => each.code === "later-dataset-unused");
  const way = unused
    ? (unused.template ?? unused.text)
    : `${fix}\nOr, once you have later prices, add them:\n${importCommand(dataset.name)}`;
  return new InputError(cause, way, code);
}
