import { median } from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { returnsOf, yearlyRisk } from "../../market/returns.js";
import type { Universe } from "../../market/universe.js";
import type { Window } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";

/** A stock this many times as volatile as the median one lowers the risk only by a few lucky days. */
const FLUKE_VOLATILITY = 2;

export function flukeNotices(
  { returns, periodsPerYear, tickers }: Universe,
  suggestions: readonly { buy: string; buyVolatility: number | null }[],
): Notice[] {
  if (suggestions.length === 0) return [];
  const usual = median(tickers.map((_, stock) => yearlyRisk(returnsOf(returns, stock), periodsPerYear).volatility));
  const wild = suggestions.filter(({ buyVolatility }) => (buyVolatility ?? 0) > FLUKE_VOLATILITY * usual);
  const named = [...new Set(wild.map(({ buy }) => buy))];
  if (named.length === 0) return [];
  const text = `${listed(named)} swung over ${FLUKE_VOLATILITY} times as much as the median stock, and may have offset the holdings only by chance. Leave such stocks out with [[maxVolatility=${usual.toFixed(2)}]].`;
  return [notice("fluke-hedge", text, { tickers: named })];
}

export function ageNotices({ dates }: PriceTable, window: Window, to: IsoDate | undefined): Notice[] {
  const last = dates[dates.length - 1];
  if (to !== undefined || last <= window.to) return [];
  const text = `This is as of ${window.to}, the portfolio's own day. For the latest prices, add [[to=${last}]].`;
  return [notice("newer-prices", text, { dates: [window.to, last] })];
}
