// Applies the columns that correct a file's prices: factors for splits and payouts, and returns on delisting.
import { countUpTo } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { counted, listed, percent } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";
import type { Adjustment, Particulars } from "./body/side-columns.js";
import { isoDateOf } from "./cells/dates.js";
import { quoted } from "./refusal.js";
import { isMissingCode, LEFT_OF_TOTAL_LOSS, type ReturnUnit } from "./return-units.js";

/** One stock's prices, and what a column says of it, by the places of the table's dates. */
interface Adjusted {
  ticker: string;
  prices: Float64Array;
  steps: { at: number; value: number }[];
}

/** A day on which a factor starts or changes, with the price's own move. */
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
/** Returns that differ by less are one, but for rounding. */
const SAME_RETURN = 1e-6;

/** Corrects the table's prices in place, and says what it did. `kind` tells which columns to apply, and `unit` is that of returns. */
export function applyAdjustments(
  table: PriceTable,
  particulars: ReadonlyMap<string, Particulars>,
  kind: Adjustment["kind"],
  unit?: ReturnUnit,
): Notice[] {
  const columns = new Map<string, Adjusted[]>();
  const unread = new Map<string, string[]>();
  for (const [stock, ticker] of table.tickers.entries()) {
    for (const { label, steps } of particulars.get(ticker)?.adjustments.filter((each) => each.kind === kind) ?? []) {
      if (steps.some(({ value }) => !Number.isFinite(value))) unread.set(label, [...(unread.get(label) ?? []), ticker]);
      const placed = steps
        .filter(({ value }, step) => Number.isFinite(value) && value !== steps[step - 1]?.value)
        .map(({ day, value }) => ({ at: countUpTo(table.dates, isoDateOf(day - 1)), value }));
      if (!columns.has(label)) columns.set(label, []);
      columns.get(label)?.push({ ticker, prices: seriesOf(table, stock), steps: placed });
    }
  }
  return [
    ...[...unread].map(([label, tickers]) =>
      notice(
        "adjustment-not-applied",
        `Cells of ${quoted(label)} that are not numbers were not applied, for ${listed(tickers)}.`,
        { tickers },
      ),
    ),
    ...[...columns].flatMap(([label, stocks]) =>
      kind === "factor" ? applyFactor(label, stocks) : applyDelistings(label, stocks, unit),
    ),
  ];
}

/** Rescales earlier prices, by the reading that best undoes the prices' own jumps. The last price stays as it is. */
function applyFactor(label: string, stocks: Adjusted[]): Notice[] {
  // A factor for one day has none on the next.
  const isReal = (step?: { value: number }): boolean => step !== undefined && step.value > 0 && step.value !== 1;
  const runsOn = stocks.some((stock) =>
    stock.steps.some((step, at) => isReal(step) && (isReal(stock.steps[at + 1]) || lastsOn(stock, at))),
  );
  const readings = runsOn ? FACTOR_READINGS.slice(0, 2) : FACTOR_READINGS;
  const days = stocks.flatMap(factorDays).filter((day) => readings.some((reading) => reading(day) !== 1));
  if (days.length === 0) return [];
  // Vendors list splits beside adjusted prices too, so only a jump shows that they are not.
  const ofSplits = /split/i.test(label);
  const misfit = (reading: (day: FactorDay) => number): number =>
    days.reduce((sum, day) => {
      const correction = Math.log(reading(day));
      if (Math.abs(correction) < LARGEST_PAYOUT) return ofSplits ? sum : sum - correction;
      return sum + Math.abs(Math.log(day.move) + correction) - Math.abs(Math.log(day.move));
    }, 0);
  const misfits = readings.map(misfit);
  const best = misfits.indexOf(Math.min(...misfits));
  if (!(misfits[best] < 0)) {
    const text = `${quoted(label)} was not applied: the prices do not jump where it changes, so they seem adjusted already.`;
    return ofSplits ? [] : [notice("adjustment-not-applied", text)];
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
  const steps = stock.steps.filter(({ value }) => value > 0);
  return steps.flatMap(({ at, value }, step) => {
    const before = steps[step - 1]?.value ?? value;
    const move = (prices.subarray(at).find((price) => price > 0) ?? 0) / lastPriceBefore(prices, at);
    return move > 0 ? [{ stock, at, move, before, value }] : [];
  });
}

function lastPriceBefore(prices: Float64Array, at: number): number {
  return prices.subarray(0, at).findLast((price) => price > 0) ?? Number.NaN;
}

/** What a holder got in the end becomes the stock's last price. */
function applyDelistings(label: string, stocks: Adjusted[], unit: ReturnUnit | undefined): Notice[] {
  const known = stocks.map(({ steps }) => steps.findLast(({ value }) => value !== 0 && !isMissingCode(value, unit)));
  const inPercent = unit === "percent" || known.some((step) => step && step.value < -1);
  const applied = stocks.flatMap(({ ticker, prices }, stock) => {
    const [step, last] = [known[stock], prices.findLastIndex((price) => price > 0)];
    if (!step || last < 0) return [];
    const value = step.value / (inPercent ? 100 : 1);
    // Some have copied it to the last return already. Others have joined it to each of the stock's rows.
    const included =
      step.at === last && Math.abs(prices[last] / lastPriceBefore(prices, last) - 1 - value) < SAME_RETURN;
    if (!included) prices[Math.max(step.at, last)] = prices[last] * Math.max(1 + value, LEFT_OF_TOTAL_LOSS);
    return [{ ticker, value }];
  });
  if (applied.length === 0) return [];
  const returns = applied.sort((a, b) => a.value - b.value).map(({ ticker, value }) => `${ticker} (${percent(value)})`);
  const text = `The delisting return in ${quoted(label)} is part of the last price of ${listed(returns)}.`;
  return [notice("delisting-applied", text, { severity: "info", tickers: applied.map(({ ticker }) => ticker) })];
}
