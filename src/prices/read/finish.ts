import { type Notice, notice } from "../../core/notices.js";
import { currencyNotices, withCurrencies } from "../currencies.js";
import { atPeriodEnds, MONTH_STARTS, startMonths, withOneDating } from "../dating.js";
import { lookalikeTickerNotices } from "../spellings.js";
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
    ...applyAdjustments(table, particulars, "delisting", settings.returnsUnit),
  ];
  const mayHaveBlanks =
    settings.returns || returns || [...particulars.values()].some(({ adjustments }) => adjustments.length > 0);
  const filled = mayHaveBlanks ? withoutBlanks(table) : table;
  const dated = settings.periodEnds ? { table: atPeriodEnds(filled), notices: [] } : withOneDating(filled);
  if (startMonths(dated.table.dates))
    notices.push(notice("dated-at-month-start", `The prices are dated at the start of each month. ${MONTH_STARTS}`));
  const currencies = latestCurrencies(particulars);
  const finished = withCurrencies(dated.table, currencies.known);
  const { tickers } = finished;
  notices.push(
    ...dated.notices,
    ...currencies.notices,
    ...currencyNotices(finished, tickers),
    ...lookalikeTickerNotices(tickers),
  );
  return { table: finished, notices };
}
