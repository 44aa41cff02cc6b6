import { type Explanation, explainStock } from "../portfolio/explain.js";
import type { Store } from "../store/store.js";
import type { Reference } from "../store/types.js";

/**
 * Why a stock is in a stored portfolio, or what keeps it out.
 * @example explainPick(store, "growth", "NVDA").summary
 */
export function explainPick(store: Store, reference: Reference, ticker: string): Explanation {
  const portfolio = store.getPortfolio(reference);
  return explainStock(store.loadDataset(portfolio.dataset).table, portfolio, ticker);
}
