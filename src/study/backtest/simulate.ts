import { RECENT_DATES } from "../../prices/calendar.js";
import { type PriceTable, seriesOf } from "../../prices/table.js";
import { rebalance, type Stake } from "./rebalance.js";

/** Weights to trade to at the close of a day. What they leave of 1 is held in cash. */
export interface Target {
  /** An index into the simulated days. */
  day: number;
  /** Rows of the price table. */
  stocks: readonly number[];
  weights: readonly number[];
  /** No weight passes this when that of a stopped stock is handed on. */
  maxWeight?: number;
}

/** A row of the price table, and an index into the simulated days. */
export interface StockDay {
  stock: number;
  day: number;
}

export interface Simulation {
  /** After each day's trades, from a starting capital of 1. */
  equity: number[];
  costs: number;
  /** For each target, the value bought and sold as a share of the portfolio. */
  traded: number[];
  /** What each stock gained, before costs, in units of the starting capital. */
  gains: Map<number, number>;
  /** What was held after the trades of each day that was asked for. */
  snapshots: Pick<Target, "day" | "stocks" | "weights">[];
  /** Holdings whose prices stop before the last day, with the day of their last price. */
  unpriced: StockDay[];
  /** Holdings that were suspended, with the day on which they traded again. */
  reopened: StockDay[];
  /** Stocks that got no price at which to buy them, with the day of the order. */
  unbought: StockDay[];
}

interface Position {
  stock: number;
  series: Float64Array;
  shares: number;
  /** Its weight in the latest target. */
  weight: number;
  /** Its last price, and the day of it: −1 if there has been none. */
  price: number;
  pricedOn: number;
  gain: number;
  /** Its order, which is filled at its next price: shares to sell, or money that is set aside to buy more. */
  toSell: number;
  toSpend: number;
  /** It ended while it was held, and became cash. */
  paidOut: boolean;
}

/**
 * Holds `targets` over the table's dates `columns`, paying `rate` on all that is traded. Shares change hands only at a
 * price of that day, so a stock without one keeps its last value and its order waits. After five such dates it has
 * stopped. If the table has no later price it has ended, and becomes cash; otherwise its shares stay frozen.
 */
export function simulate(
  table: PriceTable,
  columns: readonly number[],
  targets: readonly Target[],
  rate: number,
  snapshotDays: readonly number[] = [],
): Simulation {
  const account = new Account(table, columns, rate);
  const targetOn = new Map(targets.map((target) => [target.day, target]));
  for (const day of columns.keys()) {
    const target = targetOn.get(day);
    account.revalue(day);
    if (target) account.placeOrders(target);
    account.fillOrders(day);
    if (snapshotDays.includes(day)) account.takeSnapshot(day);
  }
  return account.close();
}

/** The columns over which target `index` is held: from its day to the next target's, both included. */
export function heldColumns(columns: readonly number[], targets: readonly Target[], index: number): number[] {
  return columns.slice(targets[index].day, (targets[index + 1]?.day ?? columns.length) + 1);
}

/** Shares, and cash: the part of the equity that is not in shares. Only price moves and costs change the equity. */
class Account {
  private equity = 1;
  private readonly positions = new Map<number, Position>();
  /** The positions that are held, or that the latest target names. */
  private open: Position[] = [];
  /** Those of them with an order to fill, and the day on which it was placed. */
  private ordered: Position[] = [];
  private orderedOn = 0;
  private readonly record: Omit<Simulation, "gains" | "unpriced"> = {
    equity: [],
    costs: 0,
    traded: [],
    snapshots: [],
    reopened: [],
    unbought: [],
  };

  constructor(
    private readonly table: PriceTable,
    private readonly columns: readonly number[],
    private readonly rate: number,
  ) {}

  revalue(day: number): void {
    const column = this.columns[day];
    let gains = 0;
    for (const position of this.open) {
      const { stock, series, shares } = position;
      const price = series[column];
      const sincePriced = day - position.pricedOn;
      if (price > 0) {
        if (sincePriced > RECENT_DATES && shares > 0) this.record.reopened.push({ stock, day });
        const gain = shares * (price - position.price);
        gains += gain;
        position.gain += gain;
        position.price = price;
        position.pricedOn = day;
      } else if (sincePriced === RECENT_DATES && shares > 0 && !tradesAfter(series, column)) {
        Object.assign(position, { shares: 0, paidOut: true });
      }
    }
    this.equity += gains;
  }

