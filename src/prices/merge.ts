import { dayNumber, type IsoDate } from "../core/dates.js";
import { type Noticed, noticed, noticesOf } from "../core/notices.js";
import { counted, listed } from "../core/text.js";
import { checkTableSize } from "./limits.js";
import { nearestSplit, splitName } from "./quality/splits.js";
import { createPriceTable, type PriceTable, seriesOf } from "./table.js";

export interface MergeResult {
  table: PriceTable;
  warnings: string[];
  /** The stocks whose earlier prices were multiplied by `factor` to join the later ones. */
  rescaled: { ticker: string; factor: number }[];
}

/** One stock's two histories on the merged dates. `stored` becomes the result. */
interface Histories {
  stored: Float64Array;
  incoming: Float64Array;
  dates: readonly IsoDate[];
}

interface Outcome {
  /** What the user is told about this kind of join. */
  note: keyof typeof NOTES;
  detail: string;
  factor: number;
}

const NOTES = {
  restated: "The new prices restate the history, so the earlier prices were rescaled to join them",
  uneven: "The new prices differ from the stored ones by no steady ratio; the stored rest was rescaled where they join",
  replaced: "Stored prices were replaced by different new ones",
  kept: "Stored prices were kept where the new ones are 0 or less",
  backfilled:
    "The new prices are on another scale and end earlier, so they were rescaled to join the latest stored ones",
  split:
    "Old and new prices share no date and meet at what looks like a split, so the earlier ones were rescaled " +
    "(if the move was real, import the whole history again)",
  jump: "Old and new prices share no date and meet at a jump, which may be false (import an overlapping period to mend it)",
};
/** A log move that ordinary trading rarely makes in a day. */
const JUMP = Math.log(1.3);
/** Across a longer hole, a price may well halve or double by itself. */
const LONGEST_SEAM_DAYS = 10;
const SEAM_SAMPLE = 5;

/**
 * Updates a dataset. Incoming prices win; the stored prices around them are rescaled so that every return stays one
 * that a vendor reported. The latest price is never rescaled, since orders are sized by it.
 */
export function mergePrices(stored: PriceTable, incoming: PriceTable): MergeResult & Noticed {
  const tickers = [...new Set([...stored.tickers, ...incoming.tickers])].sort();
  const dates = [...new Set([...stored.dates, ...incoming.dates])].sort();
  checkTableSize(tickers.length, dates.length);
  const table = createPriceTable(tickers, dates);
  const [copyStored, copyIncoming] = [stored, incoming].map((source) => copier(source, dates));
  const outcomes: (Outcome & { ticker: string })[] = [];
  const scratch = new Float64Array(dates.length);
  tickers.forEach((ticker, stock) => {
    const series = seriesOf(table, stock);
    if (!copyStored(ticker, series)) copyIncoming(ticker, series);
    else if (copyIncoming(ticker, scratch.fill(Number.NaN))) {
      const histories = { stored: series, incoming: scratch, dates };
      const kept = dropUnusable(histories);
      if (kept > 0) outcomes.push({ note: "kept", detail: counted(kept, "price"), factor: 1, ticker });
      const outcome = join(histories);
      if (outcome) outcomes.push({ ...outcome, ticker });
    }
  });
  const warnings = Object.entries(NOTES).flatMap(([note, text]) => {
    const stocks = outcomes.filter((outcome) => outcome.note === note);
    return stocks.length
      ? [
          `${text}: ${listed(
            stocks.map(({ ticker, detail }) => `${ticker} (${detail})`),
            10,
          )}.`,
        ]
      : [];
  });
  const rescaled = outcomes.filter(({ factor }) => factor !== 1).map(({ ticker, factor }) => ({ ticker, factor }));
  return { table, ...noticed(noticesOf({ warnings })), rescaled };
}

/** Gives a function that spreads a stock's prices over `dates`, and tells whether `source` has the stock. */
function copier(source: PriceTable, dates: readonly IsoDate[]): (ticker: string, into: Float64Array) => boolean {
  const stocks = new Map(source.tickers.map((ticker, stock) => [ticker, stock]));
  const positions = new Map(dates.map((date, t) => [date, t]));
  const target = source.dates.map((date) => positions.get(date) as number);
  return (ticker, into) => {
    const stock = stocks.get(ticker);
    if (stock === undefined) return false;
    const series = seriesOf(source, stock);
    for (let t = 0; t < series.length; t++) into[target[t]] = series[t];
    return true;
  };
}

/** Blanks the new prices of 0 or less that would replace usable ones, and counts them. */
function dropUnusable({ stored, incoming }: Histories): number {
  let dropped = 0;
  for (let t = 0; t < stored.length; t++) {
    if (!(incoming[t] <= 0 && stored[t] > 0)) continue;
    incoming[t] = Number.NaN;
    dropped++;
  }
  return dropped;
}

function join(histories: Histories): Outcome | undefined {
  const { stored, incoming } = histories;
  const shared: number[] = [];
  for (let t = 0; t < stored.length; t++) if (stored[t] > 0 && incoming[t] > 0) shared.push(t);
  const outcome = shared.length ? joinOverlapping(histories, shared) : joinApart(histories);
  for (let t = 0; t < stored.length; t++) if (!Number.isNaN(incoming[t])) stored[t] = incoming[t];
  return outcome;
}

