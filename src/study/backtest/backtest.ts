import { checkDate, dayNumber, type IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Notice, type Noticed, notice, noticed } from "../../core/notices.js";
import { choiceOption, dateOption, switchOption } from "../../core/option-types.js";
import { type OptionsOf, settle } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import { type Provenance, provenance } from "../../market/fingerprint.js";
import { checkDateOrder } from "../../market/options.js";
import { calendarUpTo, type Window } from "../../market/window.js";
import { findStocks } from "../../portfolio/tickers.js";
import { checkWeights, type Weighted } from "../../portfolio/weights.js";
import type { PriceTable } from "../../prices/table.js";
import { historyNotices, linkOn, type Stage, stagesOf, tradeDays } from "./history.js";
import { TRADING_OPTIONS, type TradingSettings, tradingSettings } from "./options.js";
import { periodStarts, REBALANCINGS, type Rebalancing } from "./schedule.js";
import type { Target } from "./simulate.js";
import { type BenchmarkPerformance, type Ledger, type Performance, TestPeriod } from "./test-period.js";

/** Any portfolio will do, stored or not. */
export interface Backtestable extends Weighted {
  id?: number;
  name?: string;
  /** The day on which it was known. */
  asOf: IsoDate;
  /** The portfolios that it came from, the first first. They are followed with `history`. */
  earlier?: readonly Backtestable[];
}

export const BACKTEST_OPTIONS = {
  from: dateOption({
    help: "buy at the next close after this day",
    otherwise: "the day by which all the portfolios were known",
  }),
  to: dateOption({ help: "the last day", otherwise: "the dataset's last" }),
  rebalance: choiceOption(REBALANCINGS, {
    help: "how often to trade back to the weights",
    placeholder: "period",
    default: "none",
  }),
  history: switchOption({
    help: "the track record of the stored portfolios that led to this one: start with the first, and trade at each",
  }),
  ...TRADING_OPTIONS,
};

export type BacktestOptions = OptionsOf<typeof BACKTEST_OPTIONS>;

/** What was held at the close of `date`, after any trades. What the weights leave of 1 is cash. */
export interface Snapshot {
  date: IsoDate;
  tickers: string[];
  weights: number[];
}

export interface PortfolioRun extends Performance, Ledger {
  portfolio: { id: number | null; name: string; asOf: IsoDate; holdings: { ticker: string; weight: number }[] };
  /** With the option `history`: the chain that was followed, which ends with `portfolio`. */
  history?: Stage[];
  /** It was bought on or before the day that it was known, so the result proves nothing. */
  inSample: boolean;
  /** At evenly spaced closes, from the first to the last. A backtest that 0.1.0 stored has none. */
  weightsOverTime?: Snapshot[];
}

/** The first portfolio's run, with those of any others in `comparisons`. */
export interface Backtest extends PortfolioRun, Provenance, Noticed {
  kind: "backtest";
  /** From the purchase to the last valuation. */
  window: Window;
  periodsPerYear: number;
  comparisons: PortfolioRun[];
  benchmark: BenchmarkPerformance | null;
  options: TradingSettings & { from: IsoDate; to?: IsoDate; rebalance: Rebalancing; history?: true };
}

/** Enough steps between snapshots to show the drift in a chart, and few enough to store for hundreds of holdings. */
const SNAPSHOT_STEPS = 40;

