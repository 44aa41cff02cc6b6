const RATIOS = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100];
/** Room for the day's own move. It is narrower for 3-for-2, which an ordinary bad day can resemble. */
const tolerance = (ratio: number): number => (ratio < 2 ? 0.02 : 0.06);

/** The price ratio of the common split or reverse split that `move` (after / before) is close to, if any. */
export function nearestSplit(move: number): number | undefined {
  const size = Math.abs(Math.log(move));
  const ratio = RATIOS.find((candidate) => Math.abs(size - Math.log(candidate)) < tolerance(candidate));
  return ratio && (move < 1 ? 1 / ratio : ratio);
}

/** "2-for-1 split" for a price ratio of 0.5. */
export function splitName(ratio: number): string {
  const size = Math.round(2 * Math.max(ratio, 1 / ratio)) / 2;
  const [more, fewer] = size === 1.5 ? [3, 2] : [size, 1];
  return ratio < 1 ? `${more}-for-${fewer} split` : `${fewer}-for-${more} reverse split`;
}
