import { allocating } from "../../core/address-space.js";
import { InputError } from "../../core/errors.js";
import { grouped } from "../../core/text.js";
import { leastCommonReturns } from "../pearson.js";
import { type Moments, momentsOf, type Returns, returnsOf, varies } from "../returns.js";

/** Stocks in a block. The kernel works on one pair of blocks at a time. */
export const BLOCK = 64;
export const TILE_BYTES = BLOCK * BLOCK * 8;
/** A thread's working tiles: the result, the common days, and sums and squares for each side. */
export const TILES_PER_THREAD = 6;
/** What 1.0 becomes as a 16-bit integer. */
export const SCREEN_UNIT = 32767;

const PAGE = 65536;
const MOST_PAGES = 65536;

/** Byte addresses in the kernel's memory. Stocks are stored in strips of four, so that one load serves several. */
interface Addresses {
  /** f64 [strip][day][4]: each series centred and scaled to length 1, and 0 where it is missing. */
  exact: number;
  /** i16 [strip][pair of days][4][2]: the same, rounded, for the screened blocks. */
  rounded: number;
  /** A bit for each stock and day, set where there is a return. */
  present: number;
  /** i32: the missing days of the stock in slot s are `gapDays[gapStarts[s] … gapStarts[s + 1])`. */
  gapStarts: number;
  gapDays: number;
  tiles: number;
}

/** Returns laid out for the kernel. It is plain data over shared memory, so threads take it without a copy. */
export interface Packed {
  returns: Returns;
  /** The stock in each slot. */
  order: Int32Array;
  blocks: number;
  /** How many threads have working tiles. */
  threads: number;
  /** The first blocks, whose stocks are all complete and have a 16-bit copy. */
  screenedBlocks: number;
  /** No screened correlation is further than this from its f64 value. */
  screenError: number;
  memory: WebAssembly.Memory;
  at: Addresses;
  /** Where the same returns are scanned again and again: each tile as it was computed, and whether it has been. */
  kept?: { tiles: Float64Array; computed: Int32Array };
}

/** Lays out `returns` for `threads` threads. With `screen`, complete stocks come first and get a 16-bit copy. */
export function pack(returns: Returns, threads: number, screen: boolean): Packed {
  const { stocks, days } = returns;
  const all = Array.from({ length: stocks }, (_, stock) => stock);
  const byStock = all.map((stock) => momentsOf(returnsOf(returns, stock)));
  // A series that cannot be correlated with anything is stored as wholly missing.
  const isUsable = (each: Moments): boolean => varies(each) && each.count >= leastCommonReturns(days);
  const complete = byStock.map((each) => screen && each.count === days && isUsable(each));
  const first = all.filter((stock) => complete[stock]);
  const order = Int32Array.from([...first, ...all.filter((stock) => !complete[stock])]);
  const blocks = Math.ceil(stocks / BLOCK);
  const screenedBlocks = Math.floor(first.length / BLOCK);

  const moments = Array.from(order, (stock) => byStock[stock]);
  const usable = moments.map(isUsable);
  const gaps = moments.reduce((sum, { count }, slot) => sum + days - (usable[slot] ? count : 0), 0);
  const { memory, at } = allocate(returns, blocks * BLOCK, screenedBlocks * BLOCK, gaps, threads);

  const exact = new Float64Array(memory.buffer, at.exact, blocks * BLOCK * days);
  const present = new Int32Array(memory.buffer, at.present, blocks * BLOCK * maskWords(days) * 2);
  const gapStarts = new Int32Array(memory.buffer, at.gapStarts, blocks * BLOCK + 1).fill(gaps);
  const gapDays = new Int32Array(memory.buffer, at.gapDays, gaps);
  for (let slot = 0, gap = 0; slot < stocks; slot++) {
    const series = returnsOf(returns, order[slot]);
    const { mean, spread } = moments[slot];
    const scale = usable[slot] ? 1 / Math.sqrt(spread) : Number.NaN;
    const start = slotOffset(slot, days);
    const mask = slot * maskWords(days) * 2;
    gapStarts[slot] = gap;
    for (let t = 0; t < days; t++) {
      const value = (series[t] - mean) * scale;
      if (Number.isNaN(value)) gapDays[gap++] = t;
      else {
        exact[start + 4 * t] = value;
        present[mask + (t >>> 5)] |= 1 << t;
      }
    }
  }
  const rounded = new Int16Array(memory.buffer, at.rounded, screenedBlocks * BLOCK * dayPairs(days) * 2);
  const screenError = round(exact, rounded, screenedBlocks * BLOCK, days);
  return { returns, order, blocks, threads, screenedBlocks, screenError, memory, at };
}

/** Where a slot's first day is, in elements, among strips that are `length` elements a stock. */
export function slotOffset(slot: number, length: number): number {
  return (slot & ~3) * length + (slot & 3);
}

export function maskWords(days: number): number {
  return Math.ceil(days / 64);
}

export function dayPairs(days: number): number {
  return Math.ceil(days / 2);
}

function allocate(
  { stocks, days }: Returns,
  slots: number,
  screenedSlots: number,
  gaps: number,
  threads: number,
): Pick<Packed, "memory" | "at"> {
  let end = 0;
  const take = (bytes: number): number => {
    const start = end;
    end += Math.ceil(bytes / 64) * 64;
    return start;
  };
  const at = {
    exact: take(slots * days * 8),
    rounded: take(screenedSlots * dayPairs(days) * 4),
    present: take(slots * maskWords(days) * 8),
    gapStarts: take((slots + 1) * 4),
    gapDays: take(gaps * 4),
    tiles: take(threads * TILES_PER_THREAD * TILE_BYTES),
  };
  const pages = Math.ceil(end / PAGE);
  if (pages >= MOST_PAGES) {
    throw new InputError(
      `${grouped(stocks)} stocks by ${grouped(days)} returns need more than the 4 GB in which correlations are computed.`,
      "Choose a shorter window with [[from]] or [[lookback]].",
    );
  }
  return { memory: allocating(() => new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })), at };
}

/**
 * Fills `rounded`, and returns the bound on a screened correlation's error. If unit vectors x and y are rounded by
 * errors no longer than e, Cauchy–Schwarz puts their dot product within 2e + e² of x·y. The integer sum is exact: it
 * is at most 32767²(1 + e)², under 2³¹. The last term covers the f64 rounding in x·y itself.
 */
function round(exact: Float64Array, rounded: Int16Array, slots: number, days: number): number {
  let worst = 0;
  for (let slot = 0; slot < slots; slot++) {
    const from = slotOffset(slot, days);
    const to = 2 * slotOffset(slot, dayPairs(days));
    let squares = 0;
    for (let t = 0; t < days; t++) {
      const scaled = exact[from + 4 * t] * SCREEN_UNIT;
      const whole = Math.floor(scaled + 0.5);
      rounded[to + 8 * (t >>> 1) + (t & 1)] = whole;
      squares += (scaled - whole) * (scaled - whole);
    }
    worst = Math.max(worst, Math.sqrt(squares) / SCREEN_UNIT);
  }
  return 2 * worst + worst * worst + 4 * days * Number.EPSILON;
}
