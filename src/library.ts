// The steps of an analysis, as the library offers them: each refuses unknown options, and starts its own threads.

import { type Declarations, refuseUnknown } from "./core/options.js";
import type { RunContext } from "./core/tasks.js";
import type { Graph } from "./graph/graph.js";
import { type CorrelationMatrix, correlationsAmong } from "./market/correlations.js";
import { buildMarketGraph, type MarketGraph } from "./market/graph.js";
import { MARKET_OPTIONS, type MarketOptions, UNIVERSE_OPTIONS, type UniverseOptions } from "./market/options.js";
import { requireEligibleStocks, selectUniverse, type Universe } from "./market/universe.js";
import * as studies from "./operations/support/stored-study.js";
import { ALLOCATION_OPTIONS } from "./portfolio/allocation/methods.js";
import { PICK_OPTIONS, type PickOptions } from "./portfolio/options.js";
import * as orders from "./portfolio/orders.js";
import * as own from "./portfolio/own.js";
import * as pick from "./portfolio/pick.js";
import { REBALANCE_OPTIONS, type RebalanceOptions } from "./portfolio/rebalance/options.js";
import * as rebalance from "./portfolio/rebalance/rebalance.js";
import * as suggest from "./portfolio/rebalance/suggest.js";
import type { HeldPositions } from "./portfolio/trading/held.js";
import type { AnyPortfolio, OwnPortfolio, Portfolio, Rebalanced } from "./portfolio/types.js";
import type { Weighted } from "./portfolio/weights.js";
import type { ListedHolding } from "./prices/lists/types.js";
import { READ_OPTIONS } from "./prices/read/options.js";
import * as read from "./prices/read/read.js";
import type { ReadOptions, ReadResult } from "./prices/read/types.js";
import type { PriceTable } from "./prices/table.js";
import type { RenderOptions, Report } from "./report/report.js";
import type { QueueExecutor, QueueOptions } from "./runner/queue/coordinator.js";
import { THREAD_OPTIONS, withThreads } from "./runner/threads.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS, VERTEX_OPTIONS } from "./solver/options.js";
import * as solver from "./solver/solve.js";
import type { Solution, SolveOptions } from "./solver/types.js";
import type { Store } from "./store/store.js";
import type { Reference, Result } from "./store/types.js";
import * as backtest from "./study/backtest/backtest.js";
import * as compare from "./study/compare/compare.js";
import type { Comparable } from "./study/compare/sources.js";
import * as stability from "./study/stability/stability.js";
import type { StudyContext } from "./study/steps.js";
import * as sweep from "./study/sweep/sweep.js";
import { WALK_FORWARD_OPTIONS, type WalkForwardOptions } from "./study/walk-forward/options.js";
import * as walk from "./study/walk-forward/walk-forward.js";

/** `threads` defaults to one a core, and never changes a result. */
export type Threaded<Options> = Options & { threads?: number };

/** One object of options may serve every step of an analysis, and may be a result's `window` or `options`. */
const SHARED = [
  ...[
    READ_OPTIONS,
    own.AUDIT_OPTIONS,
    sweep.SWEEP_OPTIONS,
    WALK_FORWARD_OPTIONS,
    backtest.BACKTEST_OPTIONS,
    orders.ORDER_OPTIONS,
  ].flatMap(Object.keys),
  ...["threads", "dataset", "name", "days", "periodsPerYear"],
];

async function threadedCall<Result>(
  table: Declarations,
  options: { threads?: number },
  context: RunContext,
  work: (context: RunContext) => Promise<Result>,
): Promise<Result> {
  refuseUnknown(table, options, SHARED);
  return withThreads(options.threads, context, work);
}

/** Reads price files and folders into one table, and says what it understood of each. */
export function readPrices(
  paths: string | readonly string[],
  options: Threaded<ReadOptions> = {},
  context: RunContext = {},
): Promise<ReadResult> {
  return threadedCall(READ_OPTIONS, options, context, (threaded) => read.readPrices(paths, options, threaded));
}

function eligible(prices: PriceTable, options: UniverseOptions): Universe {
  const universe = selectUniverse(prices, options);
  requireEligibleStocks(universe);
  return universe;
}

