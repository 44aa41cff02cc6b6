import { sum } from "simple-statistics";
import { RECENT_DATES } from "../prices/calendar.js";
import { type PriceTable, seriesOf } from "../prices/table.js";

/** Weights to trade to at the close of a day. What they leave of 1 is held in cash. */
export interface Target {
  /** An index into the simulated days. */
  day: number;
  /** Rows of the price table. */
  stocks: readonly number[];
  weights: readonly number[];
}

export interface Simulation {
  /** After each day's trades, from a starting capital of 1. */
  equity: number[];
  costs: number;
  /** For each target, the value bought and sold as a share of the portfolio. */
  traded: number[];
  /** What each stock gained, before costs, in units of the starting capital. */
  gains: Map<number, number>;
  /** Stocks that were held or ordered and had no price on the last day, with their last day: −1 if there was none. */
  unpriced: Map<number, number>;
}

interface Position {
  stock: number;
  series: Float64Array;
  value: number;
  gain: number;
  price: number;
  pricedOn: number;
  /** The value to trade to at its next price. */
  order: number | undefined;
}

/**
 * Holds `targets` over the table's dates `columns`, paying `rate` on all that is traded. Nothing on a day depends on
 * a later price. So a stock without a price is never known to have stopped for good: it keeps its last value, and
 * its order waits for its next price. Once it has been silent for five days, a rebalance treats that value as cash.
 */
export function simulate(
  table: PriceTable,
  columns: readonly number[],
  targets: readonly Target[],
  rate: number,
): Simulation {
  const positions = new Map<number, Position>();
  const result: Simulation = { equity: [], costs: 0, traded: [], gains: new Map(), unpriced: new Map() };
  let cash = 1;
  let open: Position[] = [];
  for (const [day, column] of columns.entries()) {
    const target = targets[result.traded.length]?.day === day ? targets[result.traded.length] : undefined;
    if (target) {
      for (const stock of target.stocks)
        if (!positions.has(stock)) positions.set(stock, newPosition(table, stock, columns, day));
      const wanted = new Set(target.stocks);
      open = [...positions.values()].filter(({ stock, value }) => value > 0 || wanted.has(stock));
      result.traded.push(0);
    }
    let equity = cash;
    for (const position of open) equity += revalue(position, column, day);
    if (target) placeOrders(open, target, equity, rate);

    let traded = 0;
    for (const position of open) {
      if (position.order === undefined || position.pricedOn !== day) continue;
      traded += Math.abs(position.order - position.value);
      cash -= position.order - position.value;
      position.value = position.order;
      position.order = undefined;
    }
    if (traded > 0) result.traded[result.traded.length - 1] += traded / equity;
    cash -= traded * rate;
    result.costs += traded * rate;
    result.equity.push(equity - traded * rate);
  }
  for (const { stock, gain } of positions.values()) result.gains.set(stock, gain);
  for (const { stock, pricedOn, value } of open) {
    if (pricedOn < columns.length - 1 && (value > 0 || pricedOn < 0)) result.unpriced.set(stock, pricedOn);
  }
  return result;
}

function newPosition(table: PriceTable, stock: number, columns: readonly number[], day: number): Position {
  const series = seriesOf(table, stock);
  let pricedOn = day;
  while (pricedOn >= 0 && !(series[columns[pricedOn]] > 0)) pricedOn--;
  return { stock, series, value: 0, gain: 0, price: 1, pricedOn, order: undefined };
}

function revalue(position: Position, column: number, day: number): number {
  const price = position.series[column];
  if (price > 0) {
    const value = position.value * (price / position.price);
    position.gain += value - position.value;
    position.value = value;
    position.price = price;
    position.pricedOn = day;
  }
  return position.value;
}

/** Sets each position's order so that, once the costs are paid, the portfolio is at the target's weights. */
function placeOrders(open: readonly Position[], target: Target, equity: number, rate: number): void {
  const weights = new Map(target.stocks.map((stock, index) => [stock, target.weights[index]]));
  // A stock that has just been chosen was trading when it was chosen, however long ago it was last held.
  const stopped = ({ pricedOn, value, order }: Position): boolean =>
    target.day - pricedOn >= RECENT_DATES && (value > 0 || order !== undefined);
  const trading = open.filter((position) => !stopped(position));
  const shares = trading.map(({ stock }) => weights.get(stock) ?? 0);
  const spread = sum(shares) > 0 ? sum([...target.weights]) / sum(shares) : 0;
  // The costs depend on the trades and the trades on the costs; each round shrinks the error by the cost rate.
  let worth = equity;
  for (let round = 0, before = Number.NaN; worth !== before && round < 100; round++) {
    before = worth;
    worth = equity - rate * sum(trading.map(({ value }, index) => Math.abs(shares[index] * spread * before - value)));
  }
  for (const position of open) position.order = 0;
  for (const [index, position] of trading.entries()) position.order = shares[index] * spread * Math.max(worth, 0);
}
