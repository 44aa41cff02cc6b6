import { sum } from "simple-statistics";
import type { IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, type Noticed, notice, noticed } from "../core/notices.js";
import { dateOption, NOT_NEGATIVE, numberOption } from "../core/option-types.js";
import { type OptionsOf, settle } from "../core/options.js";
import { listed } from "../core/text.js";
import { syntheticNotices } from "../market/sample.js";
import { calendarUpTo, usablePrices } from "../market/window.js";
import { RECENT_DATES } from "../prices/calendar.js";
import type { PriceTable } from "../prices/table.js";
import { findStocks } from "./tickers.js";
import { checkWeights, type Weighted } from "./weights.js";

export const COST_BPS = numberOption(
  { expected: "from 0 to 5000 hundredths of a percent", accepts: (x: number): boolean => x >= 0 && x <= 5000 },
  {
    help: "the cost of trading, in hundredths of a percent of all that is bought and sold",
    placeholder: "bps",
    default: 10,
    spelledOut: true,
  },
);

export const costRate = (costBps: number): number => costBps / 10_000;

export const ORDER_OPTIONS = {
  cash: numberOption(
    { expected: "above 0 and at most 1e15", accepts: (x: number): boolean => x > 0 && x <= 1e15 },
    { help: "the most to spend, fees included", placeholder: "amount", required: true },
  ),
  costBps: COST_BPS,
  fee: numberOption(NOT_NEGATIVE, { help: "a fixed charge on each order", placeholder: "amount", default: 0 }),
  asOf: dateOption({ help: "the day whose prices to use", otherwise: "the dataset's last" }),
};

export type OrderOptions = OptionsOf<typeof ORDER_OPTIONS>;

export interface Order {
  ticker: string;
  shares: number;
  price: number;
  value: number;
  /** The order's share of the cash, beside the portfolio's weight. */
  weight: number;
  targetWeight: number;
}

export interface OrderPlan extends Noticed {
  date: IsoDate;
  cash: number;
  orders: Order[];
  invested: number;
  fees: number;
  cashLeft: number;
}

/**
 * Whole shares whose cost with fees never exceeds the cash. Each holding gets the shares that fit its weight; then
 * those furthest under their weight get one more, while the cash and the weight limit allow.
 */
export function planOrders(prices: PriceTable, portfolio: Weighted, options: OrderOptions): OrderPlan {
  const { cash, fee, costBps, asOf } = settle(ORDER_OPTIONS, options);
  checkWeights(portfolio);
  const rate = costRate(costBps);
  const { date, lines, notices } = quote(prices, portfolio, asOf);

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
  if (unbought.length > 0) {
    notices.push(
      notice("not-bought", `The cash does not stretch to a share of ${listed(unbought, 12)}.`, { tickers: unbought }),
    );
  }
  const orders = lines
    .filter(({ shares }) => shares > 0)
    .map((line) => ({ ...line, value: line.shares * line.price, weight: (line.shares * line.price) / cash }));
  return { date, cash, orders, ...bill(), ...noticed(notices) };
}

type Line = Omit<Order, "value" | "weight">;

function quote(
  prices: PriceTable,
  { holdings }: Weighted,
  asOf: IsoDate | undefined,
): { date: IsoDate; lines: Line[]; notices: Notice[] } {
  const recent = calendarUpTo(prices, asOf).slice(-RECENT_DATES);
  if (recent.length === 0)
    throw new InputError(`There are no prices up to ${asOf}.`, `They start on ${prices.dates[0]}.`, "too-few-prices");
  const date = prices.dates[recent[recent.length - 1]];
  const wanted = holdings.filter(({ weight }) => weight > 0);
  const stocks = findStocks(
    prices,
    wanted.map(({ ticker }) => ticker),
    "The portfolio",
  );
  const notices = syntheticNotices(prices);
  const lines = wanted.flatMap(({ ticker, weight }, index): Line[] => {
    const quotes = usablePrices(prices, stocks[index], recent);
    const last = quotes.findLastIndex((price) => price > 0);
    const tickers = [ticker];
    if (last < 0) {
      notices.push(
        notice("no-recent-price", `${ticker} has no recent price up to ${date}, so its share stays in cash.`, {
          tickers,
        }),
      );
      return [];
    }
    const used = prices.dates[recent[last]];
    if (used < date) {
      notices.push(
        notice("old-price", `${ticker} has no price on ${date}; that of ${used} is used.`, { tickers, dates: [used] }),
      );
    }
    return [{ ticker, shares: 0, price: quotes[last], targetWeight: weight }];
  });
  return { date, lines, notices };
}
