/** Why stocks are left out, each as it reads after a count. */
export const EXCLUSION_KINDS = {
  "not-member": "outside [[members]]",
  "no-prices": "with no price in the window",
  coverage: "with too few prices ([[minCoverage]])",
  ended: "with no recent price, or the same one repeated",
  constant: "whose returns do not vary",
  "min-price": "under [[minPrice]]",
  stale: "with stale prices ([[screens=false]] keeps them)",
  "bad-tick": "with a bad tick ([[screens=false]] keeps them)",
  unscored: "with no score in [[scores]]",
  pinned: "whose price has stopped moving ([[skipPinned]])",
  "max-volatility": "over [[maxVolatility]]",
  "min-traded": "under [[minTraded]]",
  "most-traded": "outside [[mostTraded]]",
  excluded: "named by [[exclude]]",
} as const;

export interface Exclusion {
  ticker: string;
  kind: keyof typeof EXCLUSION_KINDS;
  reason: string;
}

/** Why one stock is left out, if it is. */
export type Verdict = Omit<Exclusion, "ticker"> | undefined;

/** Such as "12 with too few prices (--min-coverage)", one for each kind that occurs. */
export function countExclusions(excluded: readonly Exclusion[]): string[] {
  return Object.entries(EXCLUSION_KINDS).flatMap(([kind, words]) => {
    const count = excluded.filter((exclusion) => exclusion.kind === kind).length;
    return count > 0 ? [`${count} ${words}`] : [];
  });
}
