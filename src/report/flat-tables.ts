import type { CsvValue } from "../core/csv.js";
import { only } from "../core/plain.js";
import type { AnyPortfolio, OwnHolding } from "../portfolio/types.js";
import { type ByKind, byKind } from "../store/kinds.js";
import type { Result } from "../store/types.js";
import type { Backtest } from "../study/backtest/backtest.js";
import { returnsBy } from "../study/backtest/calendar-returns.js";
import type { Difference } from "../study/differences/types.js";
import { curvesOf, titleOf } from "../study/equity-curves.js";
import type { Stability } from "../study/stability/stability.js";
import type { Sweep } from "../study/sweep/sweep.js";
import type { WalkForward } from "../study/walk-forward/walk-forward.js";
import { ruleOf } from "./cell-labels.js";
import { isRebalanced } from "./change-words.js";

export type Table = Record<string, CsvValue>[];

type Tables = Record<string, Table>;

const TABLES: ByKind<Tables> = {
  portfolio: portfolioTables,
  sweep: sweepTables,
  backtest: performanceTables,
  "walk-forward": walkForwardTables,
  stability: ({ frequency }: Stability): Tables => ({ frequency: frequency.map((each) => ({ ...each })) }),
};

/** A result as flat tables, by name. The first is the one that is usually wanted. */
export function tablesOf(result: Result): Tables {
  return byKind(TABLES, result);
}

function portfolioTables(result: AnyPortfolio): Tables {
  const holdings = result.holdings.map(
    ({ ticker, score, weight, totalReturn, volatility, sector, movesWith, shares, riskShare }: OwnHolding) => ({
      ...{ ticker, score, weight, totalReturn, volatility, sector },
      movesWith: movesWith.map((link) => link.ticker).join(" "),
      ...(shares !== undefined && { shares }),
      ...(riskShare !== undefined && { riskShare }),
    }),
  );
  const tables = { holdings, excluded: result.excluded.map((exclusion) => ({ ...exclusion })) };
  if (!isRebalanced(result)) return tables;
  const changes = (["sold", "bought", "kept"] as const).flatMap((change) =>
    result[change].map((each) => ({ change, ...each })),
  );
  return { ...tables, changes };
}

function sweepTables(result: Sweep): Tables {
  const cells = result.cells.map((cell, index) => ({
    ...only(cell, ["theta", "k", "objective", "size", "upperBound", "optimal", "density", "raisedTheta"]),
    ...only(cell, ["meanCorrelation", "maxCorrelation", "volatility", "overlap"]),
    ...Object.fromEntries(
      Object.entries(cell.outOfSample ?? {}).map(([key, value]) => [
        `outOfSample${key[0].toUpperCase()}${key.slice(1)}`,
        value,
      ]),
    ),
    tickers: cell.tickers.join(" "),
    ...only(cell, ["targetDensity"]),
    ...(cell.outOfSample && { outOfSampleRule: ruleOf(cell) }),
    recommended: index === result.recommendation?.cell,
  }));
  const holdings = result.cells.flatMap((cell) =>
    cell.tickers.map((ticker, index) => ({
      ...{ theta: cell.theta, k: cell.k, ticker, weight: cell.weights[index] },
      ...only(cell, ["targetDensity"]),
    })),
  );
  return { cells, holdings, frequency: result.frequency };
}

function performanceTables(result: Backtest | WalkForward): Tables {
  const [own, ...others] = curvesOf(result);
  const curves = others.map((run, index) => ({
    // Column names must differ, whatever the runs are called.
    column: ["date", "value", "inSample", ...others.slice(0, index).map(titleOf)].includes(titleOf(run))
      ? `${titleOf(run)} (${index + 2})`
      : titleOf(run),
    values: new Map(run.equity.map(({ date, value }) => [date, value])),
  }));
  return {
    equity: own.equity.map(({ date, value }) => ({
      ...{ date, value, ...(result.kind === "backtest" && { inSample: own.inSample }) },
      ...Object.fromEntries(curves.map(({ column, values }) => [column, values.get(date) ?? null])),
    })),
    metrics: [own, ...others].map(({ label, inSample, metrics }) => ({ run: label, inSample, ...metrics })),
    years: [own, ...others].flatMap(({ label, inSample, equity }) =>
      returnsBy("year", equity).map(({ period, ...year }) => ({ run: label, inSample, year: period, ...year })),
    ),
    trailing: [own, ...others].flatMap(({ label, trailingReturns }) =>
      trailingReturns.map((span) => ({ run: label, ...span })),
    ),
    drawdowns: [own, ...others].flatMap(({ label, drawdowns }) => drawdowns.map((fall) => ({ run: label, ...fall }))),
    contributions: result.contributions.map((contribution) => ({ ...contribution, inSample: own.inSample })),
  };
}

function walkForwardTables(result: WalkForward): Tables {
  const rebalances = result.rebalances.flatMap(({ date, tradeDate, theta, tickers, weights }) =>
    tickers.map((ticker, index) => ({ date, tradeDate, theta, ticker, weight: weights[index] })),
  );
  const differences = curvesOf(result).flatMap(({ label, differences }) =>
    Object.entries<Difference | null>({ ...differences }).flatMap(([figure, found]) =>
      found ? [{ against: label, figure, ...found }] : [],
    ),
  );
  return { ...performanceTables(result), rebalances, differences };
}
