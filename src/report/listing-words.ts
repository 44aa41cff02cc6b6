import { counted, fixed, percent } from "../core/text.js";
import type { Listing } from "../store/types.js";

/**
 * A stored result in a few words, for the terminal and the app.
 * @example summaryOf(store.list()[0]) // "20 holdings, θ 0.300, k 2, objective 9.512"
 */
export function summaryOf(item: Listing): string {
  const parts = [
    !item.finished && "unfinished",
    item.holdings !== null && counted(item.holdings, "holding"),
    item.theta !== null && `θ ${fixed(item.theta, 3)}, k ${item.k}, objective ${fixed(item.objective, 3)}`,
    item.interrupted && "interrupted",
    item.cells !== null && counted(item.cells, "cell"),
    item.totalReturn !== null && `return ${percent(item.totalReturn)}`,
    item.inSample && "in-sample",
    item.synthetic && "synthetic",
  ];
  return parts.filter(Boolean).join(", ");
}
