// Applies the columns that correct a file's prices: factors for splits and payouts, and returns on delisting.
import { countUpTo } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { counted, listed, percent } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";
import type { Adjustment, Particulars } from "./body/side-columns.js";
import { isoDateOf } from "./cells/dates.js";
import { quoted } from "./refusal.js";

/** One stock's prices, and what a column says of it, by the places of the table's dates. */
interface Adjusted {
  ticker: string;
  prices: Float64Array;
  steps: { at: number; value: number }[];
}

/** A day on which a factor changes, with the price's own move. */
interface FactorDay {
  stock: Adjusted;
  at: number;
  move: number;
  before: number;
  value: number;
}

/** Vendors' factors run over all history or hold for one day, and multiply or divide. Each gives a day's correction. */
const FACTOR_READINGS: ((day: FactorDay) => number)[] = [
  ({ before, value }: FactorDay): number => before / value,
  ({ before, value }: FactorDay): number => value / before,
  ({ value }: FactorDay): number => 1 / value,
  ({ value }: FactorDay): number => value,
];
/** A smaller correction, in log terms, hides in a day's own move. It is a payout, and so can only be a gain. */
const LARGEST_PAYOUT = 0.15;
/** A price of 0 counts as missing, so a total loss leaves this share of the last price. */
const LEFT_OF_TOTAL_LOSS = 1e-6;

/** Corrects the table's prices in place, and says what it did. `kind` tells which columns to apply. */
export function applyAdjustments(
  table: PriceTable,
  particulars: ReadonlyMap<string, Particulars>,
  kind: Adjustment["kind"],
): Notice[] {
  const columns = new Map<string, Adjusted[]>();
  for (const [stock, ticker] of table.tickers.entries()) {
    for (const { label, steps } of particulars.get(ticker)?.adjustments.filter((each) => each.kind === kind) ?? []) {
      const placed = steps.map(({ day, value }) => ({ at: countUpTo(table.dates, isoDateOf(day - 1)), value }));
      if (!columns.has(label)) columns.set(label, []);
      columns.get(label)?.push({ ticker, prices: seriesOf(table, stock), steps: placed });
    }
  }
  return [...columns].flatMap(([label, stocks]) => (kind === "factor" ? applyFactor : applyDelistings)(label, stocks));
}

/** Rescales earlier prices, by the reading that best undoes the prices' own jumps. The last price stays as it is. */
function applyFactor(label: string, stocks: Adjusted[]): Notice[] {
  const days = stocks.flatMap(factorDays);
  if (days.length === 0) return [];
  const misfit = (reading: (day: FactorDay) => number): number =>
    days.reduce((sum, day) => {
      const correction = Math.log(reading(day));
      if (Math.abs(correction) < LARGEST_PAYOUT) return sum - correction;
      return sum + Math.abs(Math.log(day.move) + correction) - Math.abs(Math.log(day.move));
    }, 0);
  const lasting = stocks.some((stock) => stock.steps.some(({ value }, step) => value !== 1 && lastsOn(stock, step)));
  const readings = lasting ? FACTOR_READINGS.slice(0, 2) : FACTOR_READINGS;
  const misfits = readings.map(misfit);
  const best = misfits.indexOf(Math.min(...misfits));
  if (!(misfits[best] < 0)) {
    const text = `${quoted(label)} was not applied: the prices do not jump where it changes, so they seem adjusted already.`;
    return [notice("adjustment-not-applied", text)];
  }
  const tickers = new Set<string>();
  for (const day of days) {
    const correction = readings[best](day);
    if (correction === 1) continue;
    tickers.add(day.stock.ticker);
    for (let t = 0; t < day.at; t++) day.stock.prices[t] /= correction;
  }
  const text = `Earlier prices were adjusted by ${quoted(label)} for ${counted(tickers.size, "stock")}: ${listed([...tickers])}. To read them as they stand, name their column with [[priceColumn]].`;
  return [notice("adjustment-applied", text, { severity: "info", tickers: [...tickers] })];
}

/** Whether a stock's factor stays the same over more than one of its prices. */
function lastsOn({ prices, steps }: Adjusted, step: number): boolean {
  return prices.subarray(steps[step].at, steps[step + 1]?.at).filter((price) => price > 0).length > 1;
}

function factorDays(stock: Adjusted): FactorDay[] {
  const { prices } = stock;
  // CRSP's factor is 0 once a stock has ended.
  const steps = stock.steps.filter(({ value }) => value > 0);
  return steps.slice(1).flatMap(({ at, value }, step) => {
    const before = steps[step].value;
    if (value === before) return [];
    const move = (prices.subarray(at).find((price) => price > 0) ?? 0) / lastPriceBefore(prices, at);
    return move > 0 ? [{ stock, at, move, before, value }] : [];
  });
}

function lastPriceBefore(prices: Float64Array, at: number): number {
  return prices.subarray(0, at).findLast((price) => price > 0) ?? Number.NaN;
}

/** What a holder got in the end becomes the stock's last price. Values below −1 are codes for an unknown return. */
function applyDelistings(label: string, stocks: Adjusted[]): Notice[] {
  const applied = stocks.flatMap(({ ticker, prices, steps }) => {
    const step = steps.findLast(({ value }) => value >= -1);
    if (!step || step.value === 0) return [];
    // Joined from another table, the return may stand on each of the stock's rows.
    const last = prices.findLastIndex((price) => price > 0);
    if (last < 0) return [];
    prices[Math.max(step.at, last)] = prices[last] * Math.max(1 + step.value, LEFT_OF_TOTAL_LOSS);
    return [{ ticker, value: step.value }];
  });
  if (applied.length === 0) return [];
  const returns = applied.sort((a, b) => a.value - b.value).map(({ ticker, value }) => `${ticker} (${percent(value)})`);
  const text = `The delisting return in ${quoted(label)} is part of the last price of ${listed(returns)}.`;
  return [notice("delisting-applied", text, { severity: "info", tickers: applied.map(({ ticker }) => ticker) })];
}
