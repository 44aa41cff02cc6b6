// One series, exactly, as its difference from a similar one: its "guide". Each value is predicted from the guide, and
// only the bits in which the prediction is wrong are kept. A corrected price then costs a few bytes, and a history that
// a vendor has restated for a dividend costs about a byte a price. This is part of the database's format.
import { constants, deflateRawSync, inflateRawSync } from "node:zlib";

export type Values = Float64Array | Float32Array;

/** The precision to which a series was rounded. A prediction that is rounded likewise shares more bits with it. */
interface Precision {
  round(value: number): number;
  restore(rounded: number): number;
}

const same = (value: number): number => value;

function decimals(scale: number): Precision {
  return { round: (value) => Math.round(value * scale), restore: (units) => units / scale };
}

/** The coarsest first. A delta's first byte is an index into this list. */
const PRECISIONS: readonly Precision[] = [
  ...[1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12].map(decimals),
  { round: Math.fround, restore: same },
  { round: same, restore: same },
];

const WIDTH = Float64Array.BYTES_PER_ELEMENT;
const scratch = new Float64Array(1);
const bytes = new Uint8Array(scratch.buffer);
/** NaN has many bit patterns, and which one a machine writes is not fixed. */
const NAN_BYTES = Uint8Array.of(0, 0, 0, 0, 0, 0, 0xf8, 0x7f);

/** The bytes of a number, until the next call. */
function bytesOf(value: number): Uint8Array {
  scratch[0] = value;
  return Number.isNaN(value) ? NAN_BYTES : bytes;
}

/** Flips the bits of day `t` that are set in `value`. Like bytes of all days lie together, and so compress well. */
function flip(planes: Uint8Array, t: number, value: number): void {
  const own = bytesOf(value);
  const days = planes.length / WIDTH;
  for (let byte = 0; byte < WIDTH; byte++) planes[byte * days + t] ^= own[byte];
}

/** Calls `settle` with each day's prediction, in order. It returns the day's true value. */
function predict(guide: Values, settle: (t: number, predicted: number) => number): void {
  let ratio = 1;
  let last = guide[0];
  for (let t = 0; t < guide.length; t++) {
    // Where only one of the two has prices, that is likely to go on, and the guide is of no use.
    const inStep = t === 0 || Number.isNaN(last) === Number.isNaN(guide[t - 1]);
    last = settle(t, inStep ? guide[t] * ratio : last);
    if (last > 0 && guide[t] > 0) ratio = last / guide[t];
  }
}

/** `guide` has as many days as `values`. */
export function encodeDelta(values: Values, guide: Values): Buffer {
  const index = PRECISIONS.findIndex(({ round, restore }) =>
    values.every((value) => Object.is(restore(round(value)), value)),
  );
  const { round } = PRECISIONS[index];
  const planes = new Uint8Array(WIDTH * values.length);
  predict(guide, (t, predicted) => {
    flip(planes, t, round(values[t]));
    flip(planes, t, round(predicted));
    return values[t];
  });
  return Buffer.concat([Uint8Array.of(index), deflateRawSync(planes, { strategy: constants.Z_RLE })]);
}

export function decodeDelta(delta: Uint8Array, guide: Values): Float64Array {
  const { round, restore } = PRECISIONS[delta[0]];
  const planes = inflateRawSync(delta.subarray(1));
  const values = new Float64Array(guide.length);
  predict(guide, (t, predicted) => {
    flip(planes, t, round(predicted));
    for (let byte = 0; byte < WIDTH; byte++) bytes[byte] = planes[byte * values.length + t];
    values[t] = restore(scratch[0]);
    return values[t];
  });
  return values;
}
