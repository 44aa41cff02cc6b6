import { median } from "simple-statistics";
import { countUpTo, dayNumber, type IsoDate } from "../../core/dates.js";
import { compareText, counted, fixed, grouped, percent } from "../../core/text.js";
import { tradingCalendar } from "../calendar.js";
import { type PriceTable, seriesOf, tradedValueOf } from "../table.js";
import { findMoves } from "./moves.js";
import { findNearDuplicates } from "./near-duplicates.js";
import { STALE_SHARE } from "./ticks.js";

export const FINDING_KINDS = [
  "non-positive",
  "bad-tick",
  "split",
  "jump",
  "stale",
  "gap",
  "late-listing",
  "early-end",
  "near-duplicate",
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  ticker: string;
  date: IsoDate;
  kind: FindingKind;
  detail: string;
  /** A warning may make a figure wrong. Information is likely real, or changes little. */
  severity: "warning" | "info";
  /** For a move, its log return without the sign. Otherwise 0. */
  size: number;
}

export interface FindingScope {
  /** Near-duplicates are looked for among these alone. */
  tickers?: readonly string[];
  from?: IsoDate;
  to?: IsoDate;
}

/** A finding in one series. `size` ranks those of a kind. */
interface Spot {
  at: number;
  size: number;
  detail: string;
  severity: Finding["severity"];
}

const MOVES: readonly FindingKind[] = ["bad-tick", "split", "jump"];
const STALE_RUN = 5;
/** The market's move is the median of a sample of its stocks, which must have some that are not the one in question. */
const MARKET_SAMPLE = { most: 200, least: 5 };
/** Over more days than this, a large move of the market is nothing special. */
const LONGEST_WEEKEND_DAYS = 4;
/** A stock may miss this many dates at either end without being late or early. */
const GRACE_DATES = 4;
const MOST_OF_A_KIND = 10;

/** What looks wrong in the prices, worst first. Prices after `scope.to` are not looked at. */
export function findProblems(table: PriceTable, scope: FindingScope = {}): Finding[] {
  const known = scope.to === undefined ? table.dates.length : countUpTo(table.dates, scope.to);
  const start = table.dates.filter((date) => date < (scope.from ?? "")).length;
  const calendar = tradingCalendar(table, known).filter((t) => t >= start);
  const dates = calendar.map((t) => table.dates[t]);
  const wanted = scope.tickers && new Set(scope.tickers);
  const stocks = [...table.tickers.keys()].filter((stock) => wanted?.has(table.tickers[stock]) ?? true);
  const series = stocks.map((stock) => onCalendar(seriesOf(table, stock), calendar));

  const findings: Finding[] = [];
  const report = (index: number, kind: FindingKind, spots: Spot[], days = dates): void => {
    const ticker = table.tickers[stocks[index]];
    for (const { at, detail, severity, size } of worst(spots))
      findings.push({ ticker, date: days[at], kind, detail, severity, size: MOVES.includes(kind) ? size : 0 });
  };
  const marketMove = marketMoves(table, calendar);
  const allDates = table.dates.slice(start, known);
  series.forEach((prices, index) => {
    report(index, "non-positive", nonPositive(seriesOf(table, stocks[index]).subarray(start, known)), allDates);
    const first = prices.findIndex((price) => price > 0);
    const last = prices.findLastIndex((price) => price > 0);
    if (first < 0) return;
    const values = tradedValueOf(table, stocks[index]);
    const moves = findMoves({ prices, traded: values && onCalendar(values, calendar), marketMove });
    for (const kind of MOVES)
      report(
        index,
        kind,
        moves.filter((move) => move.kind === kind),
      );
    report(index, "stale", stale(prices, first));
    report(index, "gap", gaps(prices, first, last));
    const missed = prices.length - 1 - last;
    if (first > GRACE_DATES)
      report(index, "late-listing", [spot(first, `starts ${counted(first, "date")} after the rest`)]);
    if (missed > GRACE_DATES)
      report(index, "early-end", [spot(last, `ends ${counted(missed, "date")} before the rest`)]);
  });

  const lookalikes = series.map((): Spot[] => []);
  for (const { a, b, correlation, since } of findNearDuplicates(series)) {
    const like = (other: number): Spot =>
      spot(
        since,
        `moves with ${table.tickers[stocks[other]]} (correlation ${fixed(correlation, 3)})`,
        correlation,
        "warning",
      );
    lookalikes[a].push(like(b));
    lookalikes[b].push(like(a));
  }
  for (const [index, spots] of lookalikes.entries()) report(index, "near-duplicate", spots);
  return findings.sort(
    (a, b) =>
      worstFirst(a, b) ||
      FINDING_KINDS.indexOf(a.kind) - FINDING_KINDS.indexOf(b.kind) ||
      compareText(a.ticker, b.ticker) ||
      compareText(a.date, b.date),
  );
}

