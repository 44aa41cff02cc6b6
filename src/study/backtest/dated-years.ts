import { isRecord } from "../../core/plain.js";
import { returnsBy } from "./calendar-returns.js";
import type { Performance } from "./test-period.js";

/** The keys under which a result holds further runs, or lists or records of them. */
const NESTED = ["comparisons", "benchmark", "baselines", "equalWeight", "topScore", "random"];

/** A stored result of any kind, with the dates that 0.1.0 did not store added to each `returnsByYear`. */
export function withDatedYears<Stored>(stored: Stored): Stored {
  if (Array.isArray(stored)) return stored.map(withDatedYears) as Stored;
  if (!isRecord(stored)) return stored;
  const { equity, returnsByYear } = stored as Partial<Performance>;
  return {
    ...stored,
    ...Object.fromEntries(NESTED.filter((key) => key in stored).map((key) => [key, withDatedYears(stored[key])])),
    ...(equity && !returnsByYear?.[0].from && { returnsByYear: returnsBy("year", equity) }),
  };
}
