import { dayNumber } from "../../core/dates.js";
import { nearestSplit } from "../quality/splits.js";
import { agree, isCorrection, JUMP, measureOverlap, type Overlap, rescalingFor } from "./overlap.js";
import type { Histories, Join } from "./types.js";

/** Across a longer hole, a price may well halve or double by itself. */
const LONGEST_SEAM_DAYS = 10;

/** Tells how the histories meet, and changes neither. */
export function classifyJoin(histories: Histories): Join {
  const { stored, incoming } = histories;
  const shared: number[] = [];
  for (let t = 0; t < stored.length; t++) if (stored[t] > 0 && incoming[t] > 0) shared.push(t);
  if (shared.length === 0) return classifyApart(histories);
  const changed = shared.filter((t) => !agree(stored[t], incoming[t], 1));
  if (changed.length === 0) return { kind: "seamless" };
  return classifyOverlapping(histories, measureOverlap(histories, shared), changed);
}

function classifyOverlapping(histories: Histories, overlap: Overlap, changed: number[]): Join {
  const { steady, typical, before } = overlap;
  const replaced: Join = { kind: "replaced", days: changed, ratio: steady ? typical : undefined };
  if (isCorrection(histories, overlap)) return replaced;

  const { head, tail, stretches } = rescalingFor(histories, overlap);
  const storedEndsLater = lastPriced(histories.stored) > lastPriced(histories.incoming);
  if (storedEndsLater && tail !== 1) return { kind: "backfilled", stretches, level: tail };
  if (stretches.every(({ factor }) => factor === 1)) return replaced;
  return { kind: steady ? "restated" : "uneven", stretches, factor: before >= 0 ? head : typical };
}

function classifyApart(histories: Histories): Join {
  const { stored, incoming, dates } = histories;
  const earlier = lastPriced(stored) < lastPriced(incoming) ? "stored" : "incoming";
  const later = earlier === "stored" ? incoming : stored;
  const lastEarlier = lastPriced(histories[earlier]);
  if (lastEarlier < 0) return { kind: "seamless" };

  const day = later.findIndex((price, t) => t > lastEarlier && price > 0);
  const move = later[day] / histories[earlier][lastEarlier];
  if (Math.abs(Math.log(move)) < JUMP) return { kind: "seamless" };

  const split = nearestSplit(move);
  const interleaved = later.some((price, t) => t < lastEarlier && price > 0);
  const close = dayNumber(dates[day]) - dayNumber(dates[lastEarlier]) <= LONGEST_SEAM_DAYS;
  if (split && close && !interleaved) return { kind: "split", earlier, lastEarlier, day, ratio: split };
  return { kind: "jump", day, ratio: move };
}

function lastPriced(series: Float64Array): number {
  return series.findLastIndex((price) => price > 0);
}
