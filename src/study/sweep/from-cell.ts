import { InputError } from "../../core/errors.js";
import { checkOptions } from "../../core/options.js";
import type { RunContext } from "../../core/tasks.js";
import { listed } from "../../core/text.js";
import { pricesChanged } from "../../market/fingerprint.js";
import { buildMarketGraph } from "../../market/graph.js";
import { THRESHOLD_OPTIONS, type Threshold } from "../../market/options.js";
import { pickSettings } from "../../portfolio/options.js";
import { describePortfolio, pickableUniverse } from "../../portfolio/pick.js";
import type { Portfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { type Cell, cellOptions, type Sweep } from "./sweep.js";

export interface CellChoice extends Threshold {
  k?: number;
}

/** A θ found from a density has many digits, and may be given by the first three. */
function findCell({ cells }: Sweep, choice: CellChoice): Cell {
  checkOptions(THRESHOLD_OPTIONS, choice);
  const { theta, density, k } = choice;
  const column = cells.filter(
    (cell) => (k ?? cell.k) === cell.k && (density ?? cell.targetDensity) === cell.targetDensity,
  );
  const within = (distance: number): Cell[] =>
    column.filter((cell) => Math.abs(cell.theta - (theta ?? cell.theta)) <= distance);
  const matches = within(1e-9).length === 0 && cells[0].targetDensity !== undefined ? within(5e-4) : within(1e-9);
  if (matches.length === 1) return matches[0];
  const values = (read: (cell: Cell) => number | undefined): string =>
    listed([...new Set(cells.map(read))].map(String), 20);
  const densities =
    cells[0].targetDensity === undefined ? "" : ` (or [[density]] from ${values((cell) => cell.targetDensity)})`;
  throw new InputError(
    `${matches.length === 0 ? "No cell" : "More than one cell"} of the sweep fits that θ and k.`,
    `Give [[theta]] from ${values((cell) => cell.theta)}${densities}, and [[k]] from ${values((cell) => cell.k)}.`,
    "not-found",
  );
}

/** One cell of a sweep as a portfolio, with the very holdings that the sweep found. */
export async function portfolioFromCell(
  prices: PriceTable,
  sweep: Sweep & { id?: number },
  choice: CellChoice,
  context: RunContext = {},
): Promise<Portfolio> {
  const cell = findCell(sweep, choice);
  if (pricesChanged(prices, sweep)) {
    throw new InputError(
      "The prices have changed since the sweep, so its cells may no longer hold.",
      "Run the sweep again.",
      "prices-changed",
    );
  }
  const settings = pickSettings({
    ...cellOptions(sweep.options),
    lookback: undefined,
    ...sweep.window,
    theta: cell.raisedTheta ?? cell.theta,
    k: cell.k,
    ...(sweep.options.holdings !== undefined && { holdings: cell.size }),
  });
  const universe = pickableUniverse(prices, settings);
  const market = await buildMarketGraph(universe, settings, context);
  const stocks = cell.tickers.map((ticker) => universe.tickers.indexOf(ticker)).sort((a, b) => a - b);
  const portfolio = await describePortfolio(prices, market, stocks, { ...cell, interrupted: false }, settings);
  return { ...portfolio, ...(sweep.id !== undefined && { fromStudy: sweep.id }) };
}
