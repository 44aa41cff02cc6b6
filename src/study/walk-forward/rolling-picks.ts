import { addMonths, dayNumber, type IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { counted } from "../../core/text.js";
import { parseLookback } from "../../market/options.js";
import { syntheticWarnings } from "../../market/sample.js";
import { calendarUpTo, LEAST_DAYS } from "../../market/window.js";
import { checkNamedStocks } from "../../portfolio/candidates.js";
import type { PickSettings } from "../../portfolio/options.js";
import type { PriceTable } from "../../prices/table.js";
import { type Frequency, periodStarts } from "../backtest/schedule.js";
import type { Target } from "../backtest/simulate.js";
import { type TradingOptions, Trial } from "../backtest/test-period.js";
import type { Grid } from "../grid.js";
import { runSteps, type StudyContext } from "../steps.js";
import { type Basket, type Repick, repickTask } from "./repick.js";

export const DEFAULT_LOOKBACK = "1y";
export const DEFAULT_FREQUENCY: Frequency = "quarterly";

export type WalkSettings = PickSettings & { lookback: string; every: Frequency };

/** Every pick of a walk through time, and the days on which they are held. */
export interface Walk {
  trial: Trial;
  /** The days of the picks. Each is traded at the next close. */
  dates: IsoDate[];
  repicks: Repick[];
  /** One basket from each date, as trades of the trial. */
  targets(choose: (repick: Repick) => Basket): Target[];
  warnings: string[];
}

/** A lookback may start this many days before the prices do, so that a holiday does not cost a whole period. */
const SLACK_DAYS = 7;

/** Indices into `dates`: each period's last trading day with a full lookback behind it, and first `from` if given. */
export function pickDays(
  dates: readonly IsoDate[],
  { from, lookback, every }: Pick<WalkSettings, "from" | "lookback" | "every">,
): number[] {
  const { count, unit } = parseLookback(lookback);
  const hasHistory = (day: number): boolean =>
    unit === "days" ? day + 1 >= count : dayNumber(addMonths(dates[day], -count)) + SLACK_DAYS >= dayNumber(dates[0]);
  const first = from ? dates.findIndex((date) => date >= from) : 0;
  const ends = periodStarts(dates, every).map((start) => start - 1);
  const days =
    first < 0
      ? []
      : [...new Set([first, ...ends])].filter((day) => day >= first && day + 1 >= LEAST_DAYS && hasHistory(day));
  // The first purchase needs a day after it to show any return.
  if (days.length > 0 && days[0] + 2 < dates.length) return days;
  throw new InputError(
    `There is no date to pick on with ${lookback} of prices before it and some after: they run from ${dates[0] ?? "later"} to ${dates.at(-1) ?? "later"}.`,
    "Shorten --lookback, widen --from and --to, choose a shorter --every, or import more prices.",
  );
}

export async function walk(
  prices: PriceTable,
  settings: WalkSettings,
  { thresholds, ks }: Grid,
  { draws, ...trading }: TradingOptions & { draws: number },
  context: StudyContext,
): Promise<Walk> {
  const named = checkNamedStocks(prices, settings);
  const calendar = calendarUpTo(prices, settings.to);
  const days = pickDays(
    calendar.map((column) => prices.dates[column]),
    settings,
  );
  const trial = new Trial(prices, calendar.slice(days[0] + 1), trading);
  const dates = days.map((day) => prices.dates[calendar[day]]);
  const steps = dates.map((date) => ({
    key: `date ${date}`,
    input: { prices, date, settings, grid: { thresholds, ks }, draws },
  }));
  const repicks = await runSteps("picking at each date", repickTask, steps, context);
  const late = settings.from && dayNumber(dates[0]) - dayNumber(settings.from) > 31;
  return {
    trial,
    dates,
    repicks,
    targets: (choose) => repicks.map((repick, index) => ({ ...choose(repick), day: days[index] - days[0] })),
    warnings: [
      ...named,
      ...(late
        ? [`The first pick is on ${dates[0]}: before that there is less than ${settings.lookback} of prices.`]
        : []),
      ...gatherWarnings(dates, repicks, syntheticWarnings(prices)),
    ],
  };
}

/** One line for each kind of warning, with its first date. Warnings that differ only in their figures are one kind. */
function gatherWarnings(dates: readonly IsoDate[], repicks: readonly Repick[], said: readonly string[]): string[] {
  const kinds = new Map<string, { first: IsoDate; more: number; warning: string }>();
  for (const [index, { warnings }] of repicks.entries()) {
    for (const warning of warnings.filter((each) => !said.includes(each))) {
      const kind = warning.replace(/:.*|(?<![\w-])\d[\d.,]*/g, "");
      const seen = kinds.get(kind);
      if (seen) seen.more++;
      else kinds.set(kind, { first: dates[index], more: 0, warning });
    }
  }
  return [...kinds.values()].map(
    ({ first, more, warning }) => `On ${first}${more > 0 ? ` and ${counted(more, "later date")}` : ""}: ${warning}`,
  );
}
