import { median } from "simple-statistics";
import { InputError } from "../core/errors.js";
import { NOT_NEGATIVE, numberOption, wholeNumbers } from "../core/option-types.js";
import { inGroup, type OptionsOf } from "../core/options.js";
import { grouped } from "../core/text.js";
import { type PriceTable, tradedValueOf } from "../prices/table.js";
import type { Verdict } from "./exclusions.js";

export const LIQUIDITY_OPTIONS = inGroup("Eligible stocks", {
  mostTraded: numberOption(wholeNumbers(1), {
    help: "keep only this many of the eligible stocks: those with the highest traded value",
  }),
  minTraded: numberOption(NOT_NEGATIVE, {
    help: "leave out stocks whose traded value (close × volume) on a typical day is lower",
    placeholder: "amount",
  }),
});

type LiquidityOptions = OptionsOf<typeof LIQUIDITY_OPTIONS>;

/** A quarter of trading days: long enough that one busy week does not make a stock liquid. */
const LIQUIDITY_DATES = 63;

/** Refuses a limit on traded value where the table has none. */
export function requireTradedValue(table: PriceTable, { mostTraded, minTraded }: LiquidityOptions): void {
  if (table.tradedValue || (mostTraded === undefined && minTraded === undefined)) return;
  throw new InputError(
    `[[${mostTraded === undefined ? "minTraded" : "mostTraded"}]] needs each stock's volume, and these prices have none.`,
    "Import price files that have a volume column, or give the import a table of volumes with [[volume]].",
    "missing-option",
  );
}

/** Those of `stocks` that trade too little in the window's `columns`, with the reason. */
export function findIlliquid(
  table: PriceTable,
  stocks: readonly number[],
  columns: readonly number[],
  options: LiquidityOptions,
): Map<number, Verdict> {
  const { mostTraded = Infinity, minTraded = 0 } = options;
  const verdicts = new Map<number, Verdict>();
  requireTradedValue(table, options);
  if (mostTraded === Infinity && minTraded === 0) return verdicts;
  const recent = columns.slice(-LIQUIDITY_DATES);
  const ranked = stocks
    .map((stock) => {
      const values = tradedValueOf(table, stock);
      return { stock, traded: median(recent.map((column) => values?.[column] || 0)) };
    })
    .sort((a, b) => b.traded - a.traded);
  for (const [rank, { stock, traded }] of ranked.entries()) {
    // A stock with no volume is not among the most traded, however few others there are.
    if (traded >= minTraded && traded > 0 && rank < mostTraded) continue;
    const typical = `its traded value on a typical day is ${grouped(traded)}`;
    verdicts.set(
      stock,
      traded < minTraded
        ? { kind: "min-traded", reason: `${typical}, under the minimum of ${grouped(minTraded)}` }
        : { kind: "most-traded", reason: `${typical}, which is not among the ${grouped(mostTraded)} most traded` },
    );
  }
  return verdicts;
}
