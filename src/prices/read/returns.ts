import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";
import { isoDateOf } from "./cells/dates.js";
import type { NamedPiece } from "./combine.js";
import { gathered } from "./files.js";
import { type Evidence, evidenceOf, FEW, likeliestUnits, looksLikeLevels, TYPICAL } from "./return-evidence.js";
import { codeNotices, isMissingCode, RETURN_UNITS, type ReturnUnit } from "./return-units.js";
import { isCumulative } from "./series-shapes.js";

const START = 100;
const JUDGED_VALUES = 250;

const GUESSED: Record<ReturnUnit, { code: string; name: string }> = {
  fraction: { code: "returns-as-fractions", name: "fractions" },
  percent: { code: "returns-in-percent", name: "percentages" },
  gross: { code: "returns-as-gross", name: "gross returns, 1 + r" },
};

/**
 * Turns each file's returns into fractions, in place, and their codes into blanks. Without `given`, the unit is guessed
 * for each file, and said. A value with a % sign is a fraction already.
 */
export function toFractions(pieces: NamedPiece[], given: ReturnUnit | undefined): Notice[] {
  // One day may be a crash, so files of one day are judged together.
  const oneDay = pieces.filter(({ days }) => days.length === 1);
  const groups = [oneDay, ...pieces.filter(({ days }) => days.length > 1).map((piece) => [piece])];
  const evidence = groups.map(evidenceOf);
  const units = given ? groups.map(() => given) : likeliestUnits(evidence);
  refusePrices(groups, evidence, units, given);
  return gathered(
    groups.flatMap((group, at) =>
      group.map((piece): [string, Notice[]] => {
        const guessed = !given && evidence[at].count > 0;
        return [piece.path, [...(guessed ? [guessNotice(units[at])] : []), ...convert(piece, units[at])]];
      }),
    ),
  );
}

function guessNotice(unit: ReturnUnit): Notice {
  const others = Object.keys(RETURN_UNITS).filter((other) => other !== unit);
  return notice(
    GUESSED[unit].code,
    `The returns were taken to be ${GUESSED[unit].name}: ${RETURN_UNITS[unit].help}. ` +
      `Confirm that with [[returnsUnit=${unit}]], or choose ${others.join(" or ")}.`,
  );
}

/** Interest rates are all positive too, so a file passes among real returns unless its values are huge. */
function refusePrices(groups: NamedPiece[][], evidence: Evidence[], units: ReturnUnit[], given?: ReturnUnit): void {
  const judged = [...evidence.keys()].filter((at) => evidence[at].count > 0);
  const suspects = judged.filter((at) => {
    const { count, allPositive, typical, largestFraction } = evidence[at];
    if (count < FEW.values || !allPositive) return false;
    if (!given) return units[at] !== "gross" && typical > TYPICAL.leastPrice;
    return RETURN_UNITS[given].toFraction(typical) > Math.max(largestFraction, given === "percent" ? 0 : FEW.size);
  });
  const at = suspects.find((at) => suspects.length === judged.length || evidence[at].typical > TYPICAL.mostPercent);
  if (at === undefined) return;
  throw new InputError(
    `${groups[at][0].path}: the values are all positive and near ${evidence[at].typical}, which returns are not.`,
    given
      ? "Leave out [[returnsUnit]] if they are prices, or choose another unit."
      : "Leave out [[returns]] if they are prices, or give their unit with [[returnsUnit]].",
    "invalid-option",
  );
}

function convert({ path, tickers, days, prices, percentSigns }: NamedPiece, unit: ReturnUnit): Notice[] {
  const { toFraction } = RETURN_UNITS[unit];
  const doubtful = new Map<number, Set<string>>();
  for (let at = 0; at < prices.length; at++) {
    const [value, signed] = [prices[at], percentSigns?.[at] === 1];
    const fraction = signed ? value : toFraction(value);
    prices[at] = fraction;
    // Every code is a loss of over 40%, if not of more than everything.
    if (!(fraction < -0.4)) continue;
    const ticker = tickers[Math.floor(at / days.length)];
    const written = signed ? Number((100 * value).toPrecision(12)) : value;
    // With its sign, -99% is a loss.
    const isCode = signed ? written < -99 && isMissingCode(written) : isMissingCode(written, unit);
    if (signed ? isCode && written > -100 : unit === "percent" && isMissingCode(written) && written >= -99)
      doubtful.set(written, (doubtful.get(written) ?? new Set<string>()).add(ticker));
    if (isCode) prices[at] = Number.NaN;
    else if (fraction < -1) {
      throw new InputError(
        `${path}: ${ticker} has a return of ${written}${signed ? "%" : ""} on ${isoDateOf(days[at % days.length])}, which is a loss of more than everything.`,
        signed ? "Correct it." : `Correct it, or if the unit is not ${unit}, give another with [[returnsUnit]].`,
      );
    }
  }
  if (percentSigns && looksLikeLevels(prices)) {
    throw new InputError(
      `${path}: the percentages are all gains, most of them over 50%, which returns are not.`,
      "Write a gain of 1.5% as 1.5%, not as 101.5%. Leave out [[returns]] and the signs if they are prices.",
    );
  }
  return [...codeNotices(doubtful), ...checkAreReturns(path, tickers, prices, unit)];
}

/** Refuses prices among the returns, and warns if the returns seem to be added up already. */
function checkAreReturns(path: string, tickers: string[], fractions: Float64Array, unit: ReturnUnit): Notice[] {
  const length = fractions.length / tickers.length;
  const series = tickers.map((_, row) => [
    ...fractions
      .subarray(row * length, (row + 1) * length)
      .filter(Number.isFinite)
      .subarray(0, JUDGED_VALUES),
  ]);
  // Prices that were taken for percentages have shrunk a hundredfold.
  const leastPrice = unit === "percent" ? TYPICAL.mostPercent / 100 : TYPICAL.leastPrice;
  const levels = tickers.filter(
    (_, row) => series[row].length >= FEW.values && series[row].every((value) => value > leastPrice),
  );
  if (levels.length > 0 && levels.length < tickers.length) {
    throw new InputError(
      `${path}: the values of ${listed(levels)} are all large gains, which returns are not.`,
      "Leave out [[returns]] to read the prices, or leave those columns out with [[skipColumns]].",
    );
  }
  const cumulative = series.filter((values) => isCumulative(values));
  const text =
    "The values were compounded as returns, but wander from 0 as cumulative returns do. If so, add 1 to each, or 100 if they are in percent, and import them as prices.";
  return 2 * cumulative.length > series.length ? [notice("may-be-cumulative-returns", text)] : [];
}

/**
 * Turns a table of fractions into prices, in place. Each stock starts at 100 on the date before its first return, where
 * the table has one.
 */
export function compoundReturns(table: PriceTable): void {
  table.tickers.forEach((ticker, stock) => {
    const series = seriesOf(table, stock);
    let level = Number.NaN;
    for (let t = 0; t < series.length; t++) {
      if (Number.isNaN(series[t])) continue;
      if (Number.isNaN(level)) {
        level = START;
        if (t > 0) series[t - 1] = START;
      }
      level *= 1 + series[t];
      if (!Number.isFinite(level)) {
        throw new InputError(
          `The returns of ${ticker} up to ${table.dates[t]} are too large to compound.`,
          "Give their unit with [[returnsUnit]], or leave out [[returns]] if they are prices.",
        );
      }
      series[t] = level;
    }
  });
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
