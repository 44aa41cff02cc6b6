// What the size and sign of a file's values say of their kind and unit.
import type { Piece } from "./body/piece.js";
import { isoDateOf } from "./cells/dates.js";
import { isMissingCode, RETURN_UNITS, type ReturnUnit } from "./return-units.js";

/** Returns have both signs: the share of them that is negative lies between these. */
const NEGATIVE_SHARE = { least: 0.15, most: 0.85 };
/** The median size of the values, for prices and for returns that are written in percent. */
export const TYPICAL = { leastPrice: 0.5, mostPercent: 10 };
/** By the most days between dates: the median size that fractions seldom pass, even a volatile stock's. */
const LARGEST_FRACTION = [
  { days: 4, size: 0.07 },
  { days: 10, size: 0.12 },
  { days: 45, size: 0.2 },
  { days: 135, size: 0.4 },
  { days: Number.POSITIVE_INFINITY, size: 0.8 },
];
/** Fewer values than this may all be from wild days, so they pass for fractions up to `size`. */
export const FEW = { values: 10, size: 0.2 };
/** A loss beyond −1, or a % in the header, shows percentages, unless the values are this many times too small. */
const TOO_SMALL = 2;
/** Gross returns have a median in this range. */
const NEAR_ONE = { least: 0.8, most: 1.3 };
const SAMPLE_SIZE = 5000;
const DAY_MS = 86_400_000;

export function median(values: number[]): number {
  return Float64Array.from(values).sort()[(values.length - 1) >> 1];
}

/** The places of values other than zero, from all over the array. */
function samplePlaces(values: Float64Array, size: number): number[] {
  const places: number[] = [];
  const step = Math.ceil(values.length / size);
  for (let at = 0; at < values.length; at += step) if (values[at]) places.push(at);
  return places;
}

/** Prices may be negative by mistake, but not often and all near zero. */
export function looksLikeReturns(values: Float64Array): boolean {
  const sample = samplePlaces(values, Math.min(Math.max(300, values.length / 100), 10_000)).map((at) => values[at]);
  const negative = sample.filter((value) => value < 0).length;
  if (negative === 0 || negative < NEGATIVE_SHARE.least * sample.length) return false;
  const typical = median(sample.map(Math.abs));
  return (
    negative < NEGATIVE_SHARE.most * sample.length &&
    typical < (negative > 2 ? TYPICAL.mostPercent : TYPICAL.leastPrice)
  );
}

/** Whether fractions are too steadily large to be returns. */
export function looksLikeLevels(fractions: Float64Array): boolean {
  const sample = samplePlaces(fractions, SAMPLE_SIZE).map((at) => fractions[at]);
  return sample.length >= FEW.values && sample.every((value) => value > 0) && median(sample) > TYPICAL.leastPrice;
}

/** Gross returns scatter around 1 anew each day, whereas a price near 1 takes steps that are small beside its drift. */
function hoversAtOne(sample: number[], steps: number[]): boolean {
  const typical = median(sample);
  if (sample.some((value) => value < 0) || !(typical > NEAR_ONE.least && typical < NEAR_ONE.most)) return false;
  const step = median(steps.filter((size) => size >= 0));
  return sample.length < FEW.values || 2 * step > median(sample.map((value) => Math.abs(value - 1)));
}

/** What is known of the returns without a % sign in one or more files. */
export interface Evidence {
  /** How many were looked at, zeros and codes aside. */
  count: number;
  /** Their median size. */
  typical: number;
  allPositive: boolean;
  /** The median size that fractions seldom pass, as far apart as these dates are. */
  largestFraction: number;
  /** The unit that fits them best. */
  unit: ReturnUnit;
  /** More than their size shows the unit. */
  forced: boolean;
}

export function evidenceOf(pieces: Piece[]): Evidence {
  const [sample, steps]: number[][] = [[], []];
  let hinted = false;
  for (const { prices, percentSigns, percentHeader } of pieces) {
    const bare = prices.map((value, at) => (isMissingCode(value) || percentSigns?.[at] === 1 ? Number.NaN : value));
    hinted ||= percentHeader === true || bare.some((value) => value < -1);
    // A sparse table may have nothing at the sampled places, so the blanks go first.
    const values = bare.filter(Boolean);
    for (const at of samplePlaces(values, Math.ceil(SAMPLE_SIZE / pieces.length))) {
      sample.push(values[at]);
      steps.push(Math.abs(values[at + 1] - values[at]));
    }
  }
  const typical = median(sample.map(Math.abs));
  const spacing = spacingOf(pieces);
  const { size } = LARGEST_FRACTION.find(({ days }) => spacing <= days) ?? FEW;
  const largestFraction = sample.length < FEW.values ? Math.max(size, FEW.size) : size;
  const forced = hinted && TOO_SMALL * typical > size;
  const unit = hoversAtOne(sample, steps) ? "gross" : forced || typical > largestFraction ? "percent" : "fraction";
  const allPositive = sample.every((value) => value > 0);
  return { count: sample.length, typical, allPositive, largestFraction, unit, forced };
}

/** The median number of days between dates, or NaN if there is only one. */
function spacingOf(pieces: Piece[]): number {
  const days = [...new Set(pieces.flatMap(({ days }) => [...days]))].sort((a, b) => a - b);
  const times = days.slice(0, 100).map((day) => Date.parse(isoDateOf(day)));
  return median(times.slice(1).map((time, at) => (time - times[at]) / DAY_MS)) ?? Number.NaN;
}

/** Among other files' returns, a file's are at most this many times smaller or larger. */
const LIKE_THE_OTHERS = { smaller: 15, larger: 10 };

/** Each file's unit. One whose size leaves doubt takes the unit of most others, if that gives it a size like theirs. */
export function likeliestUnits(files: Evidence[]): ReturnUnit[] {
  const judged = files.filter(({ count }) => count > 0);
  const usual = (["fraction", "percent"] as const).find(
    (unit) => 2 * judged.filter((file) => file.unit === unit).length > judged.length,
  );
  if (!usual) return files.map(({ unit }) => unit);
  const sizeOf = ({ typical }: Evidence): number => RETURN_UNITS[usual].toFraction(typical);
  const others = median(judged.filter(({ unit }) => unit === usual).map(sizeOf));
  return files.map((file) => {
    const alike = sizeOf(file) > others / LIKE_THE_OTHERS.smaller && sizeOf(file) < others * LIKE_THE_OTHERS.larger;
    return alike && !file.forced && file.unit !== "gross" ? usual : file.unit;
  });
}
