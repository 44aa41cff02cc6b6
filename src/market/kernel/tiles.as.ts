// AssemblyScript, compiled to WebAssembly SIMD by the build. `pack.ts` describes the memory that it reads.
// A tile is 64 × 64 doubles, row by row: the pairs of one block of 64 stocks with another.

const BLOCK: usize = 64;
const ROW: usize = BLOCK * 8;

/** Dot products of two blocks in f64. Each lane adds up its days in order, exactly as `dotPair` does. */
export function dotTile(rows: usize, columns: usize, days: usize, tile: usize): void {
  const strip = days * 32;
  for (let i: usize = 0; i < BLOCK / 4; i++) {
    for (let j: usize = 0; j < BLOCK / 4; j++) {
      let a = rows + i * strip;
      let b = columns + j * strip;
      const end = a + strip;
      let s00 = f64x2.splat(0);
      let s01 = s00;
      let s10 = s00;
      let s11 = s00;
      let s20 = s00;
      let s21 = s00;
      let s30 = s00;
      let s31 = s00;
      do {
        const b0 = v128.load(b);
        const b1 = v128.load(b, 16);
        let x = v128.load64_splat(a);
        s00 = f64x2.add(s00, f64x2.mul(x, b0));
        s01 = f64x2.add(s01, f64x2.mul(x, b1));
        x = v128.load64_splat(a, 8);
        s10 = f64x2.add(s10, f64x2.mul(x, b0));
        s11 = f64x2.add(s11, f64x2.mul(x, b1));
        x = v128.load64_splat(a, 16);
        s20 = f64x2.add(s20, f64x2.mul(x, b0));
        s21 = f64x2.add(s21, f64x2.mul(x, b1));
        x = v128.load64_splat(a, 24);
        s30 = f64x2.add(s30, f64x2.mul(x, b0));
        s31 = f64x2.add(s31, f64x2.mul(x, b1));
        a += 32;
        b += 32;
      } while (a < end);
      const out = tile + i * 4 * ROW + j * 32;
      storeClamped(out, s00, s01);
      storeClamped(out + ROW, s10, s11);
      storeClamped(out + 2 * ROW, s20, s21);
      storeClamped(out + 3 * ROW, s30, s31);
    }
  }
}

/** Rounding can carry a perfect correlation just past ±1. */
function storeClamped(out: usize, low: v128, high: v128): void {
  const most = f64x2.splat(1);
  const least = f64x2.splat(-1);
  storeFour(out, f64x2.pmax(f64x2.pmin(low, most), least), f64x2.pmax(f64x2.pmin(high, most), least));
}

function storeFour(out: usize, low: v128, high: v128): void {
  v128.store(out, low);
  v128.store(out, high, 16);
}

/** The f64 dot product of two stocks, given the address of each one's first day. */
export function dotPair(a: usize, b: usize, days: usize): f64 {
  let sum: f64 = 0;
  for (let offset: usize = 0; offset < days * 32; offset += 32) sum += load<f64>(a + offset) * load<f64>(b + offset);
  return sum;
}

/** Dot products of two blocks in 16-bit integers, times `scale`: four times as many days an instruction. */
export function screenTile(rows: usize, columns: usize, dayPairs: usize, scale: f64, tile: usize): void {
  const strip = dayPairs * 16;
  for (let i: usize = 0; i < BLOCK / 4; i++) {
    for (let j: usize = 0; j < BLOCK / 4; j += 2) {
      let a = rows + i * strip;
      let b = columns + j * strip;
      const end = a + strip;
      let s00 = i32x4.splat(0);
      let s01 = s00;
      let s10 = s00;
      let s11 = s00;
      let s20 = s00;
      let s21 = s00;
      let s30 = s00;
      let s31 = s00;
      do {
        const b0 = v128.load(b);
        const b1 = v128.load(b + strip);
        let x = v128.load32_splat(a);
        s00 = i32x4.add(s00, i32x4.dot_i16x8_s(x, b0));
        s01 = i32x4.add(s01, i32x4.dot_i16x8_s(x, b1));
        x = v128.load32_splat(a, 4);
        s10 = i32x4.add(s10, i32x4.dot_i16x8_s(x, b0));
        s11 = i32x4.add(s11, i32x4.dot_i16x8_s(x, b1));
        x = v128.load32_splat(a, 8);
        s20 = i32x4.add(s20, i32x4.dot_i16x8_s(x, b0));
        s21 = i32x4.add(s21, i32x4.dot_i16x8_s(x, b1));
        x = v128.load32_splat(a, 12);
        s30 = i32x4.add(s30, i32x4.dot_i16x8_s(x, b0));
        s31 = i32x4.add(s31, i32x4.dot_i16x8_s(x, b1));
        a += 16;
        b += 16;
      } while (a < end);
      const out = tile + i * 4 * ROW + j * 32;
      storeScaled(out, s00, scale);
      storeScaled(out + 32, s01, scale);
      storeScaled(out + ROW, s10, scale);
      storeScaled(out + ROW + 32, s11, scale);
      storeScaled(out + 2 * ROW, s20, scale);
      storeScaled(out + 2 * ROW + 32, s21, scale);
      storeScaled(out + 3 * ROW, s30, scale);
      storeScaled(out + 3 * ROW + 32, s31, scale);
    }
  }
}

