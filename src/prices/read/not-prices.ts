// Judges by its values whether what was read as a stock's prices can be that.
import { type Notice, notice } from "../../core/notices.js";
import { counted, listed } from "../../core/text.js";
import type { Piece } from "./body/piece.js";
import { looksLikeTicker, roleOf } from "./cells/header-names.js";
import type { Plan, PriceColumn } from "./layout/plan.js";
import { notPrices, quoted } from "./refusal.js";
import { looksLikeReturns } from "./return-evidence.js";
import { SHAPES, type Shape, shapeOf, tieBetween } from "./series-shapes.js";

/** A header with one of these is believed, unless the values are returns. */
const TRUSTED: readonly unknown[] = ["adjusted", "close", "unadjusted", "last"];
/** A series is judged on its first values. */
const MOST_VALUES = 250;
/** Among more series than this, most of them tickers, odd ones are stocks with bad prices, which `check` finds. */
const MOST_SERIES = 50;
/** In such a market, a glance at this many values of each is enough to rule out returns. */
const GLANCE = 20;
const LEAST_PRICE_AMONG_RETURNS = 2;
/** Only so many series are paired, each with those just before it. */
const PAIRED = { series: 500, before: 50 };
/** A flag that lists more columns than this is no help. */
const MOST_IN_FLAG = 10;

/** Refuses a table of returns, takes columns of them out of `piece`, and warns of other series that may be no prices. */
export function checkArePrices(piece: Piece, plan: Plan, percentage: string | undefined): Notice[] {
  const { tickers } = piece;
  const market = tickers.length > MOST_SERIES;
  const columns = plan.blocks.flatMap(({ prices }) => prices);
  const trusts = ({ field = "" }: PriceColumn): boolean =>
    TRUSTED.includes(roleOf(field)) || (columns.length === 1 && roleOf(field) === "price");
  const trusted = plan.returnColumn !== undefined || columns.every(trusts);
  const judged = trusted
    ? []
    : [...tickers.keys()].filter((row) => !market || !looksLikeTicker(tickers[row]) || seemsNegative(piece, row));
  const shapes = new Map(
    judged.flatMap((row) => {
      const shape = shapeOf(valuesOf(piece, row, MOST_VALUES), !looksLikeTicker(tickers[row]) && tickers.length > 1);
      return shape && (shape === "returns" || !market || !looksLikeTicker(tickers[row])) ? [[row, shape]] : [];
    }),
  );
  const having = (...wanted: Shape[]): number[] =>
    [...shapes].flatMap(([row, shape]) => (wanted.includes(shape) ? [row] : []));
  const mostly = (shape: Shape): boolean => 2 * having(shape).length > tickers.length;
  const returns = having("returns");
  // A risk-free rate among returns is no price either, so a price must be plainly larger than they are.
  const hasPrices =
    returns.length > 0 &&
    [...tickers.keys()].some(
      (row) => !shapes.has(row) && valuesOf(piece, row, GLANCE).every((value) => value > LEAST_PRICE_AMONG_RETURNS),
    );
  if (!hasPrices) refuseReturns(piece, percentage, mostly("cumulative"), returns.length > 0 && mostly("returns"));
  if (mostly("gross")) {
    const text =
      "Its values were read as prices, but look like gross returns, 1 + r. If so, use [[returnsUnit=gross]].";
    return [notice("may-be-gross-returns", text)];
  }

  const dropped = hasPrices ? returns : [];
  const doubts = new Map([...shapes].flatMap(([row, shape]) => (dropped.includes(row) ? [] : [[row, SHAPES[shape]]])));
  const paired = judged.filter((row) => !shapes.has(row) && (!market || !looksLikeTicker(tickers[row])));
  for (const [row, words] of tiesAmong(piece, paired.slice(0, PAIRED.series))) doubts.set(row, words);
  const notices = doubtNotices(tickers, doubts, plan);
  if (dropped.length === 0) return notices;
  const names = dropped.map((row) => tickers[row]);
  dropRows(piece, new Set(dropped));
  return [
    notice("columns-ignored", `Not read, as they hold returns or changes and no prices: ${listed(names.map(quoted))}.`),
    ...notices,
  ];
}

function valuesOf({ prices, days }: Piece, row: number, most: number): number[] {
  const values: number[] = [];
  for (let at = row * days.length; at < (row + 1) * days.length && values.length < most; at++)
    if (!Number.isNaN(prices[at])) values.push(prices[at]);
  return values;
}

