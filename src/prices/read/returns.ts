import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";

const START = 100;

/** How a column of returns may be meant, as the growth factor that each gives. */
const READINGS = [(value: number): number => 1 + value, (value: number): number => 1 + value / 100, Math.exp];
/** Total returns fit the prices if they typically differ from the prices' own moves by no more than this. */
const LARGEST_TYPICAL_ERROR = 0.002;
/** Fewer returns than this may all fall on days of dividends or splits, so a bad fit says nothing. */
const LEAST_TO_JUDGE_FIT = 4;
/** Returns have both signs: the share of them that is negative lies between these. */
const NEGATIVE_SHARE = { least: 0.15, most: 0.85 };
/** The median size of the values, for prices and for returns that are written in percent. */
const TYPICAL = { leastPercent: 0.2, leastPrice: 0.5, mostPercent: 10 };
/** CRSP's and Kenneth French's codes for a missing return. */
const MISSING_CODES = new Set([-44, -55, -66, -77, -88, -99, -99.99, -999]);

function median(values: number[]): number {
  return Float64Array.from(values).sort()[(values.length - 1) >> 1];
}

/** Values other than zero from all over the array. */
function sampleOf(values: Float64Array, size: number): number[] {
  const sample: number[] = [];
  const step = Math.ceil(values.length / size);
  for (let at = 0; at < values.length; at += step) if (values[at]) sample.push(values[at]);
  return sample;
}

/** Prices may be negative by mistake, but not often and all near zero. */
export function looksLikeReturns(values: Float64Array): boolean {
  const sample = sampleOf(values, Math.max(300, values.length / 100));
  const negative = sample.filter((value) => value < 0).length;
  if (negative === 0 || negative < NEGATIVE_SHARE.least * sample.length) return false;
  const typical = median(sample.map(Math.abs));
  return (
    negative < NEGATIVE_SHARE.most * sample.length &&
    typical < (negative > 2 ? TYPICAL.mostPercent : TYPICAL.leastPrice)
  );
}

/**
 * Turns a table of simple returns into prices, in place. Each stock starts at 100 on the date before its first return,
 * where the table has one.
 */
export function compoundReturns(table: PriceTable): Notice[] {
  const sample = sampleOf(table.prices, 5000).filter((value) => !MISSING_CODES.has(value));
  const typical = median(sample.map(Math.abs));
  if (sample.length >= 10 && typical > TYPICAL.leastPrice && sample.every((value) => value > 0)) {
    throw new InputError(
      `The values are all positive and near ${typical}, which returns are not.`,
      "Leave out [[returns]].",
      "invalid-option",
    );
  }
  const inPercent = typical > TYPICAL.leastPercent;
  table.tickers.forEach((ticker, stock) => {
    const series = seriesOf(table, stock);
    let level = Number.NaN;
    for (let t = 0; t < series.length; t++) {
      if (MISSING_CODES.has(series[t])) series[t] = Number.NaN;
      if (Number.isNaN(series[t])) continue;
      const growth = READINGS[Number(inPercent)](series[t]);
      if (Number.isNaN(level)) {
        level = START;
        if (t > 0) series[t - 1] = START;
      }
      level *= growth;
      if (growth < 0 || !Number.isFinite(level)) {
        throw new InputError(
          `${ticker} has a return of ${series[t]} on ${table.dates[t]}, which cannot be compounded.`,
          "Write returns as fractions (0.015) or with a sign (1.5%).",
        );
      }
      series[t] = level;
    }
  });
  return inPercent
    ? [notice("returns-in-percent", "The returns are too large for fractions, and were read as percentages.")]
    : [];
}

/**
 * Makes prices that `compoundReturns` built carry on from the stored ones that end before them, in place. Starting
 * again at 100 would be a false jump, and with no shared date a merge could not tell.
 */
export function continueFrom(stored: PriceTable, compounded: PriceTable): void {
  const stocks = new Map(stored.tickers.map((ticker, stock) => [ticker, stock]));
  compounded.tickers.forEach((ticker, stock) => {
    if (!stocks.has(ticker)) return;
    const [before, series] = [seriesOf(stored, stocks.get(ticker) as number), seriesOf(compounded, stock)];
    const last = before.findLastIndex((price) => price > 0);
    if (last < 0 || stored.dates[last] >= compounded.dates[series.findIndex((price) => !Number.isNaN(price))]) return;
    for (let t = 0; t < series.length; t++) series[t] *= before[last] / START;
  });
}

/**
 * Replaces unadjusted prices by their total returns, compounded back from the last price. Where a return is missing,
 * the prices' own move stands in. Returns that do not fit the prices on ordinary days are not used.
 */
export function applyTotalReturns(table: PriceTable, returns: PriceTable): Notice[] {
  const unused = table.tickers.filter((_, stock) => !adjust(seriesOf(table, stock), seriesOf(returns, stock)));
  const text = `The total returns do not fit the prices, and were not used, for ${listed(unused)}.`;
  return unused.length ? [notice("total-returns-unused", text, { tickers: unused })] : [];
}

function adjust(prices: Float64Array, returns: Float64Array): boolean {
  const isReturn = (t: number): boolean => !Number.isNaN(returns[t]) && !MISSING_CODES.has(returns[t]);
  const priced = [...prices.keys()].filter((t) => prices[t] > 0);
  const pairs = priced.flatMap((t, at) =>
    at > 0 && isReturn(t) ? [[returns[t], prices[t] / prices[priced[at - 1]]]] : [],
  );
  if (pairs.length === 0) return true;
  const errors = READINGS.map((reading) => median(pairs.map(([value, move]) => Math.abs(reading(value) - move))));
  // The plain reading is kept unless another is clearly better: rounded prices blur the difference.
  const best = errors.findIndex((error) => error <= 2 * Math.min(...errors));
  const chosen = pairs.length < LEAST_TO_JUDGE_FIT && errors[best] > LARGEST_TYPICAL_ERROR ? 0 : best;
  if (pairs.length >= LEAST_TO_JUDGE_FIT && errors[chosen] > LARGEST_TYPICAL_ERROR) return false;

  let later = priced[priced.length - 1];
  let laterPrice = prices[later];
  for (const t of priced.slice(0, -1).reverse()) {
    let growth = isReturn(later) ? 1 : Number.NaN;
    for (let day = t + 1; day <= later; day++) if (isReturn(day)) growth *= READINGS[chosen](returns[day]);
    if (!(growth > 0)) growth = laterPrice / prices[t];
    laterPrice = prices[t];
    prices[t] = prices[later] / growth;
    later = t;
  }
  return true;
}
