import type { IsoDate } from "../core/dates.js";
import { type Notice, notice } from "../core/notices.js";
import { NOT_NEGATIVE, numberOption, shareOption, switchOption } from "../core/option-types.js";
import { inGroup, type SettingsOf } from "../core/options.js";
import { fixed, percent } from "../core/text.js";
import { RECENT_DATES } from "../prices/calendar.js";
import { findBadTicks, STALE_SHARE } from "../prices/quality/ticks.js";
import type { PriceTable } from "../prices/table.js";
import type { Verdict } from "./exclusions.js";
import type { StockHistory } from "./histories.js";
import { momentsOf, varies, yearlyRisk } from "./returns.js";

export const SCREEN_OPTIONS = inGroup("Eligible stocks", {
  minCoverage: shareOption(
    { expected: "a share from 0 to 1, such as 0.95", accepts: (x: number): boolean => x >= 0 && x <= 1 },
    { help: "the share of the window's dates on which a stock needs a price", default: 0.95 },
  ),
  minPrice: numberOption(NOT_NEGATIVE, { help: "leave out stocks whose last price is lower", placeholder: "price" }),
  maxVolatility: shareOption(
    {
      expected: "a yearly volatility above 0 and at most 10, such as 0.4 for 40%",
      accepts: (x: number): boolean => x > 0 && x <= 10,
    },
    { help: "leave out stocks with a higher volatility a year in the window" },
  ),
  screens: switchOption({ help: "keep stocks with stale prices or bad ticks", default: true }),
});

type ScreenSettings = SettingsOf<typeof SCREEN_OPTIONS>;

/** Why a stock with this history on the window's `dates` is left out, if it is. */
export function screen(
  stock: StockHistory,
  dates: readonly IsoDate[],
  periodsPerYear: number,
  settings: ScreenSettings,
): Verdict {
  return (
    checkEligible(stock, dates, settings) ??
    (settings.screens ? checkQuality(stock, dates) : undefined) ??
    checkVolatility(stock, periodsPerYear, settings)
  );
}

function checkVolatility(
  { sampled }: StockHistory,
  periodsPerYear: number,
  { maxVolatility }: ScreenSettings,
): Verdict {
  if (maxVolatility === undefined) return undefined;
  const { volatility } = yearlyRisk(sampled.returns, periodsPerYear);
  if (volatility <= maxVolatility) return undefined;
  return {
    kind: "max-volatility",
    reason: `its volatility, ${percent(volatility)} a year, is over the limit of ${percent(maxVolatility)}`,
  };
}

function checkEligible(
  { prices, sampled }: StockHistory,
  dates: readonly IsoDate[],
  { minCoverage, minPrice = 0 }: ScreenSettings,
): Verdict {
  const periods = sampled.prices.length;
  let priced = 0;
  for (let t = 0; t < periods; t++) if (!Number.isNaN(sampled.prices[t])) priced++;
  if (priced === 0) return { kind: "no-prices", reason: "no positive price in the window" };
  if (priced / periods < minCoverage) {
    const unit = sampled.prices === prices ? "dates" : "periods";
    const reason = `coverage: a price on ${priced} of ${periods} ${unit}, under the ${percent(minCoverage)} required`;
    return { kind: "coverage", reason };
  }
  const last = prices.findLastIndex((price) => price > 0);
  if (last < prices.length - RECENT_DATES) {
    return {
      kind: "ended",
      reason: `no price in the window's last ${RECENT_DATES} dates; its last is on ${dates[last] ?? "a day that is not a trading day"}`,
    };
  }
  if (!varies(momentsOf(sampled.returns))) return { kind: "constant", reason: "its returns do not vary" };
  if (prices[last] < minPrice) {
    return { kind: "min-price", reason: `its last price, ${prices[last]}, is under the minimum price of ${minPrice}` };
  }
  return undefined;
}

/** The share of the known returns that are exactly zero. */
function stillShare(returns: Float64Array): number {
  let known = 0;
  let zero = 0;
  for (let t = 0; t < returns.length; t++) {
    if (!Number.isNaN(returns[t])) known++;
    if (returns[t] === 0) zero++;
  }
  return zero / known;
}

function checkQuality({ prices, returns }: StockHistory, dates: readonly IsoDate[]): Verdict {
  const still = stillShare(returns);
  if (still > STALE_SHARE) return { kind: "stale", reason: `stale: ${percent(still)} of its returns are exactly zero` };
  const [tick] = findBadTicks(prices);
  if (!tick) return undefined;
  const move = tick.ratio > 1 ? `×${fixed(tick.ratio)}` : `÷${fixed(1 / tick.ratio)}`;
  return {
    kind: "bad-tick",
    reason: `bad tick: ${move} on ${dates[tick.at]}${tick.undone ? ", undone within two days" : ""}`,
  };
}

/** Adjusted prices are restated after every later split, so a limit on them is a look at the future. */
export function minPriceNotices({ dates }: PriceTable, to: IsoDate, { minPrice }: ScreenSettings): Notice[] {
  if (!minPrice || to >= dates[dates.length - 1]) return [];
  const text =
    "[[minPrice]] sees the future if the prices are adjusted: a later split lowers a stock's earlier prices, and a later merger of shares raises them. " +
    "That bars coming winners and admits failing penny stocks. Use [[minTraded]] or [[mostTraded]], which splits do not change.";
  return [notice("min-price-look-ahead", text)];
}
