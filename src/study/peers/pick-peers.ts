import type { IsoDate } from "../../core/dates.js";
import { only } from "../../core/plain.js";
import type { Task } from "../../core/tasks.js";
import { Histories } from "../../market/histories.js";
import { universeSettings } from "../../market/options.js";
import { momentsOf } from "../../market/returns.js";
import { resolveWindow } from "../../market/window.js";
import { capWeights } from "../../portfolio/allocation/allocate.js";
import type { PriceTable } from "../../prices/table.js";
import type { WalkSettings } from "../walk-forward/options.js";
import type { Basket } from "../walk-forward/repick.js";
import { longOnlyOptimum } from "./active-set.js";
import { ledoitWolf } from "./ledoit-wolf.js";

/** The rivals' picks on one date, as plain data. */
export interface PeersInput {
  prices: PriceTable;
  date: IsoDate;
  settings: Pick<WalkSettings, "lookback" | "interval">;
  /** The rows of the price table that the rule could choose from, and how many to hold. */
  stocks: number[];
  count: number;
}

export type Peers = Record<"minVariance" | "maxDiversification", CappedBasket>;

type CappedBasket = Basket & { maxWeight: number };

/** No stock weighs more than this many equal shares. */
const MOST_SHARES = 2;

/**
 * The portfolios of least variance and of most diversification, from the log returns up to `date`. The `count` largest
 * holdings of each are solved again, on a covariance of their own, and capped.
 */
export function pickPeers({ prices, date, settings, stocks, count }: PeersInput): Peers {
  const cash = { stocks: [], weights: [], maxWeight: 1 };
  if (count === 0) return { minVariance: cash, maxDiversification: cash };
  const window = universeSettings({ ...only(settings, ["lookback", "interval"]), to: date });
  const histories = new Histories(prices, resolveWindow(prices, window), window.interval);
  const series = stocks.map((stock) => histories.read(stock).sampled.returns.slice());
  const covariance = ledoitWolf(series);
  const maxWeight = Math.min(1, MOST_SHARES / count);
  const basket = (gains: number[]): CappedBasket => {
    const { weights, ranked } = longOnlyOptimum(covariance, gains);
    // Where the optimum holds too few to take all the money under the cap, those next in line make up the number.
    const largest = ranked.slice(0, count).filter((index, rank) => weights[index] > 0 || rank * maxWeight < 1 - 1e-9);
    const few = <Item>(items: readonly Item[]): Item[] => largest.map((index) => items[index]);
    return capped(few(stocks), longOnlyOptimum(ledoitWolf(few(series)), few(gains)).weights, maxWeight);
  };
  // The shrunk variances would overstate the volatility of calm stocks, and so what they add to the ratio.
  const volatilities = series.map(momentsOf).map(({ count, spread }) => Math.sqrt(spread / count));
  return { minVariance: basket(stocks.map(() => 1)), maxDiversification: basket(volatilities) };
}

export const peersTask: Task<PeersInput, Peers> = { module: import.meta.url, run: pickPeers };

/** Weights in proportion to `shares`, under the cap. If too few have a share to take all the money, the others do. */
function capped(stocks: number[], shares: Float64Array, maxWeight: number): CappedBasket {
  const held = stocks.filter((_, index) => shares[index] > 0);
  const rest = 1 - held.length * maxWeight;
  if (rest < 1e-9) {
    return { stocks: held, weights: capWeights([...shares.filter((share) => share > 0)], maxWeight), maxWeight };
  }
  const weights = Array.from(shares, (share) => (share > 0 ? maxWeight : rest / (stocks.length - held.length)));
  return { stocks, weights, maxWeight };
}
