import { sum } from "simple-statistics";
import type { IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, type Noticed, notice, noticed } from "../core/notices.js";
import { dateOption, NOT_NEGATIVE, numberOption, switchOption } from "../core/option-types.js";
import { type OptionsOf, settle } from "../core/options.js";
import { shareCount } from "../core/share-count.js";
import { grouped, listed } from "../core/text.js";
import { checkNumber } from "../core/validate.js";
import { syntheticNotices } from "../market/sample.js";
import { requireOneCurrency } from "../prices/currencies.js";
import { MONEY } from "../prices/lists/positions/options.js";
import type { PriceTable } from "../prices/table.js";
import { requireListedCurrency } from "./positions.js";
import { findStocks } from "./tickers.js";
import { type HeldPositions, sharesHeld } from "./trading/held.js";
import { quote } from "./trading/quotes.js";
import { type Bill, billFor, type Line, sellingAll, sizeTrades, type Terms } from "./trading/sizing.js";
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
  cash: numberOption(MONEY, {
    help: "the most to spend, fees included; with [[positions]], what to add to their cash, or to withdraw if negative",
    placeholder: "amount",
  }),
  costBps: COST_BPS,
  fee: numberOption(NOT_NEGATIVE, { help: "a fixed charge on each order", placeholder: "amount", default: 0 }),
  minTrade: numberOption(NOT_NEGATIVE, { help: "skip trades worth less than this", placeholder: "amount", default: 0 }),
  sellFractions: switchOption({ help: "when a holding is sold off, sell its fraction of a share too" }),
  asOf: dateOption({ help: "the day whose prices to use", otherwise: "the dataset's last" }),
};

export type OrderOptions = OptionsOf<typeof ORDER_OPTIONS>;

export interface Order {
  ticker: string;
  /** Negative for a sale, as is `value`. */
  shares: number;
  price: number;
  value: number;
  /** The shares held before the order. */
  held: number;
  /** The holding's share of all the money after the order, beside the portfolio's weight. */
  weight: number;
  targetWeight: number;
}

export interface OrderPlan extends Bill, Noticed {
  date: IsoDate;
  /** Before the orders: the positions' cash, and what was added or withdrawn. */
  cash: number;
  /** Sales come first, the largest first. */
  orders: Order[];
  /** What is held once all are filled. `price` is null for a stock that has no recent one, and so was not traded. */
  positions: { ticker: string; shares: number; price: number | null }[];
}

type Stake = Line & { ticker: string; targetWeight: number };

/**
 * Whole shares that bring `positions`, or cash alone, to the portfolio's weights. No more is sold than is held, and
 * purchases with fees never exceed the cash and the sales.
 */
export function planOrders(
  prices: PriceTable,
  portfolio: Weighted,
  options: OrderOptions,
  positions?: HeldPositions,
): OrderPlan {
  const { cash: added, fee, costBps, minTrade, sellFractions = false, asOf } = settle(ORDER_OPTIONS, options);
  if (!positions) requireCash(added);
  checkWeights(portfolio);
  const wanted = new Map(portfolio.holdings.flatMap(({ ticker, weight }) => (weight > 0 ? [[ticker, weight]] : [])));
  findStocks(prices, [...wanted.keys()], "The portfolio");
  const { date } = quote(prices, [], asOf);
  const held = positions ? sharesHeld(prices, positions, date) : { shares: new Map<string, number>(), notices: [] };
  const tickers = [...new Set([...wanted.keys(), ...held.shares.keys()])];
  requireOneCurrency(prices, tickers);
  for (const { holdings } of positions ? [portfolio, positions] : [portfolio])
    requireListedCurrency(holdings, "Orders need one currency: store each currency's stocks on their own.");

  const quotes = quote(prices, tickers, asOf);
  const heldOf = (ticker: string): number => held.shares.get(ticker) ?? 0;
  const unpriced = tickers.filter((ticker) => !quotes.prices.has(ticker));
  const frozen = unpriced.filter((ticker) => heldOf(ticker) > 0);
  // A holding that cannot be traded stands for its own weight, so the others share all the money that can be.
  const tradable = 1 - sum(frozen.map((ticker) => wanted.get(ticker) ?? 0));
  const stakes = [...quotes.prices].map(([ticker, price]): Stake => {
    const targetWeight = wanted.get(ticker) ?? 0;
    return { ticker, price, held: heldOf(ticker), targetWeight, weight: targetWeight && targetWeight / tradable };
  });
  const cash = (positions?.cash ?? 0) + (added ?? 0);
  const maxWeight = (portfolio.options?.maxWeight ?? 1) / Math.max(tradable, Number.EPSILON);
  const terms = { cash, rate: costRate(costBps), fee, minTrade, maxWeight, sellFractions };
  requireFunds(stakes, terms);

  const trades = sizeTrades(stakes, terms);
  const worth = cash + sum(stakes.map(({ held, price }) => held * price));
  const after = stakes.map(({ held }, at) => +(held + trades[at]).toPrecision(15));
  const orders = stakes.flatMap(({ ticker, price, held, targetWeight }, at): Order[] => {
    const [shares, weight] = [trades[at], worth > 0 ? (after[at] * price) / worth : 0];
    return shares === 0 ? [] : [{ ticker, shares, price, targetWeight, value: shares * price, weight, held }];
  });
  return {
    date,
    cash,
    orders: orders.sort((a, b) => Math.min(a.value, 0) - Math.min(b.value, 0)),
    ...billFor(stakes, trades, terms),
    positions: [
      ...stakes.map(({ ticker, price }, at) => ({ ticker, shares: after[at], price })),
      ...frozen.map((ticker) => ({ ticker, shares: heldOf(ticker), price: null })),
    ].filter(({ shares }) => shares > 0),
    ...noticed(
      syntheticNotices(prices),
      held.notices,
      unpriced
        .filter((ticker) => wanted.has(ticker) || heldOf(ticker) > 0)
        .map((ticker) => noPriceNotice(ticker, heldOf(ticker), date)),
      quotes.notices,
      shortfallNotices(stakes, trades, worth, terms),
    ),
  };
}

