import { createHash } from "node:crypto";
import { countUpTo, dayNumber, type IsoDate, isoDate } from "../core/dates.js";
import { remembered } from "../core/memo.js";
import { type Notice, notice } from "../core/notices.js";
import { type PriceTable, seriesOf } from "../prices/table.js";

export interface Period {
  from: IsoDate;
  to: IsoDate;
}

/** A SHA-256 of the prices in `period`, or of all. Prices added outside the period leave it as it is. */
export function fingerprint(table: PriceTable, period?: Period): string {
  return remembered(table, ["fingerprint", period?.from, period?.to], () => hashPrices(table, period));
}

function hashPrices(table: PriceTable, period: Period | undefined): string {
  const start = period ? countUpTo(table.dates, isoDate(dayNumber(period.from) - 1)) : 0;
  const end = period ? countUpTo(table.dates, period.to) : table.dates.length;
  const hash = createHash("sha256").update(table.dates.slice(start, end).join());
  const prices = new Float64Array(end - start);
  for (const [stock, ticker] of table.tickers.entries()) {
    const series = seriesOf(table, stock);
    let priced = false;
    for (let t = start; t < end; t++) {
      // NaN has many bit patterns, and which one a machine writes is not fixed.
      const missing = Number.isNaN(series[t]);
      prices[t - start] = missing ? Number.NEGATIVE_INFINITY : series[t];
      priced ||= !missing;
    }
    if (priced) hash.update(JSON.stringify(ticker)).update(prices);
  }
  return hash.digest("hex");
}

/** Which prices a result rests on. */
export interface Provenance {
  span: Period;
  fingerprint: string;
}

export function provenance(table: PriceTable, { from, to }: Period): Provenance {
  return { span: { from, to }, fingerprint: fingerprint(table, { from, to }) };
}

export const PRICES_CHANGED: Notice = notice("prices-changed", "The prices have changed since this result was stored.");

export function pricesChanged(table: PriceTable, result: Provenance): boolean {
  return fingerprint(table, result.span) !== result.fingerprint;
}
