// How many shares of each stock to trade. Nothing here knows of dates or price tables.
import { sum } from "simple-statistics";

/** A stock that can be traded. */
export interface Line {
  price: number;
  /** The shares held before, which need not be a whole number. */
  held: number;
  /** Its share of the money after. */
  weight: number;
}

export interface Terms {
  /** Before the trades. It may be negative. */
  cash: number;
  /** The cost as a share of each trade's value, and the fixed charge on each. */
  rate: number;
  fee: number;
  minTrade: number;
  maxWeight: number;
  /** Whether a holding that is sold off goes with its fraction of a share. */
  sellFractions: boolean;
}

export interface Bill {
  /** Purchases less sales. */
  invested: number;
  fees: number;
  cashLeft: number;
}

/** Purchases are rounded down by this hair, so that weights a hair over 1 in all cannot overspend. */
const HAIR = 2e-9;
/** Enough halvings to find any amount of money to the last digit. */
const HALVINGS = 60;

export function billFor(lines: readonly Line[], trades: readonly number[], { cash, rate, fee }: Terms): Bill {
  const values = trades.map((shares, at) => shares * lines[at].price);
  const invested = sum(values);
  const fees = sum(values.map(Math.abs)) * rate + fee * trades.filter((shares) => shares !== 0).length;
  return { invested, fees, cashLeft: cash - invested - fees };
}

/** The trades that sell all that can be sold. */
export function sellingAll(lines: readonly Line[], terms: Terms): number[] {
  return lines.map((line) => tradeAt(line, 0, terms));
}

/**
 * The shares to buy of each line, negative to sell, which leave the cash at 0 or more if `sellingAll` does. The weights
 * are applied to the most money for which the trades can be paid; then those furthest under their weight get a share more.
 */
export function sizeTrades(lines: readonly Line[], terms: Terms): number[] {
  const { cash, rate, fee } = terms;
  const worth = cash + sum(lines.map(({ held, price }) => held * price));
  const most = Math.max(0, lines.some(({ held }) => held > 0) ? worth : (cash - fee * lines.length) / (1 + rate));
  const isPaid = (trades: readonly number[]): boolean => billFor(lines, trades, terms).cashLeft >= 0;
  const tradesAt = (money: number): number[] => lines.map((line) => tradeAt(line, money, terms));
  const least = highest(0, most, (money) => isPaid(tradesAt(money)));
  // The last sale may have raised more than was lacking, as a sale is at least a share and `minTrade`.
  const sales = tradesAt(least);
  const withSales = (money: number): number[] =>
    tradesAt(money).map((shares, at) => (sales[at] < 0 ? sales[at] : Math.max(shares, 0)));
  const money = highest(least, most, (each) => isPaid(withSales(each)));

  const trades = withSales(money);
  const lack = (at: number, shares: number = trades[at]): number =>
    lines[at].weight * money - (lines[at].held + shares) * lines[at].price;
  for (const at of [...lines.keys()].sort((a, b) => lack(b) - lack(a))) {
    const { held, price, weight } = lines[at];
    const [before, more] = [trades[at], sharesFor(lack(at, 0), price) + 1];
    // An order of its own is not worth placing for less than half a share, unless the stock is not held at all.
    const isWanted = weight > 0 && (before > 0 || (before === 0 && (held === 0 || lack(at) >= price / 2)));
    if (!isWanted || more * price < terms.minTrade || (held + more) * price > terms.maxWeight * worth) continue;
    trades[at] = more;
    if (!isPaid(trades)) trades[at] = before;
  }
  return trades;
}

const sharesFor = (amount: number, price: number): number => Math.floor((amount / price) * (1 - HAIR));

/** The trade that brings a line to its weight of `money`: a purchase rounded down, or a sale to the nearest share. */
function tradeAt({ price, held, weight }: Line, money: number, terms: Terms): number {
  const lack = weight * money - held * price;
  if (lack >= 0) {
    const shares = sharesFor(lack, price);
    return shares * price >= terms.minTrade ? shares : 0;
  }
  const overLimit = Math.ceil(held - (terms.maxWeight * money) / price - HAIR);
  const whole = Math.min(Math.floor(held), Math.max(Math.round(-lack / price), overLimit));
  const shares = terms.sellFractions && weight * money === 0 ? held : whole;
  const value = shares * price;
  return value >= terms.minTrade && value * (1 - terms.rate) > terms.fee ? -shares : 0;
}

/** The highest amount from `low` to `high` that is accepted, by bisection. `low` is taken to be. */
function highest(low: number, high: number, accepts: (amount: number) => boolean): number {
  if (accepts(high)) return high;
  let [good, bad] = [low, high];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (good + bad) / 2;
    if (accepts(middle)) good = middle;
    else bad = middle;
  }
  return good;
}
