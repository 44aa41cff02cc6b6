import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";
import { median } from "./return-evidence.js";
import { isMissingCode, LEFT_OF_TOTAL_LOSS, RETURN_UNITS, type ReturnUnit } from "./return-units.js";

/** Total returns as they were written, laid out like the prices. */
export interface TotalReturns {
  values: Float64Array;
  /** The number of the file that each is from, or `SIGNED`. Absent where all are bare numbers of one file. */
  origins?: Int32Array;
}

/** The origin of a value that had a % sign, and is a fraction whatever its file's unit. */
export const SIGNED = -1;

/** Gives the growth factor that a value stands for. */
type Reading = (value: number) => number;

function readingOf(unit: ReturnUnit): Reading {
  return (value: number): number => 1 + RETURN_UNITS[unit].toFraction(value);
}

const FRACTION = readingOf("fraction");
const PERCENT = readingOf("percent");
/** How a column of total returns may be meant, the plainest first. */
const READINGS = [FRACTION, PERCENT, Math.exp, readingOf("gross")];
/** Total returns fit the prices if they typically differ from the prices' own moves by no more than this. */
const LARGEST_TYPICAL_ERROR = 0.002;
/** Fewer returns than this may all fall on days of dividends or splits, so a bad fit says nothing. */
const LEAST_TO_JUDGE_FIT = 4;

/** A return beside the price's own move. */
interface Pair {
  value: number;
  move: number;
  origin: number;
}

/**
 * Replaces unadjusted prices by their total returns, compounded back from the last price. The prices' own moves show
 * the returns' unit, and stand in where one is missing. Returns that do not fit them on ordinary days are not used.
 */
export function applyTotalReturns(table: PriceTable, { values, origins }: TotalReturns): Notice[] {
  const { length } = table.dates;
  const [unused, guessed, continued]: string[][] = [[], [], []];
  /** For each file, the reading that fitted last. */
  const usual = new Map<number, Reading>();
  const unsettled: number[] = [];
  const settle = (stock: number, lastChance: boolean): void => {
    const [prices, returns] = [seriesOf(table, stock), values.subarray(stock * length, (stock + 1) * length)];
    const originOf = (t: number): number => origins?.[stock * length + t] ?? 0;
    const priced = [...prices.keys()].filter((t) => prices[t] > 0);
    const pairs = priced.flatMap((t, at) =>
      at > 0 && !Number.isNaN(returns[t]) && !isMissingCode(returns[t])
        ? [{ value: returns[t], move: prices[t] / prices[priced[at - 1]], origin: originOf(t) }]
        : [],
    );
    if (pairs.length === 0) return;
    const { common, byFile } = readingsOf(pairs);
    const readingFor = (origin: number): Reading | undefined =>
      origin === SIGNED ? FRACTION : (byFile.get(origin) ?? common ?? (lastChance ? usual.get(origin) : undefined));
    const open = pairs.some(({ value, origin }) => value !== 0 && !readingFor(origin));
    if (open && !lastChance) {
      unsettled.push(stock);
      return;
    }
    const errors = pairs.map(({ value, move, origin }) => Math.abs((readingFor(origin) ?? FRACTION)(value) - move));
    if (pairs.length >= LEAST_TO_JUDGE_FIT && median(errors) > LARGEST_TYPICAL_ERROR) {
      unused.push(table.tickers[stock]);
      return;
    }
    if (open) guessed.push(table.tickers[stock]);
    else if (common) for (const { origin } of pairs) usual.set(origin, readingFor(origin) as Reading);
    const growthOn = (t: number): number => {
      const reading = readingFor(originOf(t)) ?? FRACTION;
      return isMissingCode(returns[t], reading === PERCENT ? "percent" : "fraction") ? Number.NaN : reading(returns[t]);
    };
    compoundBack(prices, priced, growthOn);
    if (compoundOn(prices, priced[priced.length - 1], growthOn)) continued.push(table.tickers[stock]);
  };
  for (const stock of table.tickers.keys()) settle(stock, false);
  for (const stock of unsettled) settle(stock, true);
  return totalReturnNotices(unused.sort(), guessed, continued.sort());
}

function totalReturnNotices(unused: string[], guessed: string[], continued: string[]): Notice[] {
  const misfit = `The total returns do not fit the prices, and were not used, for ${listed(unused)}.`;
  const guess =
    `The prices do not show the unit of the total returns, which were taken to be fractions, for ${listed(guessed)}. ` +
    "To read only the returns, give [[returnsUnit]]; to read only the prices, give [[priceColumn]].";
  const ended = `Returns after the last price, as on a delisting, were compounded onto it for ${listed(continued)}.`;
  return [
    ...(continued.length ? [notice("delisting-applied", ended, { severity: "info", tickers: continued })] : []),
    ...(unused.length ? [notice("total-returns-unused", misfit, { tickers: unused })] : []),
    ...(guessed.length ? [notice("total-returns-as-fractions", guess, { tickers: guessed })] : []),
  ];
}

/** The reading that one stock's moves show, and another for each file that plainly has another unit. */
function readingsOf(pairs: Pair[]): { common?: Reading; byFile: Map<number, Reading> } {
  // A price that stands still beside a return of 0 fits every unit, and so shows none.
  const telling = pairs.filter(({ move, origin }) => move !== 1 && origin !== SIGNED);
  const files = new Map<number, Pair[]>();
  for (const pair of telling) {
    if (!files.has(pair.origin)) files.set(pair.origin, []);
    files.get(pair.origin)?.push(pair);
  }
  const common = bestReading(telling);
  const byFile = new Map<number, Reading>();
  for (const [origin, own] of files.size > 1 ? files : []) {
    if (common && errorOf(common, own) <= LARGEST_TYPICAL_ERROR) continue;
    // One pair may be a split or a dividend that happens to fit.
    const reading = own.length > 1 ? bestReading(own) : undefined;
    if (reading) byFile.set(origin, reading);
  }
  return { common, byFile };
}

function errorOf(reading: Reading, pairs: Pair[]): number {
  return median(pairs.map(({ value, move }) => Math.abs(reading(value) - move)));
}

/** A plainer reading is kept unless another is clearly better: rounded prices blur the difference. */
function bestReading(pairs: Pair[]): Reading | undefined {
  const errors = READINGS.map((reading) => errorOf(reading, pairs));
  const best = errors.findIndex((error) => error <= 2 * Math.min(...errors));
  return errors[best] <= LARGEST_TYPICAL_ERROR ? READINGS[best] : undefined;
}

/** `growthOn` gives NaN for a day that has no return. */
function compoundBack(prices: Float64Array, priced: number[], growthOn: (t: number) => number): void {
  let later = priced[priced.length - 1];
  let laterPrice = prices[later];
  for (const t of priced.slice(0, -1).reverse()) {
    let growth = 1;
    for (let day = t + 1; day <= later; day++) {
      const own = growthOn(day);
      if (day === later || !Number.isNaN(own)) growth *= own;
    }
    if (!(growth > 0)) growth = laterPrice / prices[t];
    laterPrice = prices[t];
    prices[t] = prices[later] / growth;
    later = t;
  }
}

/** Carries the price at `last` on by any later returns, and tells whether there were some. */
function compoundOn(prices: Float64Array, last: number, growthOn: (t: number) => number): boolean {
  const later = [...prices.keys()].filter((t) => t > last && growthOn(t) >= 0 && growthOn(t) !== 1);
  for (const [at, t] of later.entries())
    prices[t] = prices[later[at - 1] ?? last] * Math.max(growthOn(t), LEFT_OF_TOTAL_LOSS);
  return later.length > 0;
}
