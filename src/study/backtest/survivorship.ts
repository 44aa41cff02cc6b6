import { dayNumber } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { counted } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../../prices/table.js";

const LONG_YEARS = 3;
/** A stock has ended when its last price is this many days before the dataset's. */
const SILENT_DAYS = 31;
/** Real markets lose several stocks in a hundred each year; a stray few in thousands is still a list of survivors. */
const LEAST_YEARLY_LOSS = 0.001;

/** Warns of a long dataset in which no stock, or next to none, ever ends. */
export function survivorshipNotices(table: PriceTable): Notice[] {
  const end = dayNumber(table.dates[table.dates.length - 1]);
  const years = (end - dayNumber(table.dates[0])) / 365.25;
  if (years < LONG_YEARS - 0.05) return [];
  const ended = table.tickers.filter((_, stock) => {
    const last = seriesOf(table, stock).findLastIndex((price) => price > 0);
    return last >= 0 && end - dayNumber(table.dates[last]) > SILENT_DAYS;
  }).length;
  if (ended > LEAST_YEARLY_LOSS * years * table.tickers.length) return [];
  const count = ended === 0 ? "none" : `only ${ended}`;
  return [
    notice(
      "survivorship",
      `Survivorship bias: in ${Math.round(years)} years, ${count} of the dataset's ${counted(table.tickers.length, "stock")} ever stopped trading. The failures are missing, which flatters every return here.`,
    ),
  ];
}
