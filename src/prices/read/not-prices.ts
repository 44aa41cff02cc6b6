// Judges by its values whether what was read as a stock's prices can be that.
import { type Notice, notice } from "../../core/notices.js";
import type { Piece } from "./body/piece.js";
import type { Plan } from "./layout/plan.js";
import { notPrices, quoted } from "./refusal.js";
import { looksLikeGrossReturns, looksLikeReturns } from "./return-evidence.js";

/** Refuses values that are plainly returns, and warns of those that may be. */
export function checkArePrices({ prices }: Piece, _plan: Plan, percentage: string | undefined): Notice[] {
  if (percentage || looksLikeReturns(prices)) {
    const why = percentage ? `such as ${quoted(percentage)}` : "small, and often negative";
    throw notPrices(`its values (${why}) look like returns, not prices`, "Read it with [[returns=true]].");
  }
  const text = "Its values were read as prices, but look like gross returns, 1 + r. If so, use [[returnsUnit=gross]].";
  return looksLikeGrossReturns(prices) ? [notice("may-be-gross-returns", text)] : [];
}
