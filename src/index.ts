// The public library.
export type { IsoDate } from "./core/dates.js";
export { type ErrorCode, type Fault, InputError } from "./core/errors.js";
export type { Notice } from "./core/notices.js";
export { type Naming, nameOptions } from "./core/option-names.js";
export type { Executor, Progress, RunContext } from "./core/tasks.js";
export { VERSION } from "./core/version.js";
export { addEdge, complement, createGraph, type Graph, hasEdge } from "./graph/graph.js";
export { readDimacs } from "./graph/read.js";
export { writeGraph } from "./graph/write.js";
export * from "./library.js";
export type { CorrelationMatrix } from "./market/correlations.js";
export type { Exclusion } from "./market/exclusions.js";
export type { MarketGraph } from "./market/graph.js";
export type { Members } from "./market/members.js";
export type { MarketOptions, UniverseOptions, WindowOptions } from "./market/options.js";
export type { OwnScores } from "./market/own-scores.js";
export { SAMPLE } from "./market/sample.js";
export { type GraphStatistics, graphStatistics } from "./market/statistics.js";
export type { Window } from "./market/window.js";
export { type AddOptions, addHoldings } from "./operations/add.js";
export { type RunBacktestOptions, runBacktest } from "./operations/backtest.js";
export { type Checked, type CheckOptions, checkPrices } from "./operations/check.js";
export { type CompareOptions, compareStored } from "./operations/compare.js";
export { type DeleteOptions, deleteStored } from "./operations/delete.js";
export { type DemoOptions, runDemo, type Tour } from "./operations/demo.js";
export { explainPick } from "./operations/explain.js";
export { type ExportOptions, exportStored } from "./operations/export.js";
export { describeGraph, type GraphOptions } from "./operations/graph.js";
export { type Imported, type ImportOptions, importFiles } from "./operations/import.js";
export { type ListOptions, listStored } from "./operations/list.js";
export { type ListedOrders, type ListOrdersOptions, listOrders } from "./operations/orders.js";
export { type RunPickOptions, runPick } from "./operations/pick.js";
export { listPrices, type PriceList, type PricesOptions } from "./operations/prices.js";
export { type RunRebalanceOptions, runRebalance } from "./operations/rebalance.js";
export { type ReportOptions, type WrittenReport, writeReport } from "./operations/report.js";
export { showStored } from "./operations/show.js";
export { type Solved, type SolveFileOptions, solveFile } from "./operations/solve.js";
export {
  type RunStabilityOptions,
  type RunSweepOptions,
  type RunWalkForwardOptions,
  runStability,
  runSweep,
  runWalkForward,
} from "./operations/study.js";
export { type SuggestChangesOptions, suggestChanges } from "./operations/suggest.js";
export type { OperationContext } from "./operations/support/context.js";
export type { Written } from "./operations/support/output.js";
export type { StoredStudy, StudyRequest } from "./operations/support/stored-study.js";
export { type UndoOptions, undoImport } from "./operations/undo.js";
export { type RunWorkerOptions, runWorker } from "./operations/worker.js";
export { type Explanation, explainStock } from "./portfolio/explain.js";
export type { PickOptions } from "./portfolio/options.js";
export type { Order, OrderOptions, OrderPlan } from "./portfolio/orders.js";
export type { AuditOptions } from "./portfolio/own.js";
export type { RebalanceOptions } from "./portfolio/rebalance/options.js";
export type { Suggestion, Suggestions, SuggestOptions } from "./portfolio/rebalance/suggest.js";
export type { HeldPositions } from "./portfolio/trading/held.js";
export type {
  AnyPortfolio,
  Decision,
  Holding,
  OwnPortfolio,
  Portfolio,
  Rebalanced,
  Transition,
} from "./portfolio/types.js";
export { readSectors } from "./prices/lists/lists.js";
export { readMembers } from "./prices/lists/members.js";
export type { PositionOptions } from "./prices/lists/positions/options.js";
export { type Positions, readHoldings, readPositions } from "./prices/lists/positions/positions.js";
export { readScores } from "./prices/lists/scores.js";
export { readTickers } from "./prices/lists/tickers.js";
export type { ListedHolding, OwnScore, Spell } from "./prices/lists/types.js";
export { type MergeResult, mergePrices } from "./prices/merge.js";
export { type Finding, findProblems } from "./prices/quality/findings.js";
export type { FileReport, ReadOptions, ReadResult, SkippedFile } from "./prices/read/types.js";
export { type PriceRow, priceTableFrom } from "./prices/rows.js";
export { type PriceTable, seriesOf } from "./prices/table.js";
export { ordersCsv } from "./report/orders-csv.js";
export type { Report } from "./report/report.js";
export type { QueueExecutor, QueueOptions } from "./runner/queue/coordinator.js";
export type { SearchOptions, Solution, SolveOptions } from "./solver/types.js";
export { openStore, type Store } from "./store/store.js";
export type {
  Changes,
  Dataset,
  DatasetSummary,
  ImportPlan,
  Listing,
  Reference,
  Result,
  Stored,
  Undone,
  Unfinished,
} from "./store/types.js";
export type { Backtest, BacktestOptions } from "./study/backtest/backtest.js";
export type { Drawdown } from "./study/backtest/drawdowns.js";
export type { EquityPoint, Metrics } from "./study/backtest/metrics.js";
export { type RollingPoint, rollingBeta, rollingSharpe } from "./study/backtest/rolling.js";
export type { Comparison } from "./study/compare/compare.js";
export { judgeDifferences, type Track } from "./study/differences/differences.js";
export type { Difference, Differences } from "./study/differences/types.js";
export type { Stability, StabilityOptions } from "./study/stability/stability.js";
export type { StudyContext } from "./study/steps.js";
export { portfolioFromCell } from "./study/sweep/from-cell.js";
export { assessOverfitting, type Overfitting } from "./study/sweep/overfitting.js";
export type { Recommendation } from "./study/sweep/recommend.js";
export type { Cell, Sweep, SweepOptions } from "./study/sweep/sweep.js";
export type { WalkForwardOptions } from "./study/walk-forward/options.js";
export type { WalkForward } from "./study/walk-forward/walk-forward.js";
