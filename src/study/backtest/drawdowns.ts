import type { IsoDate } from "../../core/dates.js";
import { drawdowns, type EquityPoint } from "./metrics.js";

/** One fall from a high, until that high is reached again. */
export interface Drawdown {
  /** The last close at the high. The starting capital is the first, and is dated on the day of the purchase. */
  peak: IsoDate;
  trough: IsoDate;
  /** The first close at the high again, or null while the fall lasts. */
  recovery: IsoDate | null;
  /** Negative, as `maxDrawdown` is. */
  depth: number;
}

const MOST_LISTED = 5;
/** A smaller fall is floating-point rounding. */
const LEAST_FALL = 1e-12;

/**
 * The five deepest drawdowns, the deepest first.
 * @example deepestDrawdowns(backtest.equity)[0].depth === backtest.metrics.maxDrawdown
 */
export function deepestDrawdowns(equity: readonly EquityPoint[]): Drawdown[] {
  const found: Drawdown[] = [];
  let open: Drawdown | undefined;
  for (const [day, fall] of drawdowns(equity.map(({ value }) => value)).entries()) {
    const { date } = equity[day];
    if (fall > -LEAST_FALL) {
      if (open) open.recovery = date;
      open = undefined;
    } else if (!open) {
      open = { peak: equity[Math.max(day - 1, 0)].date, trough: date, recovery: null, depth: fall };
      found.push(open);
    } else if (fall < open.depth) {
      open.trough = date;
      open.depth = fall;
    }
  }
  return found.sort((a, b) => a.depth - b.depth).slice(0, MOST_LISTED);
}