function seemsNegative({ prices, days: { length } }: Piece, row: number): boolean {
  const step = Math.ceil(length / GLANCE);
  for (let t = 0; t < length; t += step) if (prices[row * length + t] < 0) return true;
  return false;
}

function refuseReturns({ prices }: Piece, percentage: string | undefined, cumulative: boolean, returns: boolean): void {
  if (!percentage && !returns && !looksLikeReturns(prices)) return;
  if (cumulative) {
    throw notPrices(
      "its values wander from 0, as cumulative returns do, and are no prices",
      "Add 1 to each, or 100 if they are in percent, and import that.",
    );
  }
  const why = percentage ? `such as ${quoted(percentage)}` : "small, and often negative";
  throw notPrices(`its values (${why}) look like returns, not prices`, "Read it with [[returns=true]].");
}

/** For each of `rows` that is tied to an earlier one, how. Of the two, a ticker is the likelier to be the stock. */
function tiesAmong(piece: Piece, rows: number[]): Map<number, string> {
  const { tickers, prices, days } = piece;
  const start = Math.max(0, days.length - MOST_VALUES);
  const logs = rows.map((row) =>
    prices
      .subarray(row * days.length + start, (row + 1) * days.length)
      .map((price) => (price > 0 ? Math.log(price) : Number.NaN)),
  );
  const isTicker = rows.map((row) => looksLikeTicker(tickers[row]));
  const pairs = (rows.length * Math.min(rows.length - 1, 2 * PAIRED.before)) / 2;
  const ties = new Map<number, string>();
  for (const b of rows.keys()) {
    for (let a = Math.max(0, b - PAIRED.before); a < b && !ties.has(rows[b]); a++) {
      const tie = ties.has(rows[a])
        ? undefined
        : tieBetween(logs[a], logs[b], { pairs, tickers: Number(isTicker[a]) + Number(isTicker[b]) });
      if (!tie) continue;
      const [stock, other] = isTicker[b] && !isTicker[a] ? [rows[b], rows[a]] : [rows[a], rows[b]];
      const name = quoted(tickers[stock]);
      ties.set(
        other,
        tie === "twin"
          ? `moves exactly with ${name}, as a market value does`
          : `never leaves ${name}, as an open, a high or a low does`,
      );
    }
  }
  return ties;
}

function doubtNotices(
  tickers: string[],
  doubts: Map<number, string>,
  { tickerColumn, layout, blocks }: Plan,
): Notice[] {
  if (doubts.size === 0) return [];
  const names = [...doubts.keys()].map((row) => tickers[row]);
  const reasons = [...doubts].slice(0, 3).map(([row, words]) => `${quoted(tickers[row])} ${words}`);
  const columns = blocks.flatMap(({ prices }) => prices);
  // A number needs no quotes on a command line.
  const inFlag = (name: string): string | number => {
    const { column = 0, field } = columns.find(({ ticker }) => ticker === name) ?? {};
    return !field && /^[A-Z][\w.]*$/i.test(name) ? name : column + 1;
  };
  const value = names.length <= MOST_IN_FLAG ? `=${names.map(inFlag).join()}` : "";
  const fix =
    tickerColumn || layout === "single"
      ? "Check that the right column was read, or name it with [[priceColumn]]."
      : `Leave ${names.length > 1 ? "them" : "it"} out with [[skipColumns${value}]], or name the one column of prices with [[priceColumn]].`;
  const text = `${counted(names.length, "series was read as a stock", "series were read as stocks")}, but may hold no prices: ${reasons.join("; ")}. ${fix}`;
  return [notice("may-not-be-prices", text, { tickers: names })];
}

function dropRows(piece: Piece, dropped: ReadonlySet<number>): void {
  const kept = [...piece.tickers.keys()].filter((row) => !dropped.has(row));
  const { length } = piece.days;
  const compact = <Values extends Float64Array | Float32Array | undefined>(values: Values): Values => {
    for (const [to, from] of kept.entries()) values?.copyWithin(to * length, from * length, (from + 1) * length);
    return values?.subarray(0, kept.length * length) as Values;
  };
  const { tickers, particulars } = piece;
  for (const key of ["prices", "returns", "percentSigns", "tradedValue"] as const)
    Object.assign(piece, { [key]: compact(piece[key]) });
  piece.tickers = kept.map((row) => tickers[row]);
  piece.particulars = particulars && kept.map((row) => particulars[row]);
}
