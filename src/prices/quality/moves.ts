// Finds a stock's moves that are too large to take on trust, and says what speaks for and against each.
import { median } from "simple-statistics";
import { counted, fixed, percent } from "../../core/text.js";
import { nearestSplit, splitName } from "./splits.js";
import { DAYS_TO_UNDO, isAbsurd, isSuspect, isUndone } from "./ticks.js";

/** One stock on the trading calendar. */
export interface History {
  prices: Float64Array;
  traded: ArrayLike<number> | undefined;
  /** The median stock's log return on a day, or NaN. */
  marketMove(at: number): number;
}

export interface Move {
  kind: "bad-tick" | "split" | "jump";
  at: number;
  /** Its log return, without the sign. */
  size: number;
  severity: "warning" | "info";
  detail: string;
}

/** From one usable price to the next. */
interface Step {
  from: number;
  at: number;
  ratio: number;
  surprise: number;
  undone: boolean;
  /** Its share of the stock's variance. */
  share: number;
}

/** No smaller log return is looked at. */
const LEAST_SIZE = 0.05;
/** A stock's usual move is taken from this many on each side, so that it follows calm and wild times. */
const NEIGHBOURS = { most: 30, least: 4 };
/** The median size of normal returns, times this, is their standard deviation. */
const MEDIAN_TO_DEVIATION = 1.4826;
/**
 * A move's surprise is its size times its number of standard deviations. The large moves of S&P 500 stocks reach
 * `extreme` about once in thirty years each, as 25% does in a stock that moves 2% a day, and never `unheardOf`.
 */
const SURPRISE = { extreme: 2.5, unheardOf: 25 };
const LEAST_DEVIATIONS = 5;
/** Shares and money traded must both be this many times their usual. So they are on 85% of extreme days, and 3% of others. */
const NEWS_TRADING = 3;
const USUAL_TRADING_DATES = { most: 20, least: 3 };
/** On a day on which the median stock moves this far, a move the same way is the market's. Beyond `most`, no market moves. */
const MARKET_MOVE = { least: 0.04, most: 0.25 };
/** A day with this share of a stock's variance lowers all its correlations by an eighth. */
const TELLING_SHARE = 0.25;

/** The bad ticks, likely splits and extreme moves. The move that undoes a tick is none of them. */
export function findMoves(history: History): Move[] {
  const { prices } = history;
  const { logs, ends } = stepsOf(prices);
  let variance = 0;
  for (let index = 0; index < logs.length; index++) variance += logs[index] ** 2;
  const moves: Move[] = [];
  let undoing = { until: -1, log: 0 };
  for (let index = 0; index < logs.length; index++) {
    const log = logs[index];
    if (Math.abs(log) < LEAST_SIZE || (index <= undoing.until && log * undoing.log < 0)) continue;
    const at = ends[index];
    let from = at - 1;
    while (!(prices[from] > 0)) from--;
    const deviations = Math.abs(log) / Math.sqrt(at - from) / usualMove(logs, index);
    const surprise = deviations >= LEAST_DEVIATIONS ? Math.abs(log) * deviations : 0;
    const ratio = prices[at] / prices[from];
    if (surprise < SURPRISE.extreme && !isSuspect(ratio)) continue;
    const undone = isUndone(prices, at, prices[from]);
    if (undone) undoing = { until: index + DAYS_TO_UNDO, log };
    moves.push(...judge(history, { from, at, ratio, surprise, undone, share: log ** 2 / variance }));
  }
  return moves;
}

