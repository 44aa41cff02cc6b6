/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const ZERO = 48;
const SPLITTER = 2 ** 27 + 1;
const MOST_LOW_DIGITS = 7;
/** Far more than the rounding error of the correction below, and far less than matters but at a near tie. */
const MARGIN = 2 ** -40;

/** What rounding takes from a × b, exactly (Dekker's product). */
function productError(a: number, b: number): number {
  const aSplit = a * SPLITTER;
  const bSplit = b * SPLITTER;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The double nearest to digits with at most one decimal mark, where they are too many for a double to hold as a whole
 * number. Files written by pandas are full of them, and a string for each would double the time to read one.
 */
export function longDecimal(bytes: Buffer, start: number, end: number): number {
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let decimals = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) decimals = end - at - 1;
    else if (high < 1e14) high = high * 10 + digit;
    else {
      low = low * 10 + digit;
      lowDigits++;
    }
  }
  if (lowDigits <= MOST_LOW_DIGITS && decimals < POWERS_OF_TEN.length) {
    // The digits are exactly whole + rest. Divide the first, then correct by the remainder.
    const whole = high * POWERS_OF_TEN[lowDigits];
    const rest = productError(high, POWERS_OF_TEN[lowDigits]) + low;
    const divisor = POWERS_OF_TEN[decimals];
    const quotient = whole / divisor;
    const correction = (whole - quotient * divisor - productError(quotient, divisor) + rest) / divisor;
    const value = quotient + correction * (1 + MARGIN);
    if (value === quotient + correction * (1 - MARGIN)) return value;
  }
  const value = Number(bytes.toString("latin1", start, end).replace(",", "."));
  return Number.isFinite(value) ? value : Number.NaN;
}
