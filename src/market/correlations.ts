import { InputError } from "../core/errors.js";
import type { RunContext } from "../core/tasks.js";
import { grouped } from "../core/text.js";
import { binStart, histogram } from "./kernel/histogram.js";
import { prepare } from "./kernel/kernel.js";
import { pearsonMatrix } from "./kernel/matrix.js";
import { selectReturns } from "./returns.js";
import type { Universe } from "./universe.js";

export interface CorrelationMatrix {
  tickers: string[];
  /** Row by row: stocks i and j at `i * tickers.length + j`. NaN where a pair has too few common returns. */
  values: Float64Array;
}

/** 3.2 GB of doubles. */
const MOST_STOCKS = 20_000;

/** The correlations of some of a universe's stocks, or of all. They are, bit for bit, what the graph is cut from. */
export async function correlationsAmong(
  universe: Universe,
  stocks?: readonly number[],
  context: RunContext = {},
): Promise<CorrelationMatrix> {
  const tickers = stocks?.map((stock) => universe.tickers[stock]) ?? universe.tickers;
  if (tickers.length > MOST_STOCKS) {
    throw new InputError(
      `A full matrix of ${grouped(tickers.length)} stocks is over the limit of ${grouped(MOST_STOCKS)}.`,
      "Choose fewer stocks, or build the market graph, which needs no matrix.",
      "too-large",
    );
  }
  const returns = stocks ? selectReturns(universe.comovement, stocks) : universe.comovement;
  return { tickers, values: await pearsonMatrix(returns, context) };
}

/** The mean and highest correlation over the pairs that can be judged; null when there is none. */
export function summariseCorrelations({ tickers, values }: CorrelationMatrix): {
  meanCorrelation: number | null;
  maxCorrelation: number | null;
} {
  let pairs = 0;
  let sum = 0;
  let max = -1;
  for (let i = 0; i < tickers.length; i++) {
    for (const value of values.subarray(i * tickers.length, i * tickers.length + i)) {
      if (Number.isNaN(value)) continue;
      pairs++;
      sum += value;
      max = Math.max(max, value);
    }
  }
  return { meanCorrelation: pairs > 0 ? sum / pairs : null, maxCorrelation: pairs > 0 ? max : null };
}

export interface CorrelationBin {
  from: number;
  to: number;
  pairs: number;
}

/** How a universe's pairs spread over 64 bins from −1 to 1. It is for drawing: a pair may be misplaced by 0.001. */
export async function correlationDistribution(universe: Universe, context: RunContext = {}): Promise<CorrelationBin[]> {
  const counts = await histogram(await prepare(universe.comovement, true, context), context);
  const bins = Array.from({ length: 64 }, (_, bin) => ({ from: bin / 32 - 1, to: (bin + 1) / 32 - 1, pairs: 0 }));
  for (const [fine, pairs] of counts.entries()) {
    bins[Math.min(Math.max(Math.floor((binStart(fine) + 1) * 32), 0), 63)].pairs += pairs;
  }
  return bins;
}