/** The correlations of all eligible stocks' log returns in a window. */
export function correlationMatrix(
  prices: PriceTable,
  options: Threaded<UniverseOptions> = {},
  context: RunContext = {},
): Promise<CorrelationMatrix> {
  return threadedCall(UNIVERSE_OPTIONS, options, context, (threaded) =>
    correlationsAmong(eligible(prices, options), undefined, threaded),
  );
}

/** The eligible stocks, joined where they correlate above θ. */
export function marketGraph(
  prices: PriceTable,
  options: Threaded<MarketOptions> = {},
  context: RunContext = {},
): Promise<MarketGraph> {
  return threadedCall(MARKET_OPTIONS, options, context, (threaded) =>
    buildMarketGraph(eligible(prices, options), options, threaded),
  );
}

/** The heaviest set of vertices found in which none has more than k − 1 neighbours, with a bound on the optimum. */
export async function findCoKPlex(
  graph: Graph,
  options: Threaded<SolveOptions> = {},
  context: RunContext = {},
): Promise<Solution> {
  // A pick's options may be passed on, as long as they hold no limit that the solver would fail to keep.
  const harmless = Object.keys({ ...MARKET_OPTIONS, ...ALLOCATION_OPTIONS, ...THREAD_OPTIONS });
  refuseUnknown({ ...PROBLEM_OPTIONS, ...SEARCH_OPTIONS }, options, [...VERTEX_OPTIONS, ...harmless]);
  return withThreads(options.threads, context, (threaded) => solver.findCoKPlex(graph, options, threaded));
}

/** The best-performing stocks among which none moves with more than k − 1 others. */
export function pickPortfolio(
  prices: PriceTable,
  options: Threaded<PickOptions> = {},
  context: RunContext = {},
): Promise<Portfolio> {
  return threadedCall(PICK_OPTIONS, options, context, (threaded) => pick.pickPortfolio(prices, options, threaded));
}

/**
 * Picks again on the latest prices, by a portfolio's rule under the options given, starting from its holdings.
 * @example (await rebalancePortfolio(prices, portfolio, { maxChanges: 4 })).sold
 */
export function rebalancePortfolio(
  prices: PriceTable,
  portfolio: AnyPortfolio,
  options: Threaded<RebalanceOptions> = {},
  context: RunContext = {},
): Promise<Rebalanced> {
  return threadedCall(REBALANCE_OPTIONS, options, context, (threaded) =>
    rebalance.rebalancePortfolio(prices, portfolio, options, threaded),
  );
}

/**
 * The single purchases and swaps that lower a portfolio's volatility most, of all that keep to its rule.
 * @example (await suggestSwaps(prices, portfolio, { top: 3 })).suggestions
 */
export function suggestSwaps(
  prices: PriceTable,
  portfolio: AnyPortfolio,
  options: Threaded<suggest.SuggestOptions> = {},
  context: RunContext = {},
): Promise<suggest.Suggestions> {
  return threadedCall(suggest.SUGGEST_OPTIONS, options, context, (threaded) =>
    suggest.suggestSwaps(prices, portfolio, options, threaded),
  );
}

/** An analyst's own holdings as a portfolio, with their correlations judged as a pick's would be. */
export function auditHoldings(
  prices: PriceTable,
  holdings: readonly ListedHolding[],
  options: Threaded<own.AuditOptions>,
  context: RunContext = {},
): Promise<OwnPortfolio> {
  return threadedCall(own.AUDIT_OPTIONS, options, context, (threaded) =>
    own.auditHoldings(prices, holdings, options, threaded),
  );
}

/**
 * The whole shares to trade for a portfolio, from cash or from `positions`. It never oversells or overspends.
 * @example planOrders(prices, portfolio, { minTrade: 200 }, await auditHoldings(prices, held, { asOf }))
 */
export function planOrders(
  prices: PriceTable,
  portfolio: Weighted,
  options: orders.OrderOptions,
  positions?: HeldPositions,
): orders.OrderPlan {
  refuseUnknown(orders.ORDER_OPTIONS, options, SHARED);
  return orders.planOrders(prices, portfolio, options, positions);
}

