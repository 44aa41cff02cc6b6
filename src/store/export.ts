import type { CsvValue } from "../core/csv.js";
import { only } from "../core/plain.js";
import { runsOf, titleOf } from "../study/equity-curves.js";
import type { Result } from "./types.js";

export type Table = Record<string, CsvValue>[];

/** A result as flat tables, by name. The first is the one that is usually wanted. */
export function tablesOf(result: Result): Record<string, Table> {
  if (result.kind === "portfolio") {
    const holdings = result.holdings.map(({ ticker, score, weight, totalReturn, volatility, sector, movesWith }) => ({
      ...{ ticker, score, weight, totalReturn, volatility, sector },
      movesWith: movesWith.map((link) => link.ticker).join(" "),
    }));
    return { holdings, excluded: result.excluded.map((exclusion) => ({ ...exclusion })) };
  }
  if (result.kind === "sweep") {
    const cells = result.cells.map((cell) => ({
      ...only(cell, ["theta", "k", "objective", "size", "upperBound", "optimal", "density"]),
      ...only(cell, ["meanCorrelation", "maxCorrelation", "volatility", "overlap"]),
      ...Object.fromEntries(
        Object.entries(cell.outOfSample ?? {}).map(([key, value]) => [
          `outOfSample${key[0].toUpperCase()}${key.slice(1)}`,
          value,
        ]),
      ),
      tickers: cell.tickers.join(" "),
    }));
    const holdings = result.cells.flatMap(({ theta, k, tickers, weights }) =>
      tickers.map((ticker, index) => ({ theta, k, ticker, weight: weights[index] })),
    );
    return { cells, holdings, frequency: result.frequency };
  }

  const [own, ...others] = runsOf(result);
  const curves = others.map((run, index) => ({
    // Column names must differ, whatever the runs are called.
    column: ["date", "value", "inSample", ...others.slice(0, index).map(titleOf)].includes(titleOf(run))
      ? `${titleOf(run)} (${index + 2})`
      : titleOf(run),
    values: new Map(run.equity.map(({ date, value }) => [date, value])),
  }));
  const tables: Record<string, Table> = {
    equity: own.equity.map(({ date, value }) => ({
      ...{ date, value, ...(result.kind === "backtest" && { inSample: own.inSample }) },
      ...Object.fromEntries(curves.map(({ column, values }) => [column, values.get(date) ?? null])),
    })),
    metrics: [own, ...others].map(({ label, inSample, metrics }) => ({ run: label, inSample, ...metrics })),
    years: [own, ...others].flatMap(({ label, inSample, returnsByYear }) =>
      returnsByYear.map((year) => ({ run: label, inSample, year: year.period, return: year.return })),
    ),
    contributions: result.contributions.map((contribution) => ({ ...contribution, inSample: own.inSample })),
  };
  if (result.kind === "walk-forward") {
    tables.rebalances = result.rebalances.flatMap(({ date, tradeDate, theta, tickers, weights }) =>
      tickers.map((ticker, index) => ({ date, tradeDate, theta, ticker, weight: weights[index] })),
    );
  }
  return tables;
}
