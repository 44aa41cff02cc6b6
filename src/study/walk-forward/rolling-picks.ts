import { addMonths, dayNumber, type IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import type { Notice } from "../../core/notices.js";
import { notice, prefixed } from "../../core/notices.js";
import { counted } from "../../core/text.js";
import { parseLookback } from "../../market/options.js";
import { calendarUpTo, LEAST_DAYS } from "../../market/window.js";
import { checkNamedStocks } from "../../portfolio/candidates.js";
import type { PriceTable } from "../../prices/table.js";
import type { TradingOptions } from "../backtest/options.js";
import { periodStarts } from "../backtest/schedule.js";
import type { Target } from "../backtest/simulate.js";
import { TestPeriod } from "../backtest/test-period.js";
import type { Grid } from "../grid.js";
import { runSteps, type StudyContext } from "../steps.js";
import type { WalkSettings } from "./options.js";
import { type Basket, type Repick, repickTask } from "./repick.js";

/** Every pick of a walk through time, and the days on which they are held. */
export interface RollingPicks {
  period: TestPeriod;
  /** The days of the picks. Each is traded at the next close. */
  dates: IsoDate[];
  repicks: Repick[];
  /** One basket from each date, as trades of the period. */
  targets(choose: (repick: Repick) => Basket & Pick<Target, "maxWeight">): Target[];
  notices: Notice[];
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
    "Shorten [[lookback]], widen [[from]] and [[to]], choose a shorter [[every]], or import more prices.",
    "too-few-prices",
  );
}

export async function pickThroughTime(
  prices: PriceTable,
  settings: WalkSettings,
  { thresholds, ks }: Grid,
  { draws, ...trading }: TradingOptions & { draws: number },
  context: StudyContext,
): Promise<RollingPicks> {
  const named = checkNamedStocks(prices, settings);
  const calendar = calendarUpTo(prices, settings.to);
  const days = pickDays(
    calendar.map((column) => prices.dates[column]),
    settings,
  );
  const period = new TestPeriod(prices, calendar.slice(days[0] + 1), trading);
  const dates = days.map((day) => prices.dates[calendar[day]]);
  const steps = dates.map((date) => ({
    key: `date ${date}`,
    input: { prices, date, settings, grid: { thresholds, ks }, draws },
  }));
  const repicks = await runSteps("picking at each date", repickTask, steps, context);
  const late = settings.from && dayNumber(dates[0]) - dayNumber(settings.from) > 31;
  return {
    period,
    dates,
    repicks,
    targets: (choose) =>
      repicks.map((repick, index) => ({
        maxWeight: settings.maxWeight,
        ...choose(repick),
        day: days[index] - days[0],
      })),
    notices: [
      ...named,
      ...(late
        ? [
            notice(
              "late-start",
              `The first pick is on ${dates[0]}: before that there is less than ${settings.lookback} of prices.`,
              { dates: [dates[0]] },
            ),
          ]
        : []),
      ...gatherNotices(dates, repicks),
    ],
  };
}

/** One notice for each code that the picks gave, with all of its dates and stocks. */
function gatherNotices(dates: readonly IsoDate[], repicks: readonly Repick[]): Notice[] {
  const all = repicks.flatMap(({ notices }, index) => notices.map((each) => ({ ...each, dates: [dates[index]] })));
  // The test period says this once, of the whole dataset.
  const codes = new Set(all.map(({ code }) => code).filter((code) => code !== "synthetic"));
  return [...codes].map((code) => {
    const alike = all.filter((each) => each.code === code);
    const subject = {
      tickers: [...new Set(alike.flatMap((each) => each.tickers))],
      dates: [...new Set(alike.flatMap((each) => each.dates))],
    };
    const [first, ...later] = subject.dates;
    return prefixed(
      `On ${first}${later.length > 0 ? ` and ${counted(later.length, "later date")}` : ""}: `,
      alike[0],
      subject,
    );
  });
}
