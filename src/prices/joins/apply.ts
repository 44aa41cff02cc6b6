import type { Histories, Join, Stretch } from "./types.js";

/** Blanks the new prices of 0 or less that would replace usable ones, and gives their days. */
export function dropUnusable({ stored, incoming }: Histories): number[] {
  const dropped: number[] = [];
  for (let t = 0; t < stored.length; t++) {
    if (!(incoming[t] <= 0 && stored[t] > 0)) continue;
    incoming[t] = Number.NaN;
    dropped.push(t);
  }
  return dropped;
}

/** Brings the histories to one scale, and then writes the new prices over the stored ones. */
export function applyJoin(histories: Histories, join: Join): void {
  const { stored, incoming } = histories;
  if (join.kind === "restated" || join.kind === "uneven") {
    for (const stretch of join.stretches) rescale(stored, stretch);
  } else if (join.kind === "backfilled") {
    for (const stretch of join.stretches) rescale(stored, { ...stretch, factor: stretch.factor / join.level });
    for (let t = 0; t < incoming.length; t++) incoming[t] /= join.level;
  } else if (join.kind === "split") {
    rescale(histories[join.earlier], { from: 0, to: join.lastEarlier + 1, factor: join.ratio });
  }
  for (let t = 0; t < stored.length; t++) if (!Number.isNaN(incoming[t])) stored[t] = incoming[t];
}

function rescale(series: Float64Array, { from, to, factor }: Stretch): void {
  for (let t = from; t < to; t++) series[t] *= factor;
}