/** A move may be of two kinds, as a 10-for-1 split is a bad tick too. A large one in a wild stock may be of none. */
function judge(history: History, step: Step): Move[] {
  const { from, at, ratio, surprise, undone, share } = step;
  const size = Math.abs(Math.log(ratio));
  const { real, words } = evidenceOn(history, step);
  const split = undone || real ? undefined : nearestSplit(ratio);
  const kinds: Move["kind"][] = [
    ...(undone || isAbsurd(ratio) ? ["bad-tick" as const] : []),
    ...(split ? ["split" as const] : []),
  ];
  if (kinds.length === 0 && surprise >= SURPRISE.extreme) kinds.push("jump");
  const grave = isSuspect(ratio) || real === false || surprise >= SURPRISE.unheardOf || share > TELLING_SHARE;
  const fault = split ? `a ${splitName(split)} that was not adjusted for` : "a fault in the prices";
  const detail = [
    `${digits(history.prices[from])} to ${digits(history.prices[at])} (×${Number(ratio.toPrecision(3))})`,
    at - from > 1 && ` across ${counted(at - from - 1, "date")} without a price`,
    undone
      ? ", undone within two days"
      : surprise > 0 && !split && `, ${fixed(surprise / size, 0)} times its usual move`,
    words && `, ${words}`,
    !undone && `: ${real === undefined ? `real news, or ${fault}` : `likely ${real ? "real news" : fault}`}`,
  ];
  const severity = grave && !real ? "warning" : "info";
  return kinds.map((kind) => ({ kind, at, size, severity, detail: detail.filter(Boolean).join("") }));
}

function digits(price: number): number {
  return Number(price.toPrecision(Math.max(5, Math.ceil(Math.log10(price)))));
}

/** The log returns, and where each ends. Unchanged prices would make any move of a thinly traded stock seem extreme. */
function stepsOf(prices: Float64Array): { logs: Float64Array; ends: Int32Array } {
  const [logs, ends] = [new Float64Array(prices.length), new Int32Array(prices.length)];
  let count = 0;
  for (let at = 0, before = Number.NaN; at < prices.length; at++) {
    if (!(prices[at] > 0)) continue;
    if (before > 0 && prices[at] !== before) {
      logs[count] = Math.log(prices[at] / before);
      ends[count++] = at;
    }
    before = prices[at];
  }
  return { logs: logs.subarray(0, count), ends };
}

/** The standard deviation of the returns around one. NaN if they are too few, or too large for it to be extreme. */
function usualMove(logs: Float64Array, index: number): number {
  const [first, end] = [Math.max(0, index - NEIGHBOURS.most), Math.min(logs.length, index + NEIGHBOURS.most + 1)];
  const size = Math.abs(logs[index]);
  // Nearly every return ends here, without the cost of a median.
  const bound = Math.min(size / LEAST_DEVIATIONS, (size * size) / SURPRISE.extreme) / MEDIAN_TO_DEVIATION;
  let smaller = 0;
  for (let other = first; other < end; other++) smaller += Number(Math.abs(logs[other]) <= bound);
  if (end - first <= NEIGHBOURS.least || 2 * smaller < end - first - 1) return Number.NaN;
  return MEDIAN_TO_DEVIATION * median([...logs.subarray(first, index), ...logs.subarray(index + 1, end)].map(Math.abs));
}

/** News brings trading, or moves the whole market. A split or a fault leaves the money traded as it was. */
function evidenceOn({ traded, marketMove }: History, { from, at, ratio }: Step): { real?: boolean; words: string } {
  const market = marketMove(at);
  if (
    market * (ratio - 1) > 0 &&
    Math.abs(market) >= MARKET_MOVE.least &&
    Math.abs(market) < MARKET_MOVE.most &&
    from === at - 1
  ) {
    return { real: true, words: `on a day when the median stock moved ${percent(Math.expm1(market), 0)}` };
  }
  const before = Array.from({ length: USUAL_TRADING_DATES.most }, (_, back) => traded?.[from - back] ?? 0).filter(
    (value) => value > 0,
  );
  if (!traded || !(traded[at] >= 0) || before.length < USUAL_TRADING_DATES.least) return { words: "" };
  // A price that is held at its daily limit trades only on the day after.
  const times = Math.max(traded[at], traded[at + 1] || 0) / median(before);
  // A price that is too high raises the traded value with it.
  const real = times >= NEWS_TRADING * Math.max(1, ratio);
  return { real, words: real ? `on ${fixed(times, 0)} times its usual traded value` : "with no surge in trading" };
}