function requireCash(cash: number | undefined): void {
  if (cash === undefined) {
    const fix = "Give the most to spend, or the [[positions]] to trade from.";
    throw new InputError("[[cash]] is missing.", fix, "missing-option");
  }
  checkNumber("[[cash]]", cash, "above 0, unless there are [[positions]] to withdraw from", (x) => x > 0);
}

function requireFunds(stakes: readonly Stake[], terms: Terms): void {
  const { cashLeft } = billFor(stakes, sellingAll(stakes, terms), terms);
  if (cashLeft >= 0) return;
  throw new InputError(
    `Selling all that can be sold would still leave the cash ${grouped(-cashLeft, 2)} short.`,
    `Withdraw less or add more with [[cash]]${terms.minTrade > 0 ? ", or lower [[minTrade]]" : ""}.`,
    "conflicting-limits",
  );
}

function noPriceNotice(ticker: string, held: number, date: IsoDate): Notice {
  const outcome =
    held > 0 ? `its ${shareCount(held)} shares are neither traded nor counted` : "its share stays in cash";
  return notice("no-recent-price", `${ticker} has no recent price up to ${date}, so ${outcome}.`, {
    tickers: [ticker],
  });
}

/** Where the orders stop short of the portfolio. */
function shortfallNotices(stakes: readonly Stake[], trades: readonly number[], worth: number, terms: Terms): Notice[] {
  const about = (
    code: string,
    test: (stake: Stake, shares: number) => boolean,
    text: (list: string) => string,
  ): Notice[] => {
    const tickers = stakes.filter((stake, at) => test(stake, trades[at])).map(({ ticker }) => ticker);
    return tickers.length > 0 ? [notice(code, text(listed(tickers, 12)), { tickers })] : [];
  };
  const isSmall = ({ weight, held, price }: Stake, shares: number): boolean => {
    const count = Math.abs((weight * worth) / price - held);
    return shares === 0 && count >= 1 && Math.floor(count) * price < terms.minTrade;
  };
  const isLeft = (stake: Stake, shares: number): boolean => stake.weight === 0 && stake.held + shares > 0;
  const isFraction = ({ held }: Stake, shares: number): boolean => held + shares < 1 && !terms.sellFractions;
  return [
    ...about(
      "not-bought",
      (stake, shares) => stake.weight > 0 && stake.held + shares === 0 && shares === 0 && !isSmall(stake, shares),
      (list) => `The cash does not stretch to a share of ${list}.`,
    ),
    ...about(
      "small-trades",
      (stake, shares) => stake.weight > 0 && isSmall(stake, shares),
      (list) => `Trades under [[minTrade=${terms.minTrade}]] were skipped: ${list}.`,
    ),
    ...about(
      "not-sold",
      (stake, shares) => isLeft(stake, shares) && !isFraction(stake, shares),
      (list) =>
        `These stay though the portfolio has none, as each is worth less than [[minTrade]] or the fee: ${list}.`,
    ),
    ...about(
      "fractions-left",
      (stake, shares) => isLeft(stake, shares) && isFraction(stake, shares),
      (list) => `A fraction of a share stays of ${list}. If your broker can sell it, add [[sellFractions=true]].`,
    ),
  ];
}
