import { InputError } from "../core/errors.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import { COMPARE_OPTIONS, type CompareOptions, type Comparison, compareStudies } from "../study/compare/compare.js";
import type { Comparable } from "../study/compare/sources.js";
import { takeOptions } from "./support/options.js";

export { COMPARE_OPTIONS, type CompareOptions };

/**
 * Sets stored backtests and walk-forwards side by side, on the dates that they share. Nothing is stored.
 * @example compareStored(store, ["calm-walk", "growth-walk", 7], { from: "2020-01-01" }).runs
 */
export function compareStored(
  store: Store,
  references: Reference | readonly Reference[],
  given: CompareOptions = {},
): Comparison {
  const options = takeOptions(COMPARE_OPTIONS, given);
  const items = [references].flat().map((reference) => store.getFinished(reference));
  return compareStudies([...new Map(items.map((item) => [item.id, comparable(item)])).values()], options);
}

function comparable(item: Stored): Comparable {
  if (item.kind === "backtest" || item.kind === "walk-forward") return item;
  throw new InputError(
    `${item.name} is a ${item.kind}, and only backtests and walk-forwards can be compared.`,
    item.kind === "portfolio"
      ? `Backtest it first: coplex backtest ${item.id}`
      : "Run coplex list to see what is stored.",
    "wrong-kind",
  );
}