function storeScaled(out: usize, sums: v128, scale: f64): void {
  const factor = f64x2.splat(scale);
  const low = f64x2.convert_low_i32x4_s(sums);
  const high = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(sums, sums, 2, 3, 2, 3));
  storeFour(out, f64x2.mul(low, factor), f64x2.mul(high, factor));
}

/**
 * What the stocks of `block` lose on the days that another block's stocks miss. Row r of `sums` and `squares` gets
 * the 64 sums over the missing days of the other block's stock r, which `gapStarts[r]` finds in `gapDays`.
 */
export function gapSums(
  block: usize,
  days: usize,
  gapStarts: usize,
  gapDays: usize,
  sums: usize,
  squares: usize,
): void {
  for (let j: usize = 0; j < BLOCK / 4; j++) {
    const strip = block + j * days * 32;
    for (let r: usize = 0; r < BLOCK; r++) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let square0 = sum0;
      let square1 = sum0;
      const end = gapDays + load<usize>(gapStarts + r * 4, 4) * 4;
      for (let gap = gapDays + load<usize>(gapStarts + r * 4) * 4; gap < end; gap += 4) {
        const day = strip + load<usize>(gap) * 32;
        const x0 = v128.load(day);
        const x1 = v128.load(day, 16);
        sum0 = f64x2.add(sum0, x0);
        sum1 = f64x2.add(sum1, x1);
        square0 = f64x2.add(square0, f64x2.mul(x0, x0));
        square1 = f64x2.add(square1, f64x2.mul(x1, x1));
      }
      storeFour(sums + r * ROW + j * 32, sum0, sum1);
      storeFour(squares + r * ROW + j * 32, square0, square1);
    }
  }
}

/** How many days each pair of two blocks has in common, from bit masks of `words` 64-bit words a stock. */
export function commonDays(rows: usize, columns: usize, words: usize, tile: usize): void {
  const mask = words * 8;
  for (let i: usize = 0; i < BLOCK; i++) {
    for (let j: usize = 0; j < BLOCK; j++) {
      const a = rows + i * mask;
      const b = columns + j * mask;
      let count: u64 = 0;
      for (let word: usize = 0; word < mask; word += 8) count += popcnt<u64>(load<u64>(a + word) & load<u64>(b + word));
      store<f64>(tile + i * ROW + j * 8, f64(i32(count)));
    }
  }
}

/**
 * Turns the dot products of whole series into correlations over each pair's common days. A whole series has sum 0 and
 * squares 1, so over those days it has that less what the gaps take. `tile` is followed by five more: the common days,
 * and the sums and squares of `gapSums` for the rows and for the columns. A pair with fewer than `least` days gets NaN.
 * One that is left with `leastSpread` or less gets Infinity, and the number of those is returned.
 */
export function correctTile(tile: usize, least: f64, leastSpread: f64): i32 {
  const next = BLOCK * ROW;
  let doubtful = 0;
  for (let i: usize = 0; i < BLOCK; i++) {
    for (let j: usize = 0; j < BLOCK; j++) {
      const pair = tile + i * ROW + j * 8;
      const mirrored = tile + j * ROW + i * 8;
      const count = load<f64>(pair + next);
      const x = load<f64>(mirrored + 2 * next);
      const y = load<f64>(pair + 4 * next);
      const xx = 1 - load<f64>(mirrored + 3 * next) - (x * x) / count;
      const yy = 1 - load<f64>(pair + 5 * next) - (y * y) / count;
      let value = f64.NaN;
      if (count >= least && xx > leastSpread && yy > leastSpread) {
        value = max(-1.0, min(1.0, (load<f64>(pair) - (x * y) / count) / sqrt(xx * yy)));
      } else if (count >= least) {
        value = f64.POSITIVE_INFINITY;
        doubtful++;
      }
      store<f64>(pair, value);
    }
  }
  return doubtful;
}

/** Writes the sum of a tile's pairs in their order, how many are NaN, and the highest. On the diagonal, each counts once. */
export function summariseTile(tile: usize, height: usize, width: usize, diagonal: bool, out: usize): void {
  let sum: f64 = 0;
  let unjudged = 0;
  let highest = f64.NEGATIVE_INFINITY;
  for (let i: usize = 0; i < height; i++) {
    for (let j: usize = diagonal ? i + 1 : 0; j < width; j++) {
      const value = load<f64>(tile + i * ROW + j * 8);
      // biome-ignore lint/suspicious/noGlobalIsNan: this is AssemblyScript's own, for doubles
      if (isNaN<f64>(value)) unjudged++;
      else sum += value;
      if (value > highest) highest = value;
    }
  }
  store<f64>(out, sum);
  store<f64>(out, f64(unjudged), 8);
  store<f64>(out, highest, 16);
}

/** Writes two words for each half of each row: a bit for each value under `low`, and one for each that is at most `high`. */
export function compareTile(tile: usize, low: f64, high: f64, out: usize): void {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  for (let half: usize = 0; half < 2 * BLOCK; half++) {
    let under = 0;
    let atMost = 0;
    for (let j = 0; j < 32; j += 2) {
      const values = v128.load(tile + half * 256 + usize(j) * 8);
      under |= i64x2.bitmask(f64x2.lt(values, lows)) << j;
      atMost |= i64x2.bitmask(f64x2.le(values, highs)) << j;
    }
    store<i32>(out + half * 8, under);
    store<i32>(out + half * 8, atMost, 4);
  }
}
