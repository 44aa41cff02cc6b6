import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { counted, listed } from "../../core/text.js";

/** Something that happened to a stock on a day. */
export interface StockEvent {
  ticker: string;
  date: IsoDate;
}

/** What kept a strategy from holding its stocks at the day's prices. */
export interface Interruptions {
  /** Ordered on that day, and never priced before the order lapsed. */
  unbought: StockEvent[];
  /** Still suspended on the last day, and last priced on that day. */
  frozen: StockEvent[];
  delisted: StockEvent[];
  reopened: StockEvent[];
}

const MOST_LISTED = 12;

export function interruptionNotices({ unbought, frozen, delisted, reopened }: Interruptions, end: IsoDate): Notice[] {
  return [
    ...eventNotice(
      "never-bought",
      unbought,
      (list) =>
        `Some orders lapsed because the stock had no price before the next rebalance or the end, and their money stayed in cash: ${list}.`,
    ),
    ...frozen.map(({ ticker, date }) =>
      notice("old-price", `${ticker} is valued at its price of ${date}, its last up to ${end}.`, {
        tickers: [ticker],
        dates: [date],
      }),
    ),
    ...eventNotice(
      "delisted",
      delisted,
      (list) =>
        `${counted(delisted.length, "holding")} stopped trading and became cash at the last price, which a real delisting may not pay: ${list}.`,
    ),
    ...eventNotice(
      "suspended",
      reopened,
      (list) =>
        `Suspended holdings were frozen at their last price, which understates their risk, until they traded again: ${list}.`,
    ),
  ];
}

/** One notice for all of `events`, if there are any. `text` is given them as "AAA (2024-01-31), BBB (2024-03-04)". */
export function eventNotice(
  code: string,
  events: readonly StockEvent[],
  text: (list: string) => string,
  most: number = MOST_LISTED,
): Notice[] {
  if (events.length === 0) return [];
  const words = events.map(({ ticker, date }) => `${ticker} (${date})`);
  return [
    notice(code, text(listed(words, most)), {
      tickers: [...new Set(events.map(({ ticker }) => ticker))],
      dates: [...new Set(events.map(({ date }) => date))].sort(),
    }),
  ];
}
