import { median, quantile } from "simple-statistics";
import { switchOption } from "../core/option-types.js";
import { inGroup } from "../core/options.js";
import { percent } from "../core/text.js";
import type { Verdict } from "./exclusions.js";

export const PINNED_OPTIONS = inGroup("Eligible stocks", {
  skipPinned: switchOption({
    help: "leave out stocks whose price has lately stopped moving, as under a takeover bid",
    negatable: true,
  }),
});

/** A stretch of latest returns, and how small their moves must be, as shares, for the stock to count as pinned. */
interface Stillness {
  returns: number;
  /** So many of the largest moves are passed over, because the bid itself is one. */
  passedOver: number;
  /** Both against its own usual moves, and against the median stock's. */
  ofOwn: number;
  ofMarket: number;
  /** Or against the median stock's alone, for one that has been still throughout the window. */
  ofMarketAlone: number;
}

/** These were set on the S&P 500's members, so that most of the stocks that they mark stop trading within a year. */
const MONTH: Stillness = { returns: 20, passedOver: 4, ofOwn: 0.4, ofMarket: 0.4, ofMarketAlone: 0.12 };
/** A fresh bid has had only days to show, so it must show more plainly. */
const WEEK: Stillness = { returns: 6, passedOver: 0, ofOwn: 0.15, ofMarket: 0.2, ofMarketAlone: 0 };

/** A stock's usual moves are those of its livelier stretches, since it may have been pinned for most of the window. */
const USUAL_QUANTILE = 0.75;

/** So many stocks are enough to tell how much the whole market has calmed. */
const CALMING_SAMPLE = 60;

/** A month of the very same price is a dead stock that a vendor has padded, not a quiet one. */
const PADDED_RETURNS = 20;

const sizes = new Float64Array(MONTH.returns);

/** The mean size of the moves that end before `end`; NaN if most are missing. It runs for every stretch of a history. */
function typicalMove(returns: Float64Array, end: number, { returns: count, passedOver }: Stillness): number {
  let known = 0;
  for (let t = Math.max(0, end - count); t < end; t++) {
    const size = Math.abs(returns[t]);
    if (Number.isNaN(size)) continue;
    let at = known++;
    for (; at > 0 && sizes[at - 1] > size; at--) sizes[at] = sizes[at - 1];
    sizes[at] = size;
  }
  let total = 0;
  for (let at = 0; at < known - passedOver; at++) total += sizes[at];
  return 2 * known > count ? total / (known - passedOver) : Number.NaN;
}

function usualMove(returns: Float64Array, stillness: Stillness): number {
  const earlier: number[] = [];
  for (let end = returns.length - stillness.returns; end > 0; end -= stillness.returns) {
    earlier.push(typicalMove(returns, end, stillness));
  }
  const known = earlier.filter((move) => !Number.isNaN(move));
  return known.length > 0 ? quantile(known, USUAL_QUANTILE) : Number.NaN;
}

function medianAboveZero(values: readonly number[]): number {
  const known = values.filter((value) => value > 0);
  return known.length > 0 ? median(known) : 0;
}

/** The stocks whose prices have stopped moving, by their place in `returns`. "ended" marks those that are padded. */
export function findPinned(returns: readonly Float64Array[]): Map<number, Verdict> {
  const verdicts = new Map<number, Verdict>();
  for (const stillness of [WEEK, MONTH]) {
    const lately = returns.map((series) => typicalMove(series, series.length, stillness));
    const market = medianAboveZero(lately);
    const ofUsual = (stock: number): number => lately[stock] / usualMove(returns[stock], stillness);
    const stride = Math.ceil(returns.length / CALMING_SAMPLE);
    // After a crisis every stock is far calmer than usual, and only one that is calmer still stands out.
    const calming = Math.min(
      1,
      medianAboveZero([...returns.keys()].filter((stock) => stock % stride === 0).map(ofUsual)),
    );
    for (const [stock, move] of lately.entries()) {
      if (!(move < stillness.ofMarket * market)) continue;
      if (!(move < stillness.ofMarketAlone * market || ofUsual(stock) < stillness.ofOwn * calming)) continue;
      const reason = `pinned: its last ${stillness.returns} moves were about ${percent(move, 2)} each, against ${percent(market, 2)} for the median stock`;
      verdicts.set(stock, { kind: "pinned", reason });
    }
  }
  for (const [stock, series] of returns.entries()) {
    const lastMove = series.findLastIndex((value) => value !== 0 && !Number.isNaN(value));
    const still = series.subarray(lastMove + 1).filter((value) => value === 0).length;
    if (still < PADDED_RETURNS) continue;
    verdicts.set(stock, {
      kind: "ended",
      reason: `ended: its price is unchanged for the last ${still} dates, as when a dead stock is padded`,
    });
  }
  return verdicts;
}
