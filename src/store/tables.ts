import type { AnyPortfolio } from "../portfolio/types.js";
import type { Backtest } from "../study/backtest/backtest.js";
import { curvesOf, type EquityCurve } from "../study/equity-curves.js";
import type { Sweep } from "../study/sweep/sweep.js";
import type { WalkForward } from "../study/walk-forward/walk-forward.js";
import { type Database, insertRows, type Row } from "./connection.js";
import { type ByKind, byKind } from "./kinds.js";
import type { Result } from "./types.js";

type Tables = Record<string, Row[]>;

const ROWS: ByKind<Tables, Result, [id: number]> = {
  portfolio: portfolioRows,
  sweep: sweepRows,
  backtest: backtestRows,
  "walk-forward": walkForwardRows,
  // Its shares are in the result's `document`.
  stability: (): Tables => ({}),
};

/** Writes a result out as plain rows, for analysts to query. */
export function writePlainTables(database: Database, id: number, result: Result): void {
  const tables = byKind(ROWS, result, id);
  // A portfolio may have been deleted, or have come from another database.
  const isPortfolio = database.prepare("SELECT 1 FROM portfolios WHERE id = ?");
  for (const run of tables.runs ?? []) if (!isPortfolio.get(run.portfolio_id)) run.portfolio_id = null;
  for (const [table, rows] of Object.entries(tables)) insertRows(database, table, rows);
}

function portfolioRows(portfolio: AnyPortfolio, id: number): Tables {
  const picked = portfolio.source === "pick" ? portfolio : undefined;
  return {
    portfolios: [
      {
        id,
        source: portfolio.source,
        as_of: portfolio.asOf,
        theta: portfolio.theta,
        k: portfolio.k,
        objective: portfolio.objective,
        upper_bound: picked?.upperBound,
        optimal: picked?.optimal,
        interrupted: picked?.interrupted ?? false,
        mean_correlation: portfolio.meanCorrelation,
        max_correlation: portfolio.maxCorrelation,
        volatility: portfolio.volatility,
      },
    ],
    holdings: portfolio.holdings.map(({ ticker, score, weight, totalReturn, volatility, sector }) => ({
      ...{ portfolio_id: id, ticker, score, weight },
      ...{ total_return: totalReturn, volatility, sector },
    })),
  };
}

function sweepRows({ cells }: Sweep, id: number): Tables {
  const tested = cells.flatMap(({ theta, k, targetDensity, outOfSample: metrics }) => {
    const label = `${targetDensity === undefined ? `theta ${theta}` : `density ${targetDensity}`}, k ${k}`;
    return metrics ? [{ label, portfolioId: null, inSample: false, metrics, equity: [] }] : [];
  });
  return {
    cells: cells.map((cell, index) => ({
      study_id: id,
      cell: index,
      theta: cell.theta,
      k: cell.k,
      density: cell.density,
      objective: cell.objective,
      upper_bound: cell.upperBound,
      size: cell.size,
      mean_correlation: cell.meanCorrelation,
      max_correlation: cell.maxCorrelation,
      volatility: cell.volatility,
      overlap: cell.overlap,
    })),
    cell_holdings: cells.flatMap(({ tickers, weights }, cell) =>
      tickers.map((ticker, index) => ({ study_id: id, cell, ticker, weight: weights[index] })),
    ),
    ...runRows(id, tested),
  };
}

function backtestRows(backtest: Backtest, id: number): Tables {
  return runRows(id, curvesOf(backtest));
}

function walkForwardRows(study: WalkForward, id: number): Tables {
  return {
    ...runRows(id, curvesOf(study)),
    rebalances: study.rebalances.flatMap(({ date, theta, tickers, weights }) =>
      tickers.map((ticker, index) => ({ study_id: id, date, theta, ticker, weight: weights[index] })),
    ),
  };
}

/** The other metrics are in the result's `document`. */
const METRIC_COLUMNS: Record<string, keyof EquityCurve["metrics"]> = {
  ...{ total_return: "totalReturn", cagr: "cagr", volatility: "volatility", sharpe: "sharpe", sortino: "sortino" },
  ...{ max_drawdown: "maxDrawdown", calmar: "calmar", var95: "var95", cvar95: "cvar95", alpha: "alpha", beta: "beta" },
  ...{ turnover: "turnover", mean_correlation: "meanCorrelation" },
};

type Run = Pick<EquityCurve, "label" | "portfolioId" | "inSample" | "metrics" | "equity">;

function runRows(id: number, runs: readonly Run[]): Tables {
  return {
    runs: runs.map(({ label, portfolioId, inSample, metrics }, run) => ({
      ...{ study_id: id, run, label, portfolio_id: portfolioId, in_sample: inSample },
      ...Object.fromEntries(Object.entries(METRIC_COLUMNS).map(([column, key]) => [column, metrics[key]])),
    })),
    equity: runs.flatMap(({ equity }, run) => equity.map(({ date, value }) => ({ study_id: id, run, date, value }))),
  };
}
