import { sum } from "simple-statistics";
import { RECENT_DATES } from "../../prices/calendar.js";
import { type PriceTable, seriesOf } from "../../prices/table.js";

/** Weights to trade to at the close of a day. What they leave of 1 is held in cash. */
export interface Target {
  /** An index into the simulated days. */
  day: number;
  /** Rows of the price table. */
  stocks: readonly number[];
  weights: readonly number[];
  /** No weight passes this when that of a stopped stock is shared out. */
  maxWeight?: number;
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
  /** Stocks that were taken for stopped, with the day on which they came back. */
  returned: Map<number, number>;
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
  /** Its share of the portfolio when it was taken for stopped and turned into cash; else 0. */
  writtenOff: number;
}

/**
 * Holds `targets` over the table's dates `columns`, paying `rate` on all that is traded. Nothing on a day depends on
 * a later price, so a stock without a price is never known to have stopped for good. It keeps its last value, and
 * its order waits for its next price. Once it has been silent for five days, a rebalance turns it into cash.
 */
export function simulate(
  table: PriceTable,
  columns: readonly number[],
  targets: readonly Target[],
  rate: number,
): Simulation {
  const positions = new Map<number, Position>();
  const result: Simulation = {
    equity: [],
    costs: 0,
    traded: [],
    gains: new Map(),
    unpriced: new Map(),
    returned: new Map(),
  };
  let equity = 1;
  let open: Position[] = [];
  for (const [day, column] of columns.entries()) {
    const target = targets[result.traded.length]?.day === day ? targets[result.traded.length] : undefined;
    if (target) {
      for (const stock of target.stocks) {
        if (!positions.has(stock)) positions.set(stock, newPosition(table, stock, columns, day));
      }
      const wanted = new Set(target.stocks);
      open = [...positions.values()].filter((position) => isHeld(position) || wanted.has(position.stock));
      result.traded.push(0);
    }
    for (const position of open) if (position.writtenOff === 0) equity += revalue(position, column, day);
    for (const position of open) {
      if (position.writtenOff === 0 || !(position.series[column] > 0)) continue;
      equity = settleReturn(position, open, equity, column, day);
      result.returned.set(position.stock, day);
    }
    if (target) placeOrders(open, target, equity, rate);

    const traded = fillOrders(open, day);
    if (traded > 0) result.traded[result.traded.length - 1] += traded / equity;
    equity -= traded * rate;
    result.costs += traded * rate;
    result.equity.push(equity);
  }
  for (const { stock, gain } of positions.values()) result.gains.set(stock, gain);
  for (const position of open) {
    const { stock, pricedOn } = position;
    if (pricedOn < columns.length - 1 && (isHeld(position) || pricedOn < 0)) result.unpriced.set(stock, pricedOn);
  }
  return result;
}

/** The columns over which target `index` is held: from its day to the next target's, both included. */
export function heldColumns(columns: readonly number[], targets: readonly Target[], index: number): number[] {
  return columns.slice(targets[index].day, (targets[index + 1]?.day ?? columns.length) + 1);
}

function isHeld({ value, writtenOff }: Position): boolean {
  return value > 0 || writtenOff > 0;
}

function newPosition(table: PriceTable, stock: number, columns: readonly number[], day: number): Position {
  const series = seriesOf(table, stock);
  let pricedOn = day;
  while (pricedOn >= 0 && !(series[columns[pricedOn]] > 0)) pricedOn--;
  return { stock, series, value: 0, gain: 0, price: 1, pricedOn, order: undefined, writtenOff: 0 };
}

/** Moves a position to the day's price, if it has one, and returns its gain. */
function revalue(position: Position, column: number, day: number): number {
  const price = position.series[column];
  if (!(price > 0)) return 0;
  const gain = position.value * (price / position.price - 1);
  // A waiting order still sells the same part of the holding, or adds the same money.
  if (position.order)
    position.order += position.value > position.order ? (gain * position.order) / position.value : gain;
  position.gain += gain;
  position.value += gain;
  position.price = price;
  position.pricedOn = day;
  return gain;
}

/**
 * A stock that was only suspended must not escape its reopening price. The portfolio takes that move at the weight
 * that the stock had, on all its holdings alike, so that nothing is borrowed. Returns the new equity.
 */
function settleReturn(
  position: Position,
  open: readonly Position[],
  equity: number,
  column: number,
  day: number,
): number {
  const change = position.writtenOff * (position.series[column] / position.price - 1);
  for (const other of open) {
    other.value *= 1 + change;
    if (other.order !== undefined) other.order *= 1 + change;
  }
  position.gain += equity * change;
  position.writtenOff = 0;
  revalue(position, column, day);
  return equity * (1 + change);
}

/** Sets each position's order so that, once the costs are paid, the portfolio is at the target's weights. */
function placeOrders(
  open: readonly Position[],
  { day, stocks, weights, maxWeight = 1 }: Target,
  equity: number,
  rate: number,
): void {
  // A stock that has just been chosen was trading when it was chosen, however long ago it was last held.
  const stopped = (position: Position): boolean =>
    day - position.pricedOn >= RECENT_DATES && (isHeld(position) || position.order !== undefined);
  const trading = open.filter((position) => !stopped(position));
  for (const position of open.filter(stopped)) {
    Object.assign(position, { writtenOff: position.writtenOff + position.value / equity, value: 0, order: 0 });
  }
  const weightOf = new Map(stocks.map((stock, index) => [stock, weights[index]]));
  const given = trading.map(({ stock }) => weightOf.get(stock) ?? 0);
  const spread = sum(given) > 0 ? sum([...weights]) / sum(given) : 0;
  const shares = given.map((weight) => Math.min(weight * spread, maxWeight));

  const ordersFor = (worth: number): number[] => {
    // What cannot be sold today cannot be spent today, so the stocks that do trade make do with less.
    const unpriced = (index: number): boolean => trading[index].pricedOn < day;
    const reserved = sum(
      shares.map((share, index) => (unpriced(index) ? Math.max(share * worth, trading[index].value) : 0)),
    );
    const wanted = sum(shares.map((share, index) => (unpriced(index) ? 0 : share * worth)));
    const scale = wanted > 0 ? Math.max(0, Math.min(1, (worth - reserved) / wanted)) : 0;
    return shares.map((share, index) => share * worth * (unpriced(index) ? 1 : scale));
  };
  // The costs depend on the trades and the trades on the costs; each round shrinks the error by the cost rate.
  let worth = equity;
  for (let round = 0, before = Number.NaN; worth !== before && round < 60; round++) {
    before = worth;
    worth = equity - rate * sum(ordersFor(before).map((order, index) => Math.abs(order - trading[index].value)));
  }
  for (const [index, order] of ordersFor(worth).entries()) trading[index].order = order;
}

/** Fills the orders of the stocks that have a price today, and returns the value bought and sold. */
function fillOrders(open: readonly Position[], day: number): number {
  let traded = 0;
  for (const position of open) {
    if (position.order === undefined || position.pricedOn !== day) continue;
    traded += Math.abs(position.order - position.value);
    position.value = position.order;
    position.order = undefined;
  }
  return traded;
}
