import { countUpTo, type IsoDate } from "../../core/dates.js";
import { compareText, counted, fixed, grouped, percent } from "../../core/text.js";
import { tradingCalendar } from "../calendar.js";
import { type PriceTable, seriesOf } from "../table.js";
import { findNearDuplicates } from "./near-duplicates.js";
import { nearestSplit, splitName } from "./splits.js";
import { findBadTicks, STALE_SHARE } from "./ticks.js";

export const FINDING_KINDS = [
  "non-positive",
  "bad-tick",
  "split",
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
}

const STALE_RUN = 5;
/** A stock may miss this many dates at either end without being late or early. */
const GRACE_DATES = 4;
/** A little below the smallest split, 3-for-2. No smaller move is a split or a bad tick. */
const LEAST_JUMP = 1.4;
const MOST_OF_A_KIND = 10;

/** What looks wrong in the prices, by ticker and date. Prices after `scope.to` are not looked at. */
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
    for (const { at, detail } of worst(spots)) findings.push({ ticker, date: days[at], kind, detail });
  };
  const allDates = table.dates.slice(start, known);
  series.forEach((prices, index) => {
    report(index, "non-positive", nonPositive(seriesOf(table, stocks[index]).subarray(start, known)), allDates);
    const first = prices.findIndex((price) => price > 0);
    const last = prices.findLastIndex((price) => price > 0);
    if (first < 0) return;
    const { ticks, splits } = jumps(prices);
    report(index, "bad-tick", ticks);
    report(index, "split", splits);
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
      spot(since, `moves with ${table.tickers[stocks[other]]} (correlation ${fixed(correlation, 3)})`, correlation);
    lookalikes[a].push(like(b));
    lookalikes[b].push(like(a));
  }
  for (const [index, spots] of lookalikes.entries()) report(index, "near-duplicate", spots);
  return findings.sort((a, b) => compareText(a.ticker, b.ticker) || compareText(a.date, b.date));
}

function spot(at: number, detail: string, size = 0): Spot {
  return { at, size, detail };
}

function onCalendar(series: Float64Array, calendar: readonly number[]): Float64Array {
  const unbroken = calendar[calendar.length - 1] - calendar[0] + 1 === calendar.length;
  if (unbroken) return series.subarray(calendar[0], calendar[0] + calendar.length);
  const picked = new Float64Array(calendar.length);
  for (let t = 0; t < picked.length; t++) picked[t] = series[calendar[t]];
  return picked;
}

/** An illiquid stock has hundreds of gaps, which would bury everything else. */
function worst(spots: Spot[]): Spot[] {
  if (spots.length <= MOST_OF_A_KIND) return spots;
  const [largest, ...rest] = spots.toSorted((a, b) => b.size - a.size).slice(0, MOST_OF_A_KIND);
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
    spot(at, length > 1 ? `${grouped(length)} prices of 0 or less, from ${prices[at]}` : `price ${prices[at]}`, length),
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
  if (share > STALE_SHARE) spots.push(spot(first, `${percent(share, 0)} of returns are exactly zero`, returns));
  return spots;
}

/** The bad ticks, and the lasting moves of the size of a split. The move that undoes a tick is neither. */
function jumps(prices: Float64Array): { ticks: Spot[]; splits: Spot[] } {
  const bad = new Map(findBadTicks(prices).map((tick) => [tick.at, tick]));
  const ticks: Spot[] = [];
  const splits: Spot[] = [];
  let before = Number.NaN;
  let undoing = 0;
  for (let at = 0; at < prices.length; at++) {
    if (!(prices[at] > 0)) continue;
    const ratio = prices[at] / before;
    if (ratio > LEAST_JUMP || ratio < 1 / LEAST_JUMP) {
      const size = Math.abs(Math.log(ratio));
      const move = `${before} to ${prices[at]} (×${Number(ratio.toPrecision(3))})`;
      const tick = bad.get(at);
      const split = nearestSplit(ratio);
      if (undoing > 0) undoing = 0;
      else if (tick?.undone) {
        ticks.push(spot(at, `${move}, undone within two days`, size));
        undoing = 3;
      } else {
        if (tick) ticks.push(spot(at, move, size));
        if (split) splits.push(spot(at, `${move}, like an unadjusted ${splitName(split)}`, size));
      }
    }
    undoing--;
    before = prices[at];
  }
  return { ticks, splits };
}
