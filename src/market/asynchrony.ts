import { countUpTo } from "../core/dates.js";
import { type Notice, notice } from "../core/notices.js";
import { counted, fixed, listed } from "../core/text.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { ranks } from "./comovement.js";
import { INTERVALS } from "./interval.js";
import { pearson } from "./pearson.js";
import { returnsOf } from "./returns.js";
import type { Universe } from "./universe.js";
import { LEAST_DAYS, type ResolvedWindow, type Window } from "./window.js";

/** Sparser dates than this already hide a few hours' difference in closing times. */
const LEAST_DAILY_PERIODS = 200;
/** A year brings any two markets more holidays apart than this, and one stock fewer stray prices or halts. */
const LEAST_OWN_HOLIDAYS = 3;
/** Where this share of the stocks lack prices on just the same dates, they are a market of their own. */
const SHUT_SHARE = 0.1;
/** No market is shut on more than this share of the days on which others trade; a week of Sunday to Thursday comes closest. */
const MOST_HOLIDAY_SHARE = 0.3;
/** All pairs of this many stocks take some hundredths of a second. */
const MOST_PAIRED = 60;
/** How many standard errors a lagged correlation must reach: among thousands of pairs, chance stays below this. */
const LAG_STANDARD_ERRORS = 5;
/** Weaker lags are common within one market, where small stocks follow large ones. */
const LEAST_LAGGED_CORRELATION = 0.2;
/** The lagged correlation must also be this share of the same day's, or little is hidden. */
const LAGGED_SHARE = 0.5;

const LEAST_WEEKLY_PERIODS = 45;
/** A stock with one price a week or month may have a few more, such as the latest day's. */
const ONE_A_PERIOD = 1.1;

const ADVICE = "Use [[interval=weekly]].";

/** How many of the dates `columns` lack a price, and at which of them a gap starts. */
function gapsOf(series: Float64Array, columns: readonly number[]): { missing: number; breaks: number[] } {
  const breaks: number[] = [];
  let missing = 0;
  for (let t = 0; t < columns.length; t++) {
    if (series[columns[t]] > 0) continue;
    missing++;
    if (t > 0 && series[columns[t - 1]] > 0) breaks.push(t);
  }
  return { missing, breaks };
}

/** Warns of stocks that keep other holidays than the rest. `stocks` are rows of the table. */
export function calendarNotices(
  table: PriceTable,
  stocks: readonly number[],
  { window, columns }: ResolvedWindow,
): Notice[] {
  if (window.periodsPerYear < LEAST_DAILY_PERIODS) return [];
  const [first, end] = [columns[0], countUpTo(table.dates, window.to)];
  const open = new Set(columns);
  const shut = Array.from({ length: end - first }, (_, t) => first + t).filter((column) => !open.has(column));
  const regulars = stocks.flatMap((stock) => {
    const series = seriesOf(table, stock);
    const { missing, breaks } = gapsOf(series, columns);
    // Late listings, endings and thin trading leave more gaps than any market's holidays.
    if (missing > columns.length * MOST_HOLIDAY_SHARE) return [];
    const holidays = breaks.length >= LEAST_OWN_HOLIDAYS ? breaks.join() : undefined;
    return [
      {
        stock,
        holidays,
        extras: shut.filter((column) => series[column] > 0 && series[column] !== series[column - 1]).length,
      },
    ];
  });
  const sharing = new Map<string | undefined, number>();
  for (const { holidays } of regulars) if (holidays) sharing.set(holidays, (sharing.get(holidays) ?? 0) + 1);
  // A stock trades when most are shut, or is shut on the very days that others are.
  const tickers = regulars
    .filter(
      ({ holidays, extras }) =>
        extras >= LEAST_OWN_HOLIDAYS || (sharing.get(holidays) ?? 0) >= Math.max(2, SHUT_SHARE * regulars.length),
    )
    .map(({ stock }) => table.tickers[stock]);
  if (tickers.length === 0) return [];
  const text = `${counted(tickers.length, "stock keeps", "stocks keep")} other trading days than the rest: ${listed(tickers)}. Daily correlations across markets are too low, and holidays count as missing prices. ${ADVICE}`;
  return [notice("other-calendar", text, { tickers })];
}

/** Warns of `stocks` that lack prices only because they date each week or month on another day than the rest. */
export function datingNotices(
  table: PriceTable,
  stocks: readonly number[],
  window: Window,
  minCoverage: number,
): Notice[] {
  const [first, end] = [table.dates.indexOf(window.from), countUpTo(table.dates, window.to)];
  if (stocks.length === 0) return [];
  return (["weekly", "monthly"] as const).flatMap((interval) => {
    const keys = table.dates.slice(first, end).map((date) => INTERVALS[interval].periods?.of(date));
    const periods = new Set(keys).size;
    // Monthly dates fall in different weeks too.
    if (periods < LEAST_DAYS || (interval === "weekly" && window.periodsPerYear < LEAST_WEEKLY_PERIODS)) return [];
    const tickers = stocks.flatMap((stock) => {
      const series = seriesOf(table, stock).subarray(first, end);
      let [count, covered, last] = [0, 0, -1];
      for (let t = 0; t < series.length; t++) {
        if (!(series[t] > 0)) continue;
        count++;
        if (last < 0 || keys[t] !== keys[last]) covered++;
        last = t;
      }
      const oneEach = covered >= minCoverage * periods && count <= ONE_A_PERIOD * periods;
      return oneEach ? [table.tickers[stock]] : [];
    });
    const unit = interval === "weekly" ? "week" : "month";
    const text = `${counted(tickers.length, "stock is", "stocks are")} left out for having one price a ${unit}, on other dates than the rest: ${listed(tickers)}. Use [[interval=${interval}]].`;
    return tickers.length > 0 ? [notice("other-dating", text, { tickers })] : [];
  });
}

/** Warns of stocks that follow others a day later, among the `held` or, in a small universe, among all. */
export function closingHourNotices(universe: Universe, held: readonly number[]): Notice[] {
  const { returns, tickers } = universe;
  if (universe.periodsPerYear < LEAST_DAILY_PERIODS) return [];
  const stocks = tickers.length <= MOST_PAIRED ? [...tickers.keys()] : held.slice(0, MOST_PAIRED);
  // Ranks, so that two wild days that happen to be neighbours make no lag.
  const series = stocks.map((stock) => ({ ticker: tickers[stock], values: ranks(returnsOf(returns, stock)) }));
  const least = Math.max(LEAST_LAGGED_CORRELATION, LAG_STANDARD_ERRORS / Math.sqrt(returns.days));
  const lags = series.flatMap((leader) =>
    series.flatMap((follower) => {
      const lagged = pearson(leader.values.subarray(0, -1), follower.values.subarray(1));
      if (!(lagged >= least)) return [];
      const sameDay = pearson(leader.values, follower.values);
      return leader !== follower && lagged >= LAGGED_SHARE * sameDay
        ? [{ leader: leader.ticker, follower: follower.ticker, lagged, sameDay }]
        : [];
    }),
  );
  if (lags.length === 0) return [];
  const { leader, follower, lagged, sameDay } = lags.reduce((a, b) => (b.lagged > a.lagged ? b : a));
  const text = `${follower} seems to close at another hour than ${leader}: they correlate at ${fixed(sameDay)} on the same day, and ${fixed(lagged)} a day apart. Daily returns hide how much such stocks move together. ${ADVICE}`;
  return [
    notice("other-closing-hour", text, { tickers: [...new Set(lags.flatMap((lag) => [lag.leader, lag.follower]))] }),
  ];
}
