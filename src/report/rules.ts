// A pick's rules in words, for the terminal and the report.
import { basename } from "node:path";
import { asFlag } from "../core/option-names.js";
import { counted, grouped, percent } from "../core/text.js";
import { SCORES } from "../market/scores.js";
import { optionsOfGoal } from "../portfolio/goals.js";
import type { PickSettings } from "../portfolio/options.js";

type Rules = Omit<PickSettings, "theta" | "density" | "k"> & { maxChanges?: number };

const said = (...parts: (string | false | undefined)[]): string[] => parts.filter((part) => typeof part === "string");

/** The limits on the holdings, such as "exactly 20 holdings". */
export function limitsInWords(rules: Rules): string[] {
  const { holdings, maxHoldings, maxPerSector, maxCorrelation = 1, topShare, minWeight, maxWeight } = rules;
  return said(
    holdings !== undefined && `exactly ${counted(holdings, "holding")}`,
    maxHoldings !== undefined && `at most ${counted(maxHoldings, "holding")}`,
    rules.maxChanges !== undefined && `at most ${counted(rules.maxChanges, "change")} at a time`,
    maxPerSector !== undefined && `at most ${maxPerSector} a sector`,
    maxCorrelation < 1 && `no two correlate above ${maxCorrelation}`,
    topShare !== undefined && `among the best ${percent(topShare, 0)} by score`,
    !!minWeight && `at least ${percent(minWeight)} in each`,
    maxWeight !== undefined && `at most ${percent(maxWeight)} in one stock`,
  );
}

/** Which stocks were eligible, beyond having good prices. */
export function universeInWords(rules: Rules): string[] {
  const { members, membersFile = "the list", mostTraded, minTraded, maxVolatility, skipPinned } = rules;
  return said(
    members && `members of ${basename(membersFile)}`,
    mostTraded !== undefined && `the ${grouped(mostTraded)} most traded`,
    minTraded !== undefined && `trading at least ${grouped(minTraded)} a day`,
    maxVolatility !== undefined && `volatility up to ${percent(maxVolatility, 0)}`,
    skipPinned === true && "no pinned prices",
  );
}

/** Such as "weekly pearson correlation". */
export function correlationInWords({ interval = "daily", correlation }: Rules): string {
  return `${interval === "daily" ? "" : `${interval} `}${correlation} correlation`;
}

/** What the score means, to follow "The score is". */
export function scoreInWords({ score }: Rules): string {
  return SCORES[score].help;
}

/** A result's goal in full, as the flags that it came to once any others had overridden it. */
export function goalInFull(options: Pick<PickSettings, "goal">): string | undefined {
  if (!options.goal) return undefined;
  const values: Record<string, unknown> = options;
  const flags = optionsOfGoal(options.goal).flatMap((name) =>
    values[name] === undefined ? [] : asFlag(name, String(values[name])),
  );
  return `${options.goal}: ${flags.join(" ")}`;
}
