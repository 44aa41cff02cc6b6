import { sum } from "simple-statistics";
import { checkDate, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { listed } from "../core/text.js";
import { checkNumber, checkSpelling } from "../core/validate.js";
import { syntheticWarnings } from "../market/sample.js";
import { calendarUpTo, usablePrices } from "../market/window.js";
import { RECENT_DATES } from "../prices/calendar.js";
import type { PriceTable } from "../prices/table.js";
import { findStocks } from "./tickers.js";
import { checkWeights, type Weighted } from "./weights.js";

export const DEFAULT_COST_BPS = 10;

export function costRate(costBps: number = DEFAULT_COST_BPS): number {
  checkNumber("--cost-bps", costBps, "from 0 to 5000 hundredths of a percent", (x) => x >= 0 && x <= 5000);
  return costBps / 10_000;
}

export interface OrderOptions {
  cash: number;
  /** Charged on each order's value, in hundredths of a percent. Default 10. */
  costBps?: number;
  /** Charged once on each order. Default 0. */
  fee?: number;
  /** The day whose prices to use. By default the last. */
  asOf?: IsoDate;
}

export interface Order {
  ticker: string;
  shares: number;
  price: number;
  value: number;
  /** The order's share of the cash, beside the portfolio's weight. */
  weight: number;
  targetWeight: number;
}

export interface OrderPlan {
  date: IsoDate;
  cash: number;
  orders: Order[];
  invested: number;
  fees: number;
  cashLeft: number;
  warnings: string[];
}

/**
 * Whole shares whose cost with fees never exceeds the cash. Each holding gets the shares that fit its weight; then
 * those furthest under their weight get one more, while the cash and the weight limit allow.
 */
export function planOrders(prices: PriceTable, portfolio: Weighted, options: OrderOptions): OrderPlan {
  const { cash, fee = 0 } = options;
  checkNumber("--cash", cash ?? Number.NaN, "above 0 and at most 1e15", (x) => x > 0 && x <= 1e15);
  checkNumber("--fee", fee, "0 or more", (x) => x >= 0);
  checkWeights(portfolio);
  checkSpelling(options, ["costBps", "fee", "asOf"]);
  const rate = costRate(options.costBps);
  const { date, lines, warnings } = quote(prices, portfolio, options.asOf);

  const bill = (): { invested: number; fees: number; cashLeft: number } => {
    const invested = sum(lines.map(({ shares, price }) => shares * price));
    const fees = invested * rate + fee * lines.filter(({ shares }) => shares > 0).length;
    return { invested, fees, cashLeft: cash - invested - fees };
  };
  const budget = Math.max(0, cash - fee * lines.length) / (1 + rate);
  const shortfall = ({ targetWeight, shares, price }: Line): number => targetWeight * budget - shares * price;
  // Rounded down a hair, so that weights a hair over 1 in all cannot overspend; the next step gives back a share lost that way.
  for (const line of lines) line.shares = Math.floor((shortfall(line) / line.price) * (1 - 2e-9));
  for (const line of lines.toSorted((a, b) => shortfall(b) - shortfall(a))) {
    line.shares++;
    if (bill().cashLeft < 0 || line.shares * line.price > (portfolio.options?.maxWeight ?? 1) * cash) line.shares--;
  }

  const unbought = lines.filter(({ shares }) => shares === 0).map(({ ticker }) => ticker);
  if (unbought.length > 0) warnings.push(`The cash does not stretch to a share of ${listed(unbought, 12)}.`);
  const orders = lines
    .filter(({ shares }) => shares > 0)
    .map((line) => ({ ...line, value: line.shares * line.price, weight: (line.shares * line.price) / cash }));
  return { date, cash, orders, ...bill(), warnings };
}

type Line = Omit<Order, "value" | "weight">;

function quote(
  prices: PriceTable,
  { holdings }: Weighted,
  asOf: IsoDate | undefined,
): { date: IsoDate; lines: Line[]; warnings: string[] } {
  checkDate("--as-of", asOf);
  const recent = calendarUpTo(prices, asOf).slice(-RECENT_DATES);
  if (recent.length === 0)
    throw new InputError(`There are no prices up to ${asOf}.`, `They start on ${prices.dates[0]}.`);
  const date = prices.dates[recent[recent.length - 1]];
  const wanted = holdings.filter(({ weight }) => weight > 0);
  const stocks = findStocks(
    prices,
    wanted.map(({ ticker }) => ticker),
    "The portfolio",
  );
  const warnings = syntheticWarnings(prices);
  const lines = wanted.flatMap(({ ticker, weight }, index): Line[] => {
    const quotes = usablePrices(prices, stocks[index], recent);
    const last = quotes.findLastIndex((price) => price > 0);
    if (last < 0) warnings.push(`${ticker} has no recent price up to ${date}, so its share stays in cash.`);
    else if (last < recent.length - 1)
      warnings.push(`${ticker} has no price on ${date}; that of ${prices.dates[recent[last]]} is used.`);
    return last < 0 ? [] : [{ ticker, shares: 0, price: quotes[last], targetWeight: weight }];
  });
  return { date, lines, warnings };
}