/** How a portfolio did after it was known, or how several did over the same days. */
export function backtestPortfolio(
  prices: PriceTable,
  portfolios: Backtestable | readonly Backtestable[],
  options: BacktestOptions = {},
): Backtest {
  const all = [portfolios].flat();
  const { rebalance, history } = settle(BACKTEST_OPTIONS, options);
  if (all.length === 0) throw new InputError("There is no portfolio to backtest.", "Give at least one.");
  checkDateOrder(options);
  const chains = all.map((portfolio) => [...((history && portfolio.earlier) || []), portfolio]);
  for (const portfolio of chains.flat()) {
    checkDate("A portfolio's asOf", portfolio.asOf ?? "");
    checkWeights(portfolio);
  }
  const from = options.from ?? chains.map(([{ asOf }]) => asOf).sort()[all.length - 1];
  const columns = calendarUpTo(prices, options.to).filter((column) => prices.dates[column] > from);
  if (columns.length < 2) {
    const end = prices.dates[prices.dates.length - 1];
    throw new InputError(
      `There are too few prices after ${from} to backtest on: ${options.to && options.to < end ? `[[to]] is ${options.to}` : `they end on ${end}`}.`,
      "For an honest test, pick from earlier prices (coplex pick --to DATE) and backtest that, or use coplex walk-forward.",
      "too-few-prices",
    );
  }

  const period = new TestPeriod(prices, columns, options);
  const schedule = rebalance === "none" ? [] : periodStarts(period.dates, rebalance);
  const snapshotDays = Array.from({ length: SNAPSHOT_STEPS + 1 }, (_, step) =>
    Math.floor((step * (columns.length - 1)) / SNAPSHOT_STEPS),
  );
  const runs = all.map((_, index): PortfolioRun => {
    const chain = chains[index].map(({ id, name, asOf, holdings, options: limits }, link, { length }) => {
      const fallback =
        link < length - 1 ? `earlier portfolio ${link + 1}` : all.length > 1 ? `portfolio ${index + 1}` : "portfolio";
      const weighted = holdings.map((holding) => only(holding, ["ticker", "weight"]));
      return { id: id ?? null, name: name ?? fallback, asOf, holdings: weighted, maxWeight: limits?.maxWeight };
    });
    const portfolio = omit(chain[chain.length - 1], ["maxWeight"]);
    const starts = tradeDays(chain, period.dates);
    const days = [...new Set([...starts, ...schedule])].filter((day) => day < columns.length).sort((a, b) => a - b);
    const targets = days.map((day): Target => {
      const { name, holdings, maxWeight } = chain[linkOn(starts, day)];
      const tickers = holdings.map(({ ticker }) => ticker);
      return {
        day,
        stocks: findStocks(prices, tickers, name),
        weights: holdings.map(({ weight }) => weight),
        maxWeight,
      };
    });
    const simulation = period.simulate(targets, snapshotDays);
    return {
      portfolio,
      ...(history && { history: stagesOf(chain, starts, period.dates) }),
      inSample: period.window.from <= chain[0].asOf,
      ...period.account(targets, portfolio.name, simulation),
      weightsOverTime: simulation.snapshots.map((held) => ({
        date: period.dates[held.day],
        tickers: held.stocks.map((stock) => prices.tickers[stock]),
        weights: [...held.weights],
      })),
    };
  });
  const hindsight = runs
    .filter(({ inSample }) => inSample)
    .map((run) => run.history?.[0] ?? run.portfolio)
    .map((portfolio) =>
      notice(
        "in-sample",
        `In-sample: ${portfolio.name} was chosen with prices up to ${portfolio.asOf} but is bought on ${period.window.from}, so its result is hindsight.`,
      ),
    );
  return {
    kind: "backtest",
    window: period.window,
    periodsPerYear: period.window.periodsPerYear,
    ...runs[0],
    comparisons: runs.slice(1),
    benchmark: period.benchmark,
    options: { from, ...only(options, ["to"]), rebalance, ...(history && { history }), ...tradingSettings(options) },
    ...provenance(prices, period.window),
    ...noticed(
      hindsight,
      period.notices,
      lateStart(prices, from),
      runs.flatMap((run) => (run.history ? historyNotices(run.history, period.window.to) : [])),
    ),
  };
}

function lateStart({ dates }: PriceTable, from: IsoDate): Notice[] {
  return dayNumber(dates[0]) - dayNumber(from) > 7
    ? [
        notice("late-start", `The prices start on ${dates[0]}, so the purchase is long after ${from}.`, {
          dates: [dates[0]],
        }),
      ]
    : [];
}
