import type { IsoDate } from "../core/dates.js";
import { NOT_NEGATIVE, numberOption, shareOption, switchOption } from "../core/option-types.js";
import type { SettingsOf } from "../core/options.js";
import { inGroup } from "../core/options.js";
import { fixed, percent } from "../core/text.js";
import { RECENT_DATES } from "../prices/calendar.js";
import { findBadTicks, STALE_SHARE } from "../prices/quality/ticks.js";
import { momentsOf, varies } from "./returns.js";

export const SCREEN_OPTIONS = inGroup("Eligible stocks", {
  minCoverage: shareOption(
    { expected: "a share from 0 to 1, such as 0.95", accepts: (x: number): boolean => x >= 0 && x <= 1 },
    { help: "the share of the window's dates on which a stock needs a price", default: 0.95 },
  ),
  minPrice: numberOption(NOT_NEGATIVE, { help: "leave out stocks whose last price is lower", placeholder: "price" }),
  screens: switchOption({ help: "keep stocks with stale prices or bad ticks", default: true }),
});

type ScreenSettings = SettingsOf<typeof SCREEN_OPTIONS>;

/** Why stocks are left out, each as it reads after a count. */
export const EXCLUSION_KINDS = {
  "no-prices": "with no price in the window",
  coverage: "with too few prices ([[minCoverage]])",
  ended: "with no recent price",
  constant: "whose returns do not vary",
  "min-price": "under [[minPrice]]",
  stale: "with stale prices ([[screens=false]] keeps them)",
  "bad-tick": "with a bad tick ([[screens=false]] keeps them)",
  excluded: "named by [[exclude]]",
} as const;

export interface Exclusion {
  ticker: string;
  kind: keyof typeof EXCLUSION_KINDS;
  reason: string;
}

type Verdict = Omit<Exclusion, "ticker"> | undefined;

/** Why a stock with these prices and returns on the window's `dates` is left out, if it is. */
export function screen(
  prices: Float64Array,
  returns: Float64Array,
  dates: readonly IsoDate[],
  options: ScreenSettings,
): Verdict {
  return (
    checkEligible(prices, returns, dates, options) ??
    (options.screens ? checkQuality(prices, returns, dates) : undefined)
  );
}

function checkEligible(
  prices: Float64Array,
  returns: Float64Array,
  dates: readonly IsoDate[],
  { minCoverage, minPrice = 0 }: ScreenSettings,
): Verdict {
  let priced = 0;
  let last = -1;
  for (let t = 0; t < prices.length; t++) {
    if (Number.isNaN(prices[t])) continue;
    priced++;
    last = t;
  }
  if (priced === 0) return { kind: "no-prices", reason: "no positive price in the window" };
  if (priced / prices.length < minCoverage) {
    const reason = `coverage: a price on ${priced} of ${prices.length} dates, under the ${percent(minCoverage)} required`;
    return { kind: "coverage", reason };
  }
  if (last < prices.length - RECENT_DATES) {
    return {
      kind: "ended",
      reason: `no price in the window's last ${RECENT_DATES} dates; its last is on ${dates[last]}`,
    };
  }
  if (!varies(momentsOf(returns))) return { kind: "constant", reason: "its returns do not vary" };
  if (prices[last] < minPrice) {
    return { kind: "min-price", reason: `its last price, ${prices[last]}, is under the minimum price of ${minPrice}` };
  }
  return undefined;
}

function checkQuality(prices: Float64Array, returns: Float64Array, dates: readonly IsoDate[]): Verdict {
  let known = 0;
  let zero = 0;
  for (let t = 0; t < returns.length; t++) {
    if (!Number.isNaN(returns[t])) known++;
    if (returns[t] === 0) zero++;
  }
  if (zero / known > STALE_SHARE) {
    return { kind: "stale", reason: `stale: ${percent(zero / known)} of its returns are exactly zero` };
  }
  const [tick] = findBadTicks(prices);
  if (!tick) return undefined;
  const move = tick.ratio > 1 ? `×${fixed(tick.ratio)}` : `÷${fixed(1 / tick.ratio)}`;
  return {
    kind: "bad-tick",
    reason: `bad tick: ${move} on ${dates[tick.at]}${tick.undone ? ", undone within two days" : ""}`,
  };
}

/** Such as "12 with too few prices (--min-coverage)", one for each kind that occurs. */
export function countExclusions(excluded: readonly Exclusion[]): string[] {
  return Object.entries(EXCLUSION_KINDS).flatMap(([kind, words]) => {
    const count = excluded.filter((exclusion) => exclusion.kind === kind).length;
    return count > 0 ? [`${count} ${words}`] : [];
  });
}
