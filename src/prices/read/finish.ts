import type { Notice } from "../../core/notices.js";
import { withCurrencies } from "../currencies.js";
import type { PriceTable } from "../table.js";
import { applyAdjustments } from "./adjustments.js";
import type { Particulars } from "./body/side-columns.js";
import { withoutBlanks } from "./combine.js";
import type { Settings } from "./options.js";
import { latestCurrencies } from "./particulars.js";
import { compoundReturns } from "./returns.js";
import { applyTotalReturns, type TotalReturns } from "./total-returns.js";

/** Turns the values of all the files, joined in `table`, into adjusted prices. It changes `table`. */
export function finishTable(
  table: PriceTable,
  returns: TotalReturns | undefined,
  particulars: Map<string, Particulars>,
  settings: Settings,
): { table: PriceTable; notices: Notice[] } {
  if (settings.returns) compoundReturns(table);
  const notices = [
    ...applyAdjustments(table, particulars, "factor"),
    ...(returns ? applyTotalReturns(table, returns) : []),
    ...applyAdjustments(table, particulars, "delisting"),
  ];
  const mayHaveBlanks =
    settings.returns || returns || [...particulars.values()].some(({ adjustments }) => adjustments.length > 0);
  const currencies = latestCurrencies(particulars);
  return {
    table: withCurrencies(mayHaveBlanks ? withoutBlanks(table) : table, currencies.known),
    notices: [...notices, ...currencies.notices],
  };
}
