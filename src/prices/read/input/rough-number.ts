import { POWERS_OF_TEN } from "./long-decimal.js";

const ZERO = 48;
const NINE = 57;
const DOLLAR = 36;
const COMMA = 44;
const POINT = 46;

/**
 * A cell such as 1531000, $139.06 or 1,531,000 without making a string, to about 15 digits. NaN for any other form.
 * `mark` is the code of the decimal mark.
 */
export function roughNumber(bytes: Buffer, start: number, end: number, mark: number): number {
  const separator = mark === POINT ? COMMA : POINT;
  const first = bytes[start] === DOLLAR ? start + 1 : start;
  let digits = 0;
  let at = first;
  for (; at < end && bytes[at] >= ZERO && bytes[at] <= NINE; at++) digits = digits * 10 + (bytes[at] - ZERO);
  if (at === first) return Number.NaN;
  if (at === end) return digits;
  if (bytes[at] === separator && (at - first > 3 || digits === 0)) return Number.NaN;
  while (at + 3 < end && bytes[at] === separator) {
    for (const last = ++at + 3; at < last; at++) {
      if (bytes[at] < ZERO || bytes[at] > NINE) return Number.NaN;
      digits = digits * 10 + (bytes[at] - ZERO);
    }
  }
  if (at === end) return digits;
  const decimals = end - at - 1;
  if (bytes[at] !== mark || decimals >= POWERS_OF_TEN.length) return Number.NaN;
  for (at++; at < end; at++) {
    if (bytes[at] < ZERO || bytes[at] > NINE) return Number.NaN;
    digits = digits * 10 + (bytes[at] - ZERO);
  }
  return digits / POWERS_OF_TEN[decimals];
}
