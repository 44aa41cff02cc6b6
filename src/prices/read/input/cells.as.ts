// AssemblyScript, compiled to WebAssembly SIMD by the build: `Scanner`'s work on text without quotes or padding, three
// times as fast. It finds the separators 16 bytes at a time, and converts up to eight characters in one 64-bit word.

const LF: u8 = 10;
const CR: u8 = 13;
const SPACE: u8 = 32;
const QUOTE: u8 = 34;
const DOLLAR: u8 = 36;
const ZERO: u8 = 48;
/** The same as in `scanner.ts`. */
const TOO_LONG: f64 = -1;
const OTHER_TEXT: f64 = -2;
const EXACT_BELOW: f64 = 9007199254740992;
const MOST_DECIMALS = 22;
/** A 1 in each byte. */
const EACH: u64 = u64.MAX_VALUE / 255;

/** Digits, with at most a dollar sign and a decimal mark. The powers of ten are at address 0. */
function anyNumber(start: usize, end: usize, mark: i32): f64 {
  const first = load<u8>(start) === DOLLAR ? start + 1 : start;
  let digits: f64 = 0;
  let decimals = -1;
  if (first === end) return OTHER_TEXT;
  for (let at = first; at < end; at++) {
    const byte = i32(load<u8>(at));
    if (u32(byte - ZERO) < 10) {
      digits = digits * 10 + f64(byte - ZERO);
      if (decimals >= 0) decimals++;
    } else if (byte === mark && decimals < 0 && at > first) decimals = 0;
    else return OTHER_TEXT;
  }
  return digits < EXACT_BELOW && decimals <= MOST_DECIMALS ? digits / load<f64>(8 * max(decimals, 0)) : TOO_LONG;
}

/** The same, and NaN for a blank. Nearly all cells take one path, as a wrong guess of the processor costs more than it. */
function cellValue(start: usize, end: usize, mark: i32): f64 {
  const length = u64(end - start);
  if (length > 8) return anyNumber(start, end, mark);
  // The characters less "0" end at the highest byte, and zeros lead.
  const shift = 64 - 8 * length;
  let word = select<u64>((load<u64>(start) ^ (EACH * ZERO)) << shift, 0, length > 0);
  const others = (((word & (EACH * 0x7f)) + EACH * 0x76) | word) & (EACH * 0x80);
  const place = ctz(others) & ~7;
  const isOneMark = i32(popcnt(others) === 1) & i32(i32(u8(word >> place)) === (mark ^ ZERO)) & i32(place > shift);
  if (!(i32(others === 0) | isOneMark)) return anyNumber(start, end, mark);
  const before = (u64(1) << place) - 1;
  word = select<u64>(((word & before) << 8) | (word & (~before << 8)), word, isOneMark);
  // Neighbours are joined into pairs of digits, then fours, then all eight.
  word = (word * 10 + (word >> 8)) & ((u64.MAX_VALUE / 0xffff) * 0xff);
  word = (word * 100 + (word >> 16)) & ((u64.MAX_VALUE / 0xffffffff) * 0xffff);
  const digits = u32(word * 10000 + (word >> 32));
  const divisor = load<u64>(select<usize>(usize(56 - place), 0, isOneMark));
  return f64(i32(digits)) / reinterpret<f64>(select<u64>(divisor, reinterpret<u64>(f64.NaN), length > 0));
}

function bitsOf(bytes: v128, byte: u8): i32 {
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(byte)));
}

/**
 * Fills the arrays of a `Scanned` from whole lines, which 64 zero bytes follow, and gives the number of records. Gives
 * −1 for text with a quote, a cell that starts with a space, or a line that ends in CR alone.
 */
export function scanPlain(
  text: usize,
  length: usize,
  delimiter: u8,
  mark: i32,
  wanted: i32,
  rows: usize,
  starts: usize,
  ends: usize,
  values: usize,
): i32 {
  let records = 0;
  let cell: usize = 0;
  let column = 0;
  let start: usize = 0;
  let loneReturns = 0;
  for (let block: usize = 0; block < length; block += 64) {
    let stops: u64 = 0;
    for (let part: usize = 0; part < 64; part += 16) {
      const bytes = v128.load(text + block + part);
      if (bitsOf(bytes, QUOTE)) return -1;
      loneReturns += popcnt(bitsOf(bytes, CR));
      stops |= u64(bitsOf(bytes, delimiter) | bitsOf(bytes, LF)) << u64(part);
    }
    for (; stops; stops &= stops - 1) {
      const stop = block + usize(ctz(stops));
      const endsLine = load<u8>(text + stop) === LF;
      let end = stop;
      if (endsLine && stop > start && load<u8>(text + stop - 1) === CR) {
        end--;
        loneReturns--;
      }
      if (load<u8>(text + start) === SPACE) return -1;
      store<u32>(starts + 4 * cell, u32(start));
      store<u32>(ends + 4 * cell, u32(end));
      if (wanted & (1 << column++)) store<f64>(values + 8 * cell, cellValue(text + start, text + end, mark));
      else store<f64>(values + 8 * cell, end > start ? OTHER_TEXT : f64.NaN);
      cell++;
      start = stop + 1;
      if (!endsLine) continue;
      const row = rows + 12 * records++;
      store<i32>(row, column);
      store<i32>(row, 1, 4);
      store<u32>(row, u32(start), 8);
      column = 0;
    }
  }
  return loneReturns > 0 ? -1 : records;
}
