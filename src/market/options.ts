import { InputError } from "../core/errors.js";
import { choiceOption, dateOption, numberOption, shareOption, textOption } from "../core/option-types.js";
import type { SettingsOf } from "../core/options.js";
import { inGroup, type OptionsOf } from "../core/options.js";
import { refuseValue } from "../core/validate.js";
import { CORRELATIONS } from "./comovement.js";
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
  correlation: choiceOption(CORRELATIONS, { help: "how moving together is measured", default: "pearson" }),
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

export const UNIVERSE_OPTIONS = { ...WINDOW_OPTIONS, ...SCREEN_OPTIONS, ...MEASURE_OPTIONS };
export const MARKET_OPTIONS = { ...UNIVERSE_OPTIONS, ...THRESHOLD_OPTIONS };

/** Both ends are included. By default the window is the whole table. */
export type WindowOptions = OptionsOf<typeof WINDOW_OPTIONS>;
export type UniverseOptions = OptionsOf<typeof UNIVERSE_OPTIONS>;
export type UniverseSettings = SettingsOf<typeof UNIVERSE_OPTIONS>;
/** Where edges begin: at a given θ, or at the θ that joins the share `density` of pairs. */
export type Threshold = OptionsOf<typeof THRESHOLD_OPTIONS>;
export type MarketOptions = OptionsOf<typeof MARKET_OPTIONS>;

/** A longer lookback would start before any calendar that a date can hold. */
const MOST_MONTHS = 6000;

/** Reads "1y", "6m" or "252d". */
export function parseLookback(lookback: string): { count: number; unit: "days" | "months" } {
  const [, count, unit] = /^([1-9]\d{0,4})([ymd])$/i.exec(lookback) ?? [];
  const months = Number(count) * (/y/i.test(unit) ? 12 : 1);
  if (/d/i.test(unit ?? "")) return { count: Number(count), unit: "days" };
  if (months <= MOST_MONTHS) return { count: months, unit: "months" };
  return refuseValue("[[lookback]]", lookback, "Write years, months or trading days: 1y, 6m or 252d.");
}

export function checkDateOrder({ from, to }: WindowOptions): void {
  if (!from || !to || from <= to) return;
  throw new InputError(`[[from]] ${from} is after [[to]] ${to}.`, "Swap the two dates.", "conflicting-options");
}
