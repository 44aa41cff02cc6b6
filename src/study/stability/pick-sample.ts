import { isInputError } from "../../core/errors.js";
import { deriveSeed, Random } from "../../core/random.js";
import type { Task } from "../../core/tasks.js";
import { selectUniverse } from "../../market/universe.js";
import type { PickSettings } from "../../portfolio/options.js";
import { findNextHoldings } from "../../portfolio/rebalance/next-holdings.js";
import type { PriceTable } from "../../prices/table.js";
import { resampleUniverse } from "./resample.js";

/** Picking on one resample, as plain data. */
export interface SampleInput {
  prices: PriceTable;
  rule: PickSettings & { maxChanges?: number };
  /** What was held before, if the portfolio is a rebalance. */
  held: string[];
  seed: number;
  sample: number;
}

export interface SamplePick {
  /** Null if the rule's limits could not be kept, as where two included stocks move together in the resample. */
  tickers: string[] | null;
  /** A limit had to be eased to fit the number of holdings. */
  eased: boolean;
}

export async function pickSample({ prices, rule, held, seed, sample }: SampleInput): Promise<SamplePick> {
  const universe = resampleUniverse(prices, selectUniverse(prices, rule), rule, new Random(deriveSeed(seed, sample)));
  try {
    const { limited } = await findNextHoldings(universe, held, rule, {}, "ease");
    return {
      tickers: limited.stocks.map((stock) => universe.tickers[stock]),
      eased: limited.problem.eased !== undefined,
    };
  } catch (error) {
    if (isInputError(error) && error.code === "conflicting-limits") return { tickers: null, eased: false };
    throw error;
  }
}

export const sampleTask: Task<SampleInput, SamplePick> = { module: import.meta.url, run: pickSample };
