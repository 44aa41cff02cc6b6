import { addMonths, countUpTo } from "../../core/dates.js";
import type { Random } from "../../core/random.js";
import { CORRELATIONS, mapReturns } from "../../market/comovement.js";
import type { UniverseSettings } from "../../market/options.js";
import { returnsOf } from "../../market/returns.js";
import { SCORES } from "../../market/scores.js";
import type { Universe } from "../../market/universe.js";
import { resolveWindow, usablePrices } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import { blockLength, drawBlocks } from "../differences/bootstrap.js";

/** A block resample of the days `from` up to `to`. */
function drawDays(from: number, to: number, random: Random): number[] {
  const length = to - from;
  return drawBlocks(length, blockLength(length), random).flatMap(([start, end]) =>
    Array.from({ length: end - start }, (_, step) => from + ((start + step) % length)),
  );
}

/** Entry t is how much more `drawn` has gained than `real` after t returns, in logs. */
function gainedOver(real: Float64Array, drawn: Float64Array): Float64Array {
  const gained = new Float64Array(real.length + 1);
  for (let t = 0; t < real.length; t++) gained[t + 1] = gained[t] + (drawn[t] || 0) - (real[t] || 0);
  return gained;
}

/**
 * The same stocks in another history: blocks of the window's returns, drawn with replacement, the same days for all.
 * Correlations and scores are worked out anew. Who is eligible is not, since the screens and lists judge real dates,
 * and a resample has none: a stock is not pinned because a quiet month happens to be drawn last.
 */
export function resampleUniverse(
  prices: PriceTable,
  universe: Universe,
  settings: UniverseSettings,
  random: Random,
): Universe {
  const { columns } = resolveWindow(prices, settings);
  const dates = columns.map((column) => prices.dates[column]);
  const { days } = universe.returns;
  /** How many returns lie before a date. At a weekly interval there are fewer of them than dates. */
  const returnsUpTo = (index: number): number => Math.round((index * days) / (dates.length - 1));
  // Momentum leaves out the last month, so that month must stay the last.
  const monthStart = countUpTo(dates, addMonths(universe.window.to, -1)) - 1;
  const split = settings.score === "momentum" ? returnsUpTo(monthStart) : days;
  const drawn = [...drawDays(0, split, random), ...drawDays(split, days, random)];

  const returns = mapReturns(universe.returns, (series) => series.map((_, t) => series[drawn[t]]));
  // Prices are moved from their real path, so that a move across a gap, which no return holds, still counts.
  const gained = (stock: number): Float64Array =>
    gainedOver(returnsOf(universe.returns, stock), returnsOf(returns, stock));
  const measured = {
    returns,
    comovement: CORRELATIONS[settings.correlation].series(returns),
    growth: universe.growth.map((ratio, stock) => ratio * Math.exp(gained(stock)[days])),
  };
  const rowOf = new Map(prices.tickers.map((ticker, row) => [ticker, row]));
  const scores = SCORES[settings.score].of({
    ...{ ...measured, dates, periodsPerYear: universe.periodsPerYear },
    pricesOf(stock: number): Float64Array {
      const shift = gained(stock);
      const real = usablePrices(prices, rowOf.get(universe.tickers[stock]) as number, columns);
      return real.map((price, index) => price * Math.exp(shift[returnsUpTo(index)]));
    },
    ownScoreOf: (stock: number): number => universe.scores[stock],
  });
  return { ...universe, ...measured, scores };
}
