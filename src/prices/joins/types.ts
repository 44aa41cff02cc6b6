import type { IsoDate } from "../../core/dates.js";

/** One stock's two histories on the merged dates. A "day" is a position in `dates`. `stored` becomes the result. */
export interface Histories {
  stored: Float64Array;
  incoming: Float64Array;
  dates: readonly IsoDate[];
}

/** The days from `from` up to, but without, `to`. `factor` brings their stored prices to the scale of the new ones. */
export interface Stretch {
  from: number;
  to: number;
  factor: number;
}

/** How a stock's new prices meet its stored ones. */
export type Join =
  /** They agree where they overlap, or meet at an ordinary move. */
  | { kind: "seamless" }
  /** The new prices differ on `days`, by `ratio` if that is steady, and the stored rest stays as it is. */
  | { kind: "replaced"; days: number[]; ratio?: number }
  /** The new prices are on another scale, by a steady or an uneven ratio. `factor` is that of the earlier prices. */
  | { kind: "restated" | "uneven"; stretches: Stretch[]; factor: number }
  /** The same, but the stored prices end later and so keep their scale. The new ones are `level` times as high. */
  | { kind: "backfilled"; stretches: Stretch[]; level: number }
  /** They share no day, and the later history starts on `day` at a split's `ratio` to the earlier. */
  | { kind: "split"; earlier: "stored" | "incoming"; lastEarlier: number; day: number; ratio: number }
  /** They share no day, and the later history starts on `day` with a large move that no split explains. */
  | { kind: "jump"; day: number; ratio: number };
