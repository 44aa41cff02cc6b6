import { fileURLToPath } from "node:url";
import { type Notice, notice } from "../core/notices.js";
import type { PriceTable } from "../prices/table.js";

const bundled = (name: string): string => fileURLToPath(new URL(`../../data/${name}`, import.meta.url));

/** Paths of the bundled synthetic market. */
export const SAMPLE = {
  prices: bundled("prices.csv"),
  sectors: bundled("sectors.csv"),
  index: bundled("index.csv"),
  /** More prices: two share classes of one company, and two stocks under takeover bids. */
  extras: bundled("extras.csv"),
  volume: bundled("volume.csv"),
  members: bundled("members.csv"),
  /** A made-up broker's export of twelve of the stocks and some cash, on the last day. */
  positions: bundled("positions.csv"),
};

/** The sample is known by its tickers, which survive any copy of it. */
export const SAMPLE_PREFIX = "SYN-";

export function syntheticNotices({ tickers }: Pick<PriceTable, "tickers">): Notice[] {
  if (tickers.length === 0 || !tickers.every((ticker) => ticker.startsWith(SAMPLE_PREFIX))) return [];
  return [
    notice("synthetic", "These prices are synthetic: they come from the sample's generator, not from any real market."),
  ];
}