  /** Replaces any orders that still wait. */
  placeOrders({ day, stocks, weights, maxWeight = 1 }: Target): void {
    this.cancelOrders();
    // A stock that has only just been chosen was trading when it was chosen, so it does not count as stopped.
    const stopped = new Set(
      this.open.filter(({ shares, weight, pricedOn }) => (shares > 0 || weight > 0) && day - pricedOn >= RECENT_DATES),
    );
    for (const position of this.open) position.weight = 0;
    for (const [index, stock] of stocks.entries()) this.positionIn(stock, day).weight += weights[index];
    this.open = [...this.positions.values()].filter(({ shares, weight }) => shares > 0 || weight > 0);
    const stakes = this.open.map(
      (position): Stake => ({
        value: position.shares * position.price,
        weight: position.weight,
        status: position.pricedOn === day ? "trading" : stopped.has(position) ? "stopped" : "gap",
      }),
    );
    const goals = rebalance(stakes, this.equity, this.rate, maxWeight);
    for (const [index, position] of this.open.entries()) {
      const [goal, { value }] = [goals[index], stakes[index]];
      position.toSell = goal < value ? position.shares * (1 - goal / value) : 0;
      position.toSpend = Math.max(goal - value, 0);
    }
    this.ordered = this.open;
    this.orderedOn = day;
    this.record.traded.push(0);
  }

  /** Fills the orders of the stocks that have a price today, which ends the day. */
  fillOrders(day: number): void {
    let traded = 0;
    for (const position of this.ordered) {
      if (position.pricedOn < day) continue;
      traded += position.toSpend + position.toSell * position.price;
      position.shares += position.toSpend / position.price - position.toSell;
    }
    this.ordered = this.ordered.filter(({ pricedOn }) => pricedOn < day);
    const { record } = this;
    if (traded > 0) record.traded[record.traded.length - 1] += traded / this.equity;
    record.costs += traded * this.rate;
    this.equity -= traded * this.rate;
    record.equity.push(this.equity);
  }

  takeSnapshot(day: number): void {
    const held = this.open.filter(({ shares }) => shares > 0);
    this.record.snapshots.push({
      day,
      stocks: held.map(({ stock }) => stock),
      weights: held.map(({ shares, price }) => (shares * price) / this.equity),
    });
  }

  close(): Simulation {
    this.cancelOrders();
    const positions = [...this.positions.values()];
    return {
      ...this.record,
      gains: new Map(positions.map(({ stock, gain }) => [stock, gain])),
      unpriced: positions
        .filter(({ shares, paidOut, pricedOn }) => paidOut || (shares > 0 && pricedOn < this.columns.length - 1))
        .map(({ stock, pricedOn }) => ({ stock, day: pricedOn })),
    };
  }

  private cancelOrders(): void {
    for (const { stock, shares, toSpend, paidOut } of this.ordered) {
      if (toSpend > 0 && shares === 0 && !paidOut) this.record.unbought.push({ stock, day: this.orderedOn });
    }
    this.ordered = [];
  }

  /** A stock's position, at its last price up to `day`. */
  private positionIn(stock: number, day: number): Position {
    let position = this.positions.get(stock);
    if (!position) {
      const series = seriesOf(this.table, stock);
      position = {
        stock,
        series,
        shares: 0,
        weight: 0,
        price: 0,
        pricedOn: -1,
        gain: 0,
        toSell: 0,
        toSpend: 0,
        paidOut: false,
      };
      this.positions.set(stock, position);
    }
    for (let earlier = day; earlier > position.pricedOn; earlier--) {
      const price = position.series[this.columns[earlier]];
      if (price > 0) Object.assign(position, { price, pricedOn: earlier });
    }
    return position;
  }
}

/** All that the accounts ever read of later prices: a holder knew a suspension from an end. */
export function tradesAfter(series: Float64Array, column: number): boolean {
  return series.findLastIndex((price) => price > 0) > column;
}