function joinOverlapping(histories: Histories, shared: number[]): Outcome | undefined {
  const { stored, incoming } = histories;
  const changed = shared.filter((t) => !agree(stored[t], incoming[t], 1)).length;
  if (changed === 0) return undefined;
  const ratios = shared.map((t) => incoming[t] / stored[t]);
  const typical = median(ratios);
  const steady = shared.every((t) => agree(stored[t], incoming[t], typical));
  const nearby = (from: number, to: number): number => (steady ? typical : median(ratios.slice(Math.max(from, 0), to)));
  const [first, last] = [shared[0], shared[shared.length - 1]];
  const before = stored.findLastIndex((price, t) => t < first && price > 0);
  const after = stored.findIndex((price, t) => t > last && price > 0);
  const lone = incoming.filter((price) => price > 0).length === 1;
  // A few prices from the midst of the history correct it, unless they plainly stand on another scale.
  const seams = (factor: number): number =>
    seamMove(histories, before, first, factor) + seamMove(histories, after, last, factor);
  const few = shared.length <= SEAM_SAMPLE && after >= 0 && seams(1) < seams(typical) + unusualMove(stored);
  const correction = few || (lone && ((before >= 0 && after >= 0) || !nearestSplit(typical)));
  const head = correction ? 1 : seamFactor(histories, before, first, nearby(0, SEAM_SAMPLE));
  const tail = correction ? 1 : seamFactor(histories, after, last, nearby(ratios.length - SEAM_SAMPLE, ratios.length));

  const endsLater = stored.findLastIndex((price) => price > 0) > incoming.findLastIndex((price) => price > 0);
  const level = endsLater ? tail : 1;
  let rescaledAny = level !== 1;
  for (let t = 0, passed = 0; t < stored.length; t++) {
    if (t === shared[passed]) passed++;
    if (Number.isNaN(incoming[t]) && !Number.isNaN(stored[t])) {
      const factor = t < first ? head : t > last ? tail : correction ? 1 : nearby(passed - 2, passed + 1);
      stored[t] *= factor / level;
      rescaledAny ||= factor !== 1;
    }
    incoming[t] /= level;
  }
  if (level !== 1) return { note: "backfilled", detail: times(1 / level), factor: 1 / level };
  if (!rescaledAny) {
    return { note: "replaced", detail: counted(changed, "price") + (steady ? `, ${times(typical)}` : ""), factor: 1 };
  }
  const factor = before >= 0 ? head : typical;
  return { note: steady ? "restated" : "uneven", detail: times(factor), factor };
}

/**
 * The factor for the stored prices beyond one end of the overlap: normally `ratio`. Where that would leave a jump
 * between `outside` and `edge`, the overlap began with a split or corrects a fault, and the calmest reading wins.
 */
function seamFactor(histories: Histories, outside: number, edge: number, ratio: number): number {
  const { stored, incoming } = histories;
  if (outside < 0) return ratio;
  const move = (factor: number): number => seamMove(histories, outside, edge, factor);
  const calmest = [incoming[edge] / stored[edge], 1].reduce((a, b) => (move(b) < move(a) ? b : a));
  const factor = move(ratio) - move(calmest) > unusualMove(stored) ? calmest : ratio;
  return agree(stored[edge], stored[edge] * factor, 1) ? 1 : factor;
}

/** The size of the log move from the stored price at `outside`, times `factor`, to the new one at `edge`. */
function seamMove({ stored, incoming }: Histories, outside: number, edge: number, factor: number): number {
  return outside < 0 ? 0 : Math.abs(Math.log(incoming[edge] / (stored[outside] * factor)));
}

/** A log move that this stock rarely makes in a day: eight times its median, between 8% and `JUMP`. */
function unusualMove(series: Float64Array): number {
  const prices = series.filter((price) => price > 0);
  const moves = prices
    .subarray(1)
    .map((price, t) => Math.abs(Math.log(price / prices[t])))
    .sort();
  return Math.min(JUMP, Math.max(0.08, 8 * (moves[moves.length >> 1] ?? JUMP)));
}

function joinApart({ stored, incoming, dates }: Histories): Outcome | undefined {
  const lastOf = (series: Float64Array): number => series.findLastIndex((price) => price > 0);
  const [earlier, later] = lastOf(stored) < lastOf(incoming) ? [stored, incoming] : [incoming, stored];
  const end = lastOf(earlier);
  if (end < 0) return undefined;
  const start = later.findIndex((price, t) => t > end && price > 0);
  const move = later[start] / earlier[end];
  if (Math.abs(Math.log(move)) < JUMP) return undefined;
  const split = nearestSplit(move);
  const interleaved = later.some((price, t) => t < end && price > 0);
  const close = dayNumber(dates[start]) - dayNumber(dates[end]) <= LONGEST_SEAM_DAYS;
  if (!split || !close || interleaved) return { note: "jump", detail: `${times(move)} on ${dates[start]}`, factor: 1 };
  for (let t = 0; t <= end; t++) earlier[t] *= split;
  return { note: "split", detail: `${splitName(split)} on ${dates[start]}`, factor: split };
}

/** Whether `after` is `before` times `ratio`, but for the rounding of either to cents or to single precision. */
function agree(before: number, after: number, ratio: number): boolean {
  const cents = Math.min(0.005 * (ratio === 1 ? 1 : 1 + ratio), 0.002 * after);
  return Math.abs(after - before * ratio) <= cents + 2e-6 * after;
}

/** Of two middle ratios, the one that changes less. */
function median(ratios: readonly number[]): number {
  const sorted = ratios.toSorted((a, b) => a - b);
  const [lower, upper] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return lower * upper > 1 ? lower : upper;
}

function times(factor: number): string {
  return `×${Number(factor.toPrecision(6))}`;
}
