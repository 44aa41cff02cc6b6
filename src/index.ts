// The public library. Functions that can use several cores are wrapped here, so that they start their own threads.
import type { RunContext } from "./core/tasks.js";
import type { Graph } from "./graph/graph.js";
import { type CorrelationMatrix, correlationsAmong } from "./market/correlations.js";
import { buildMarketGraph, type MarketGraph } from "./market/graph.js";
import type { MarketOptions, UniverseOptions } from "./market/options.js";
import { requireEligibleStocks, selectUniverse, type Universe } from "./market/universe.js";
import type { PickOptions } from "./portfolio/options.js";
import * as own from "./portfolio/own.js";
import * as pick from "./portfolio/pick.js";
import type { OwnPortfolio, Portfolio } from "./portfolio/types.js";
import type { ListedHolding } from "./prices/lists/lists.js";
import * as read from "./prices/read/read.js";
import type { ReadOptions, ReadResult } from "./prices/read/types.js";
import type { PriceTable } from "./prices/table.js";
import type { Report } from "./report/report.js";
import type { QueueExecutor, QueueOptions } from "./runner/queue/coordinator.js";
import { withThreads } from "./runner/threads.js";
import * as solver from "./solver/solve.js";
import type { Solution, SolveOptions } from "./solver/types.js";
import type { Store } from "./store/store.js";
import * as studies from "./store/studies.js";
import type { Reference, Result } from "./store/types.js";
import type { StudyContext } from "./study/steps.js";
import * as sweep from "./study/sweep/sweep.js";
import * as walk from "./study/walk-forward/walk-forward.js";

export type { IsoDate } from "./core/dates.js";
export { InputError } from "./core/errors.js";
export type { Executor, Progress, RunContext } from "./core/tasks.js";
export { VERSION } from "./core/version.js";
export { addEdge, complement, createGraph, type Graph, hasEdge } from "./graph/graph.js";
export { readDimacs } from "./graph/read.js";
export { writeGraph } from "./graph/write.js";
export type { CorrelationMatrix } from "./market/correlations.js";
export type { MarketGraph } from "./market/graph.js";
export type { MarketOptions, UniverseOptions, WindowOptions } from "./market/options.js";
export { SAMPLE } from "./market/sample.js";
export type { Exclusion } from "./market/screens.js";
export { type GraphStatistics, graphStatistics } from "./market/statistics.js";
export type { Window } from "./market/window.js";
export { type Explanation, explainStock } from "./portfolio/explain.js";
export type { PickOptions } from "./portfolio/options.js";
export { type Order, type OrderOptions, type OrderPlan, planOrders } from "./portfolio/orders.js";
export type { AuditOptions } from "./portfolio/own.js";
export type { AnyPortfolio, Holding, OwnPortfolio, Portfolio } from "./portfolio/types.js";
export { type ListedHolding, readHoldings, readSectors } from "./prices/lists/lists.js";
export { type MergeResult, mergePrices } from "./prices/merge.js";
export { type Finding, findProblems } from "./prices/quality/findings.js";
export type { FileReport, ReadOptions, ReadResult, SkippedFile } from "./prices/read/types.js";
export { type PriceRow, priceTableFrom } from "./prices/rows.js";
export { type PriceTable, seriesOf } from "./prices/table.js";
export type { Report } from "./report/report.js";
export type { QueueExecutor, QueueOptions } from "./runner/queue/coordinator.js";
export type { SearchOptions, Solution, SolveOptions } from "./solver/types.js";
export { openStore, type Store } from "./store/store.js";
export type { StoredStudy, StudyRequest } from "./store/studies.js";
export type { Dataset, DatasetSummary, Listing, Reference, Result, Stored, Unfinished } from "./store/types.js";
export { type Backtest, type BacktestOptions, backtestPortfolio } from "./study/backtest/backtest.js";
export type { EquityPoint, Metrics } from "./study/backtest/metrics.js";
export type { StudyContext } from "./study/steps.js";
export { portfolioFromCell } from "./study/sweep/from-cell.js";
export { assessOverfitting, type Overfitting } from "./study/sweep/overfitting.js";
export type { Cell, Sweep, SweepOptions } from "./study/sweep/sweep.js";
export type { WalkForward, WalkForwardOptions } from "./study/walk-forward/walk-forward.js";

/** `threads` defaults to one a core, and never changes a result. */
export type Threaded<Options> = Options & { threads?: number };

/** Reads price files and folders into one table, and says what it understood of each. */
export function readPrices(
  paths: string | readonly string[],
  options: Threaded<ReadOptions> = {},
  context: RunContext = {},
): Promise<ReadResult> {
  return withThreads(options.threads, context, (threaded) => read.readPrices(paths, options, threaded));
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
  return withThreads(options.threads, context, (threaded) =>
    correlationsAmong(eligible(prices, options), undefined, threaded),
  );
}

/** The eligible stocks, joined where they correlate above θ. */
export function marketGraph(
  prices: PriceTable,
  options: Threaded<MarketOptions> = {},
  context: RunContext = {},
): Promise<MarketGraph> {
  return withThreads(options.threads, context, (threaded) =>
    buildMarketGraph(eligible(prices, options), options, threaded),
  );
}

/** The heaviest set of vertices found in which none has more than k − 1 neighbours, with a bound on the optimum. */
export function findCoKPlex(
  graph: Graph,
  options: Threaded<SolveOptions> = {},
  context: RunContext = {},
): Promise<Solution> {
  return withThreads(options.threads, context, (threaded) => solver.findCoKPlex(graph, options, threaded));
}

/** The best-performing stocks among which none moves with more than k − 1 others. */
export function pickPortfolio(
  prices: PriceTable,
  options: Threaded<PickOptions> = {},
  context: RunContext = {},
): Promise<Portfolio> {
  return withThreads(options.threads, context, (threaded) => pick.pickPortfolio(prices, options, threaded));
}

/** An analyst's own holdings as a portfolio, with their correlations judged as a pick's would be. */
export function auditHoldings(
  prices: PriceTable,
  holdings: readonly ListedHolding[],
  options: Threaded<own.AuditOptions>,
  context: RunContext = {},
): Promise<OwnPortfolio> {
  return withThreads(options.threads, context, (threaded) => own.auditHoldings(prices, holdings, options, threaded));
}

/** A portfolio for every θ and k of a grid. */
export function sweepParameters(
  prices: PriceTable,
  options: Threaded<sweep.SweepOptions> = {},
  context: StudyContext = {},
): Promise<sweep.Sweep> {
  return withThreads(options.threads, context, (threaded) => sweep.sweepParameters(prices, options, threaded));
}

/** Picks again at each date from what was known then, beside three baselines under the same rules. */
export function walkForward(
  prices: PriceTable,
  options: Threaded<walk.WalkForwardOptions> = {},
  context: StudyContext = {},
): Promise<walk.WalkForward> {
  return withThreads(options.threads, context, (threaded) => walk.walkForward(prices, options, threaded));
}

/** Runs a sweep or walk-forward on a stored dataset, storing each step as it finishes. */
export function runStudy<Request extends studies.StudyRequest>(
  store: Store,
  request: Threaded<Request>,
  context: StudyContext = {},
): Promise<studies.StoredStudy<Request["kind"]>> {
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
  options: { threads?: number } = {},
  context: RunContext = {},
): Promise<Report> {
  const report = await import("./report/report.js");
  return withThreads(options.threads, context, (threaded) => report.renderReport(store, results, threaded));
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