function worstFirst(a: Spot | Finding, b: Spot | Finding): number {
  return Number(b.severity === "warning") - Number(a.severity === "warning") || b.size - a.size;
}

function spot(at: number, detail: string, size = 0, severity: Spot["severity"] = "info"): Spot {
  return { at, size, detail, severity };
}

/** Gives the median stock's log return on a day of the calendar, or NaN where that tells nothing. */
function marketMoves(table: PriceTable, calendar: readonly number[]): (at: number) => number {
  const stride = Math.ceil(table.tickers.length / MARKET_SAMPLE.most);
  const sample = [...table.tickers.keys()]
    .filter((stock) => stock % stride === 0)
    .map((stock) => seriesOf(table, stock));
  const known: number[] = [];
  const moveOn = (before: number, day: number): number => {
    const moves = sample.map((prices) => Math.log(prices[day] / prices[before])).filter(Number.isFinite);
    const daily = dayNumber(table.dates[day]) - dayNumber(table.dates[before]) <= LONGEST_WEEKEND_DAYS;
    return daily && moves.length >= MARKET_SAMPLE.least ? median(moves) : Number.NaN;
  };
  return (at) => {
    known[at] ??= moveOn(calendar[at - 1], calendar[at]);
    return known[at];
  };
}

function onCalendar<Values extends Float64Array | Float32Array>(series: Values, calendar: readonly number[]): Values {
  const unbroken = calendar[calendar.length - 1] - calendar[0] + 1 === calendar.length;
  if (unbroken) return series.subarray(calendar[0], calendar[0] + calendar.length) as Values;
  const picked = series.slice(0, calendar.length) as Values;
  for (let t = 0; t < picked.length; t++) picked[t] = series[calendar[t]];
  return picked;
}

/** An illiquid stock has hundreds of gaps, which would bury everything else. */
function worst(spots: Spot[]): Spot[] {
  if (spots.length <= MOST_OF_A_KIND) return spots;
  const [largest, ...rest] = spots.toSorted(worstFirst).slice(0, MOST_OF_A_KIND);
  return [{ ...largest, detail: `${largest.detail} (the largest of ${grouped(spots.length)})` }, ...rest];
}

/** The longest stretches of positions in `from` … `to` that pass `test`, as [start, length]. */
function stretchesWhere(from: number, to: number, test: (t: number) => boolean): [number, number][] {
  const found: [number, number][] = [];
  for (let t = from; t <= to; t++) {
    const start = t;
    while (t <= to && test(t)) t++;
    if (t > start) found.push([start, t - start]);
  }
  return found;
}

function nonPositive(prices: Float64Array): Spot[] {
  return stretchesWhere(0, prices.length - 1, (t) => prices[t] <= 0).map(([at, length]) =>
    spot(
      at,
      length > 1 ? `${grouped(length)} prices of 0 or less, from ${prices[at]}` : `price ${prices[at]}`,
      length,
      "warning",
    ),
  );
}

function gaps(prices: Float64Array, first: number, last: number): Spot[] {
  return stretchesWhere(first, last, (t) => Number.isNaN(prices[t])).map(([at, length]) =>
    spot(at, `no price on ${counted(length, "date")}`, length),
  );
}

function stale(prices: Float64Array, first: number): Spot[] {
  const flat = stretchesWhere(1, prices.length - 1, (t) => prices[t] > 0 && prices[t] === prices[t - 1]);
  const spots = flat
    .filter(([, length]) => length >= STALE_RUN)
    .map(([at, length]) => spot(at, `unchanged at ${prices[at]} for ${counted(length, "date")}`, length));
  let returns = 0;
  for (let t = 1; t < prices.length; t++) if (prices[t] > 0 && prices[t - 1] > 0) returns++;
  const share = flat.reduce((sum, [, length]) => sum + length, 0) / returns;
  if (share > STALE_SHARE)
    spots.push(spot(first, `${percent(share, 0)} of returns are exactly zero`, returns, "warning"));
  return spots;
}
