import type { IsoDate } from "../core/dates.js";
import { fixed, percent } from "../core/text.js";
import { RECENT_DATES } from "../prices/calendar.js";
import { findBadTicks, STALE_SHARE } from "../prices/quality/ticks.js";
import { DEFAULT_MIN_COVERAGE, type UniverseOptions } from "./options.js";
import { momentsOf, varies } from "./returns.js";

/** Why stocks are left out, each as it reads after a count. */
export const EXCLUSION_KINDS = {
  "no-prices": "with no price in the window",
  coverage: "with too few prices (--min-coverage)",
  ended: "with no recent price",
  constant: "whose returns do not vary",
  "min-price": "under --min-price",
  stale: "with stale prices (--no-screens keeps them)",
  "bad-tick": "with a bad tick (--no-screens keeps them)",
  excluded: "named by --exclude",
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
  options: UniverseOptions,
): Verdict {
  return (
    checkEligible(prices, returns, dates, options) ??
    (options.screens === false ? undefined : checkQuality(prices, returns, dates))
  );
}

function checkEligible(
  prices: Float64Array,
  returns: Float64Array,
  dates: readonly IsoDate[],
  { minCoverage = DEFAULT_MIN_COVERAGE, minPrice = 0 }: UniverseOptions,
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
