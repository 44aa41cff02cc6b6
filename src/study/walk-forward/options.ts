import {
  choiceOption,
  dateOption,
  numberOption,
  switchOption,
  textOption,
  wholeNumbers,
} from "../../core/option-types.js";
import { inGroup, type OptionsOf, type SettingsOf, settle } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import { grouped } from "../../core/text.js";
import { parseLookback } from "../../market/lookback.js";
import { checkDateOrder } from "../../market/options.js";
import { PICK_OPTIONS, type PickSettings, pickSettings } from "../../portfolio/options.js";
import { CHANGE_OPTIONS, type ChangeOptions, changeSettings } from "../../portfolio/rebalance/options.js";
import { TRADING_OPTIONS, type TradingSettings, tradingSettings } from "../backtest/options.js";
import { FREQUENCIES } from "../backtest/schedule.js";

export const SCHEDULE_OPTIONS = inGroup("Schedule", {
  lookback: textOption({
    help: "the window of each pick: 1y, 6m, or 252d in trading days",
    placeholder: "span",
    default: "1y",
    spelledOut: true,
    check: parseLookback,
  }),
  from: dateOption({ help: "the day of the first pick", otherwise: "as early as [[lookback]] allows" }),
  to: dateOption({ help: "the last day", otherwise: "the dataset's last" }),
  every: choiceOption(FREQUENCIES, {
    help: "how often to pick again",
    placeholder: "period",
    default: "quarterly",
    spelledOut: true,
  }),
});

/** Among more, the optimum rests on chance and on barely traded stocks, and the columns that it needs fill memory. */
export const MOST_FOR_PEERS = 2000;

const BASELINE_OPTIONS = inGroup("Trading", {
  peers: switchOption({
    help: `also compare with minimum variance and maximum diversification, from up to ${grouped(MOST_FOR_PEERS)} eligible stocks`,
  }),
  draws: numberOption(wholeNumbers(1, 1000), {
    help: "how many random portfolios to compare with",
    default: 20,
    spelledOut: true,
  }),
});

export const WALK_FORWARD_OPTIONS = {
  ...only(PICK_OPTIONS, ["goal"]),
  ...SCHEDULE_OPTIONS,
  ...CHANGE_OPTIONS,
  ...omit(PICK_OPTIONS, ["from", "to", "lookback"]),
  ...TRADING_OPTIONS,
  ...BASELINE_OPTIONS,
};

/** `from` is the day of the first pick, whose `lookback` reaches back before it. */
export type WalkForwardOptions = OptionsOf<typeof WALK_FORWARD_OPTIONS>;

/** What to pick, and when. */
export type WalkSettings = PickSettings & SettingsOf<typeof SCHEDULE_OPTIONS> & ChangeOptions;
export type WalkForwardSettings = WalkSettings & TradingSettings & SettingsOf<typeof BASELINE_OPTIONS>;

export function walkSettings(options: WalkForwardOptions): WalkSettings {
  const schedule = settle(SCHEDULE_OPTIONS, options);
  checkDateOrder(schedule);
  return { ...pickSettings({ ...options, ...schedule, from: undefined }), ...schedule, ...changeSettings(options) };
}

export function walkForwardSettings(options: WalkForwardOptions): WalkForwardSettings {
  return { ...walkSettings(options), ...tradingSettings(options), ...settle(BASELINE_OPTIONS, options) };
}
