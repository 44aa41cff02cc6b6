import { addMonths, dayNumber, type IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import type { Progress } from "../../core/tasks.js";
import { parseLookback } from "../../market/lookback.js";
import { hasHistory } from "../../market/members.js";
import { areDated } from "../../market/own-scores.js";
import { calendarUpTo, LEAST_DAYS } from "../../market/window.js";
import { checkNamedStocks } from "../../portfolio/candidates.js";
import { recordedOn } from "../../portfolio/options.js";
import type { Held } from "../../portfolio/rebalance/drift.js";
import type { PriceTable } from "../../prices/table.js";
import type { TradingOptions } from "../backtest/options.js";
import { periodStarts } from "../backtest/schedule.js";
import type { Target } from "../backtest/simulate.js";
import { TestPeriod } from "../backtest/test-period.js";
import type { Grid } from "../grid.js";
import { runSteps, type Step, type StudyContext } from "../steps.js";
import { gatherNotices } from "./gather-notices.js";
import type { WalkSettings } from "./options.js";
import { type Basket, type Repick, type RepickInput, repickTask } from "./repick.js";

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
  const hasLookback = (day: number): boolean =>
    unit === "days" ? day + 1 >= count : dayNumber(addMonths(dates[day], -count)) + SLACK_DAYS >= dayNumber(dates[0]);
  const first = from ? dates.findIndex((date) => date >= from) : 0;
  const ends = periodStarts(dates, every).map((start) => start - 1);
  const days =
    first < 0
      ? []
      : [...new Set([first, ...ends])].filter((day) => day >= first && day + 1 >= LEAST_DAYS && hasLookback(day));
  // The first purchase needs a day after it to show any return.
  if (days.length > 0 && days[0] + 2 < dates.length) return days;
  throw new InputError(
    `There is no date to pick on with ${lookback} of prices before it and some after: they run from ${dates[0] ?? "later"} to ${dates.at(-1) ?? "later"}.`,
    "Shorten [[lookback]], widen [[from]] and [[to]], choose a shorter [[every]], or import more prices.",
    "too-few-prices",
  );
}

/** The days on which a walk-forward picks. */
export function pickDates(prices: PriceTable, settings: WalkSettings): IsoDate[] {
  const dates = calendarUpTo(prices, settings.to).map((column) => prices.dates[column]);
  return pickDays(dates, settings).map((day) => dates[day]);
}

/** Whether the picks use scores that may have been made after them. */
export function isInSample({ scores }: WalkSettings): boolean {
  return scores !== undefined && !areDated(scores);
}

function hindsightNotices(settings: WalkSettings): Notice[] {
  const universe =
    "The universe may be hindsight: if these stocks were chosen for what they are today, such as an index's present members, the returns are too high. Give [[members]] the members of each date.";
  const scores =
    "In-sample: the scores have no dates, so every pick uses what may have been learnt after it. Give [[scores]] the date on which each was known.";
  return [
    ...(hasHistory(settings.members) ? [] : [notice("members-hindsight", universe)]),
    ...(isInSample(settings) ? [notice("in-sample", scores)] : []),
  ];
}

const STAGE = "picking at each date";

/** Runs the steps one after another, each starting from the pick before. After a period in cash it starts afresh. */
async function pickInTurn(steps: readonly Step<RepickInput, Repick>[], context: StudyContext): Promise<Repick[]> {
  const repicks: Repick[] = [];
  let held: Held | undefined;
  for (const { key, input } of steps) {
    const onProgress = ({ done }: Progress): void =>
      context.onProgress?.({ stage: STAGE, done: repicks.length + done, total: steps.length });
    const step = { key, input: { ...input, ...(held && { held }) } };
    const [repick] = await runSteps(STAGE, repickTask, [step], { ...context, onProgress });
    const [{ stocks, weights }] = repick.picks;
    const holdings = stocks.map((stock, index) => ({ ticker: input.prices.tickers[stock], weight: weights[index] }));
    held = holdings.length > 0 ? { asOf: input.date, holdings } : undefined;
    repicks.push(repick);
  }
  return repicks;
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
    input: { prices, date, settings: recordedOn([date], settings), grid: { thresholds, ks }, draws },
  }));
  const isChained = (settings.maxChanges ?? settings.inertia) !== undefined;
  const repicks = await (isChained ? pickInTurn(steps, context) : runSteps(STAGE, repickTask, steps, context));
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
      ...hindsightNotices(settings),
      ...(late
        ? [
            notice(
              "late-start",
              `The first pick is on ${dates[0]}: before that there is less than ${settings.lookback} of prices.`,
              { dates: [dates[0]] },
            ),
          ]
        : []),
      ...gatherNotices(
        dates,
        repicks.map(({ notices }) => notices),
      ),
    ],
  };
}
