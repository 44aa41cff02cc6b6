// The words in which the terminal, the report and the app say how firm a portfolio's holdings are.
import { counted, fixed, listed, percent } from "../../core/text.js";

/** "required" is a stock that the rule must include, which no resample can drop. */
export type Standing = "firm" | "borderline" | "luck" | "required";

/** How often one stock is picked. */
export interface Frequency {
  ticker: string;
  /** The resamples in which it was, and their share. */
  count: number;
  share: number;
  /** Whether the portfolio holds it, and at what weight: 0 if not. */
  held: boolean;
  weight: number;
  /** Null for a stock that the portfolio does not hold. */
  standing: Standing | null;
}

/** A firm holding is likelier picked than not. A lucky one is passed over at least three times in four. */
export const FIRM_SHARE = 0.5;
export const LUCKY_SHARE = 0.25;

export function standingOf(share: number): Standing {
  return share >= FIRM_SHARE ? "firm" : share < LUCKY_SHARE ? "luck" : "borderline";
}

const MOST_NAMED = 10;

/** The answer first, then which holdings stand where, and what was missed. */
export function stabilityInWords(frequency: readonly Frequency[], samples: number): string[] {
  const held = frequency.filter((each) => each.held);
  const having = (standing: Standing): Frequency[] => held.filter((each) => each.standing === standing);
  const [firm, lucky] = [having("firm"), having("luck")];
  const total = (some: readonly Frequency[], key: "share" | "weight"): number =>
    some.reduce((sum, each) => sum + each[key], 0);
  const names = (some: readonly Frequency[]): string =>
    listed(
      some.map(({ ticker }) => ticker),
      MOST_NAMED,
    );
  const are = ({ length }: readonly Frequency[]): string =>
    length === 0 ? "none is" : length === 1 ? "1 is" : `${length} are`;
  const missed = frequency.filter((each) => !each.held && each.share >= FIRM_SHARE);
  return [
    `Of the ${counted(held.length, "holding")}, ${are(firm)} firm and ${are(lucky)} luck. On slightly different data, the rule picks ${fixed(total(held, "share"), 1)} of them again, on average over ${counted(samples, "resample")}.`,
    firm.length > 0 && `Firm, with ${percent(total(firm, "weight"), 0)} of the money: ${names(firm)}.`,
    lucky.length > 0 && `Luck, with ${percent(total(lucky, "weight"), 0)} of the money: ${names(lucky.toReversed())}.`,
    missed.length > 0 && `Not held, though picked in most resamples: ${names(missed)}.`,
  ].filter((sentence) => sentence !== false);
}
