import { InputError } from "../core/errors.js";
import { choiceOption, dateOption, numberOption, shareOption, textOption } from "../core/option-types.js";
import { inGroup, type OptionsOf, type SettingsOf, settle } from "../core/options.js";
import { CORRELATIONS } from "./comovement.js";
import { INTERVALS } from "./interval.js";
import { LIQUIDITY_OPTIONS } from "./liquidity.js";
import { parseLookback } from "./lookback.js";
import { MEMBER_OPTIONS } from "./members.js";
import { OWN_SCORE_OPTIONS } from "./own-scores.js";
import { PINNED_OPTIONS } from "./pinned.js";
import { SCORES } from "./scores.js";
import { SCREEN_OPTIONS } from "./screens.js";

export const DEFAULT_DENSITY = 0.5;

export const WINDOW_OPTIONS = inGroup("Window", {
  from: dateOption({ help: "the first day, as YYYY-MM-DD", otherwise: "the dataset's first" }),
  to: dateOption({ help: "the last day", otherwise: "the dataset's last" }),
  lookback: textOption({
    help: "the length of the window, counted back from [[to]]: 1y, 6m, or 252d in trading days",
    placeholder: "span",
    insteadOf: { option: "from", both: "say where the window starts" },
    check: parseLookback,
  }),
});

export const MEASURE_OPTIONS = inGroup("Market graph", {
  score: choiceOption(SCORES, { help: "what makes a stock worth holding", default: "log" }),
  ...OWN_SCORE_OPTIONS,
  correlation: choiceOption(CORRELATIONS, { help: "how moving together is measured", default: "pearson" }),
  interval: choiceOption(INTERVALS, {
    help: "the returns that are correlated",
    placeholder: "period",
    default: "daily",
  }),
});

export const THRESHOLD_OPTIONS = inGroup("Market graph", {
  theta: numberOption(
    { expected: "a correlation above -1 and below 1, such as 0.3", accepts: (x: number): boolean => x > -1 && x < 1 },
    { help: "two stocks move together when they correlate above θ", placeholder: "θ" },
  ),
  density: shareOption(
    { expected: "a share above 0 and below 1, such as 0.5", accepts: (x: number): boolean => x > 0 && x < 1 },
    {
      help: "choose θ so that this share of all pairs move together",
      default: DEFAULT_DENSITY,
      insteadOf: { option: "theta", both: "set the threshold" },
      spelledOut: true,
    },
  ),
});

export const UNIVERSE_OPTIONS = {
  ...WINDOW_OPTIONS,
  ...MEMBER_OPTIONS,
  ...LIQUIDITY_OPTIONS,
  ...PINNED_OPTIONS,
  ...SCREEN_OPTIONS,
  ...MEASURE_OPTIONS,
};
export const MARKET_OPTIONS = { ...UNIVERSE_OPTIONS, ...THRESHOLD_OPTIONS };

/** Both ends are included. By default the window is the whole table. */
export type WindowOptions = OptionsOf<typeof WINDOW_OPTIONS>;
export type UniverseOptions = OptionsOf<typeof UNIVERSE_OPTIONS>;
export type UniverseSettings = SettingsOf<typeof UNIVERSE_OPTIONS>;
/** Where edges begin: at a given θ, or at the θ that joins the share `density` of pairs. */
export type Threshold = OptionsOf<typeof THRESHOLD_OPTIONS>;
export type MarketOptions = OptionsOf<typeof MARKET_OPTIONS>;

/** Checks the options as far as is possible without prices, and fills in the defaults. */
export function universeSettings(options: UniverseOptions): UniverseSettings {
  const settings = settle(UNIVERSE_OPTIONS, { ...options, score: options.score ?? (options.scores && "own") });
  checkDateOrder(settings);
  if (settings.scores && settings.score !== "own") {
    throw new InputError(
      "[[score]] and [[scores]] both say how stocks are scored.",
      "Give one of them.",
      "conflicting-options",
    );
  }
  if (!settings.scores && settings.score === "own") {
    throw new InputError("[[score=own]] needs your scores.", "Give them with [[scores]].", "missing-option");
  }
  return settings;
}

export function checkDateOrder({ from, to }: WindowOptions): void {
  if (!from || !to || from <= to) return;
  throw new InputError(`[[from]] ${from} is after [[to]] ${to}.`, "Swap the two dates.", "conflicting-options");
}
