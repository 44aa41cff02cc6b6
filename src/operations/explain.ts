import type { Notice } from "../core/notices.js";
import { PRICES_CHANGED } from "../market/fingerprint.js";
import { type Explanation, explainStock } from "../portfolio/explain.js";
import type { Store } from "../store/store.js";
import type { Reference } from "../store/types.js";
import { withNotices } from "./support/options.js";

/**
 * Why a stock is in a stored portfolio, or what keeps it out, by the prices that it was picked from.
 * @example explainPick(store, "growth", "NVDA").summary
 */
export function explainPick(store: Store, reference: Reference, ticker: string): Explanation {
  const portfolio = store.getPortfolio(reference);
  const explanation = explainStock(store.loadDatasetOf(portfolio).table, portfolio, ticker);
  const isChange = ({ code }: Notice): boolean => code === PRICES_CHANGED.code;
  return withNotices(explanation, explanation.notices.some(isChange) ? [] : portfolio.notices.filter(isChange));
}
