import { listed } from "../core/text.js";
import type { Stage } from "../study/backtest/history.js";

/** "mine from 2024-01-02, next from 2024-04-01": the portfolios of a chain that were bought. */
export function historyInWords(history: readonly Stage[]): string {
  return listed(
    history.flatMap(({ name, tradeDate }) => (tradeDate ? [`${name} from ${tradeDate}`] : [])),
    8,
  );
}