/** How a portfolio did after it was known, or how several did over the same days. */
export function backtestPortfolio(
  prices: PriceTable,
  portfolios: backtest.Backtestable | readonly backtest.Backtestable[],
  options: backtest.BacktestOptions = {},
): backtest.Backtest {
  refuseUnknown(backtest.BACKTEST_OPTIONS, options, SHARED);
  return backtest.backtestPortfolio(prices, portfolios, options);
}

/** A portfolio for every θ and k of a grid. */
export function sweepParameters(
  prices: PriceTable,
  options: Threaded<sweep.SweepOptions> = {},
  context: StudyContext = {},
): Promise<sweep.Sweep> {
  return threadedCall(sweep.SWEEP_OPTIONS, options, context, (threaded) =>
    sweep.sweepParameters(prices, options, threaded),
  );
}

/** Picks again at each date from what was known then, beside baselines under the same rules. */
export function walkForward(
  prices: PriceTable,
  options: Threaded<WalkForwardOptions> = {},
  context: StudyContext = {},
): Promise<walk.WalkForward> {
  return threadedCall(WALK_FORWARD_OPTIONS, options, context, (threaded) =>
    walk.walkForward(prices, options, threaded),
  );
}

/**
 * How often each stock is picked by a portfolio's rule on resamples of its window. `prices` are those that it was picked from.
 * @example (await assessStability(prices, portfolio, { samples: 100 })).frequency
 */
export function assessStability(
  prices: PriceTable,
  portfolio: AnyPortfolio,
  options: Threaded<stability.StabilityOptions> = {},
  context: StudyContext = {},
): Promise<stability.Stability> {
  return threadedCall(stability.STABILITY_OPTIONS, options, context, (threaded) =>
    stability.assessStability(prices, portfolio, options, threaded),
  );
}

/**
 * Backtests and walk-forwards side by side, each measured anew on the dates that they all have.
 * @example compareStudies([calm, growth], { from: "2020-01-01" }).runs[1].differences
 */
export function compareStudies(
  results: readonly Comparable[],
  options: compare.CompareOptions = {},
): compare.Comparison {
  refuseUnknown(compare.COMPARE_OPTIONS, options, SHARED);
  return compare.compareStudies(results, options);
}

/** Runs a study on a stored dataset, storing each step as it finishes. */
export async function runStudy<Request extends studies.StudyRequest>(
  store: Store,
  request: Threaded<Request>,
  context: StudyContext = {},
): Promise<studies.StoredStudy<Request["kind"]>> {
  refuseUnknown(studies.STUDIES[request.kind].options, request.options, SHARED);
  return withThreads(request.threads, context, (threaded) => studies.runStudy<Request>(store, request, threaded));
}

/** Goes on with an interrupted study, to the result that it would have had. */
export function resumeStudy(
  store: Store,
  study: Reference,
  options: { threads?: number } = {},
  context: StudyContext = {},
): Promise<studies.StoredStudy> {
  return withThreads(options.threads, context, (threaded) => studies.resumeStudy(store, study, threaded));
}

/** An executor whose tasks run on `coplex worker` processes. Give it to a study as `stepExecutor`, and close it after. */
export async function connectQueue(url: string, options: QueueOptions = {}): Promise<QueueExecutor> {
  return (await import("./runner/queue/coordinator.js")).connectQueue(url, options);
}

/** One HTML page on stored results. Each portfolio is followed by its backtests. */
export async function renderReport(
  store: Store,
  results: Reference | readonly Reference[],
  options: RenderOptions & { threads?: number } = {},
  context: RunContext = {},
): Promise<Report> {
  const report = await import("./report/report.js");
  return withThreads(options.threads, context, (threaded) => report.renderReport(store, results, threaded, options));
}

/** The charts of a result's report by name, each an SVG document. `prices` are those that it was made from. */
export async function drawCharts(
  prices: PriceTable,
  result: Result,
  options: { threads?: number } = {},
  context: RunContext = {},
): Promise<Record<string, string>> {
  const report = await import("./report/report.js");
  return withThreads(options.threads, context, (threaded) => report.drawCharts(prices, result, threaded));
}
