/** The stocks that two portfolios both hold, as a share of those that either holds: the Jaccard index. */
export function overlapOf(one: readonly string[], other: readonly string[]): number {
  const either = new Set([...one, ...other]).size;
  return (one.length + other.length - either) / either;
}
