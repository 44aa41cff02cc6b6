import { InputError } from "../../core/errors.js";
import { only } from "../../core/plain.js";
import { grouped } from "../../core/text.js";
import { selectUniverse } from "../../market/universe.js";
import { allowedStocks, checkNamedStocks } from "../../portfolio/candidates.js";
import type { PriceTable } from "../../prices/table.js";
import { runSteps, type StudyContext } from "../steps.js";
import { MOST_FOR_PEERS, type WalkSettings } from "../walk-forward/options.js";
import { pickDates, type RollingPicks } from "../walk-forward/rolling-picks.js";
import { type Peers, peersTask } from "./pick-peers.js";

/** Refuses too large a universe before any work is done, by its size at the last pick and the first. */
export function requireRoomForPeers(prices: PriceTable, settings: WalkSettings): void {
  if (Math.min(prices.tickers.length, settings.mostTraded ?? Infinity) <= MOST_FOR_PEERS) return;
  checkNamedStocks(prices, settings);
  const dates = pickDates(prices, settings);
  // Only the analyst's own scores bear on who is eligible, and the others may be slow to work out.
  const plain = { ...settings, score: settings.scores ? settings.score : "equal", correlation: "pearson" } as const;
  for (const date of new Set([dates[dates.length - 1], dates[0]])) {
    const { length } = allowedStocks(selectUniverse(prices, { ...plain, from: undefined, to: date }), settings);
    if (length <= MOST_FOR_PEERS) continue;
    throw new InputError(
      `[[peers]] takes up to ${grouped(MOST_FOR_PEERS)} eligible stocks, and on ${date} there are ${grouped(length)}.`,
      prices.tradedValue
        ? "Narrow the universe with [[mostTraded=1000]] or [[members]]."
        : "Narrow the universe with [[members]], or import volumes and give [[mostTraded=1000]].",
      "too-large",
    );
  }
}

/** The rivals' picks on each date of a walk, from the same stocks as the rule's, and with its limit on their number. */
export function walkPeers(
  prices: PriceTable,
  settings: WalkSettings,
  { dates, repicks }: RollingPicks,
  context: StudyContext,
): Promise<Peers[]> {
  const steps = repicks.map(({ picks, baselines }, index) => {
    const stocks = baselines?.equalWeight ?? [];
    const count = Math.min(stocks.length, settings.holdings ?? settings.maxHoldings ?? picks[0].stocks.length);
    const input = { prices, date: dates[index], settings: only(settings, ["lookback", "interval"]), stocks, count };
    return { key: `peers ${dates[index]}`, input };
  });
  return runSteps("picking for the rivals", peersTask, steps, context);
}
