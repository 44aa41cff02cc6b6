// coplex/danfo: prices and results to and from danfojs-node DataFrames.
import { createRequire } from "node:module";
// biome-ignore lint/suspicious/noTsIgnore: it stays in the declarations, where the package may or may not be present.
/** @ts-ignore */
import type { DataFrame } from "danfojs-node";
import { messageOf } from "./core/errors.js";
import { type FrameColumns, pricesFromColumns } from "./danfo/prices.js";
import { guardReservedNames } from "./danfo/reserved-names.js";
import type { CorrelationMatrix } from "./market/correlations.js";
import type { AnyPortfolio } from "./portfolio/types.js";
import type { PriceTable } from "./prices/table.js";
import { type Table, tablesOf } from "./report/flat-tables.js";
import type { Backtest } from "./study/backtest/backtest.js";
import type { Sweep } from "./study/sweep/sweep.js";
import type { WalkForward } from "./study/walk-forward/walk-forward.js";

export type { FrameColumns };

const INSTALL = `Add this to your package.json, which spares a native download that it never uses:
  "overrides": { "@tensorflow/tfjs-node": "npm:@tensorflow/tfjs@3.21.0" }
Then run:
  npm install --save-exact danfojs-node@1.1.2 @tensorflow/tfjs@3.21.0`;

function loadDanfo(): { DataFrame: typeof DataFrame } {
  try {
    return createRequire(import.meta.url)("danfojs-node");
  } catch (error) {
    const [reason] = messageOf(error).split("\n");
    throw new Error(`coplex/danfo needs the optional package danfojs-node (${reason}).\n${INSTALL}`);
  }
}

const danfo = loadDanfo();
const guard = guardReservedNames(danfo.DataFrame);

/**
 * Prices from a wide frame (a column a ticker) or a long one (a row a date and ticker). The dates are a column or the
 * index. Columns are found by their usual names, unless `columns` names them.
 */
export function pricesFromFrame(
  frame: Pick<DataFrame, "columns" | "index" | "values">,
  columns: FrameColumns = {},
): PriceTable {
  return pricesFromColumns(
    { names: frame.columns.map(String), index: frame.index, rows: frame.values as unknown[][] },
    columns,
  );
}

/** Indexed by date, with a column for each ticker. NaN where there is no price. */
export function pricesFrame({ tickers, dates, prices }: PriceTable): DataFrame {
  return numberFrame(dates, tickers, (day, stock) => prices[stock * dates.length + day]);
}

/** Indexed by ticker, with a column for each ticker. */
export function correlationsFrame({ tickers, values }: CorrelationMatrix): DataFrame {
  return numberFrame(tickers, tickers, (row, column) => values[row * tickers.length + column]);
}

/** A row for each holding. */
export function holdingsFrame(portfolio: AnyPortfolio): DataFrame {
  return tableFrame(tablesOf(portfolio).holdings, ["ticker", "sector", "movesWith"]);
}

/** A row for each θ and k. */
export function cellsFrame(sweep: Sweep): DataFrame {
  return tableFrame(tablesOf(sweep).cells, ["tickers"]);
}

/** A row for each date: the study's own `value`, and a column for each run that it is compared with. */
export function equityFrame(study: Backtest | WalkForward): DataFrame {
  return tableFrame(tablesOf(study).equity, ["date"]);
}

/** A row for each run: the study's own, then those that it is compared with. */
export function metricsFrame(study: Backtest | WalkForward): DataFrame {
  return tableFrame(tablesOf(study).metrics, ["run"]);
}

// Types are always stated, or danfo would take a ticker such as 7203 for a number. Its "float32" rounds nothing.
function numberFrame(
  index: readonly string[],
  columns: readonly string[],
  value: (row: number, column: number) => number,
): DataFrame {
  const rows = index.map((_, row) => columns.map((_, column) => value(row, column)));
  guard(columns);
  return new danfo.DataFrame(rows, { index: [...index], columns: [...columns], dtypes: columns.map(() => "float32") });
}

function tableFrame(table: Table, texts: readonly string[]): DataFrame {
  const columns = [...new Set(table.flatMap(Object.keys))];
  const dtypes = columns.map((column) =>
    texts.includes(column) ? "string" : typeof table[0][column] === "boolean" ? "boolean" : "float32",
  );
  const rows = table.map((row) => columns.map((column) => row[column] ?? (texts.includes(column) ? null : Number.NaN)));
  guard(columns);
  return new danfo.DataFrame(rows, { columns, dtypes });
}
