import { numberOption, shareOption, wholeNumbers } from "../../core/option-types.js";
import { checkOptions, inGroup, type OptionsOf, rivalsOf } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import { DEFAULT_DENSITY } from "../../market/options.js";
import { expandGoal, optionsOfGoal } from "../goals.js";
import { PICK_OPTIONS, type PickOptions, type PickSettings } from "../options.js";

export const CHANGE_OPTIONS = inGroup("Changes", {
  maxChanges: numberOption(wholeNumbers(0), {
    help: "buy at most this many stocks that are not held already",
    placeholder: "m",
    otherwise: "no limit",
  }),
  inertia: shareOption(
    { expected: "a share from 0 to 1, such as 0.5", accepts: (x: number): boolean => x >= 0 && x <= 1 },
    {
      help: "how much of its present weight a holding keeps: 0 allocates afresh, and 100% trades only the stocks that change",
      otherwise: "(1 − changes / holdings)² under [[maxChanges]], unless weights are equal; else 0",
    },
  ),
});

export type ChangeOptions = OptionsOf<typeof CHANGE_OPTIONS>;

export function changeSettings(options: object): ChangeOptions {
  return checkOptions(CHANGE_OPTIONS, options);
}

/** The options of a pick, which here default to those of the portfolio before. */
export const REBALANCE_OPTIONS = { ...CHANGE_OPTIONS, ...PICK_OPTIONS };

export type RebalanceOptions = OptionsOf<typeof REBALANCE_OPTIONS>;

type Name = keyof PickOptions;

/** Options that say the same thing in two ways, besides the declared rivals. */
const ALSO_REPLACES: Partial<Record<Name, Name[]>> = {
  score: ["scores", "scoresFile"],
  scores: ["score", "scoresFile"],
  members: ["membersFile"],
  sectors: ["sectorsFile", "companies"],
  goal: ["theta", "density"],
};

/** A recorded rule as it was asked for: without its last day, and without what a default or its goal filled in. */
function askedFor(recorded: PickSettings): PickOptions {
  const rule = checkOptions(PICK_OPTIONS, omit(recorded, ["to"]));
  const filled: PickOptions = rule.goal
    ? expandGoal(PICK_OPTIONS, rule.goal, only(rule, ["holdings", "maxHoldings"]))
    : {};
  // An exact number of holdings has no default density, so one that is recorded beside it was given.
  if (rule.holdings === undefined) filled.density = DEFAULT_DENSITY;
  const names = (Object.keys(filled) as Name[]).filter((name) => name !== "holdings" && name !== "maxHoldings");
  return omit(
    rule,
    names.filter((name) => rule[name] === filled[name]),
  );
}

/**
 * A recorded rule under new options. Each replaces its rivals too, as θ does a density, and a goal all that goals set.
 * @example ruleUnder(portfolio.options, { theta: 0.4, to: "2024-06-28" })
 */
export function ruleUnder(recorded: PickSettings, options: PickOptions): PickOptions {
  const given = checkOptions(PICK_OPTIONS, options);
  const names = [...Object.keys(given), ...(given.goal ? optionsOfGoal(given.goal) : [])] as Name[];
  const replaced = names.flatMap((name) => [name, ...rivalsOf(PICK_OPTIONS, name), ...(ALSO_REPLACES[name] ?? [])]);
  return { ...omit(askedFor(recorded), replaced as Name[]), ...given };
}
