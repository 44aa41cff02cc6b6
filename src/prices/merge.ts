import type { IsoDate } from "../core/dates.js";
import { type Notice, type Noticed, notice, noticed } from "../core/notices.js";
import { sharedFloat32 } from "../core/shared.js";
import { listed } from "../core/text.js";
import { currenciesOf, currencyNotices, distinctCurrencies, withCurrencies } from "./currencies.js";
import { applyJoin, dropUnusable } from "./joins/apply.js";
import { type Change, changeNotices, describeJoin, describeKept } from "./joins/changes.js";
import { classifyJoin } from "./joins/classify.js";
import type { Histories } from "./joins/types.js";
import { checkTableSize } from "./limits.js";
import { lookalikeTickerNotices } from "./spellings.js";
import { createPriceTable, type PriceTable, seriesOf, tradedValueOf } from "./table.js";

export interface MergeResult extends Noticed {
  table: PriceTable;
  /** The stocks whose earlier prices were multiplied by `factor` to join the later ones. */
  rescaled: { ticker: string; factor: number }[];
}

/**
 * Updates a dataset. Incoming prices win; the stored prices around them are rescaled so that every return stays one
 * that a vendor reported. The latest price is never rescaled, since orders are sized by it.
 */
export function mergePrices(stored: PriceTable, incoming: PriceTable): MergeResult {
  const tickers = [...new Set([...stored.tickers, ...incoming.tickers])].sort();
  const dates = [...new Set([...stored.dates, ...incoming.dates])].sort();
  checkTableSize(tickers.length, dates.length);
  const table = createPriceTable(tickers, dates);
  const [copyStored, copyIncoming] = [stored, incoming].map((source) => copier(source, dates));
  const changes: (Change & { ticker: string })[] = [];
  const scratch = new Float64Array(dates.length);
  tickers.forEach((ticker, stock) => {
    const series = seriesOf(table, stock);
    if (!copyStored(ticker, series)) copyIncoming(ticker, series);
    else if (copyIncoming(ticker, scratch.fill(Number.NaN))) {
      for (const change of mergeStock({ stored: series, incoming: scratch, dates }))
        changes.push({ ...change, ticker });
    }
  });
  const rescaled = changes.filter(({ factor }) => factor !== 1).map(({ ticker, factor }) => ({ ticker, factor }));
  const tradedValue = mergeTradedValues([stored, incoming], table);
  const [before, after] = [stored, incoming].map(currenciesOf);
  const merged = withCurrencies({ ...table, ...(tradedValue && { tradedValue }) }, new Map([...before, ...after]));
  return {
    table: merged,
    ...noticed(
      lookalikeTickerNotices(tickers),
      changedCurrencyNotices(before, after),
      currencyNotices(merged, tickers),
      changeNotices(changes, dates),
    ),
    rescaled,
  };
}

function changedCurrencyNotices(before: Map<string, string>, after: Map<string, string>): Notice[] {
  const changed = [...after].filter(([ticker, now]) => distinctCurrencies([before.get(ticker) ?? now, now]).length > 1);
  if (changed.length === 0) return [];
  const which = listed(changed.map(([ticker, now]) => `${ticker} (${before.get(ticker)}, now ${now})`));
  const text = `The new prices are in another currency than the stored ones for ${which}. To keep the two apart, import with [[replace]].`;
  return [notice("currency-changes", text, { tickers: changed.map(([ticker]) => ticker) })];
}

/** Later sources win wherever they know a value. Nothing is rescaled: a split changes no amount of money. */
function mergeTradedValues(sources: PriceTable[], { tickers, dates, prices }: PriceTable): Float32Array | undefined {
  if (!sources.some(({ tradedValue }) => tradedValue)) return undefined;
  const merged = sharedFloat32(prices.length).fill(Number.NaN);
  const stocks = new Map(tickers.map((ticker, stock) => [ticker, stock]));
  for (const source of sources) {
    const target = positionsIn(dates, source);
    source.tickers.forEach((ticker, stock) => {
      const [values, start] = [tradedValueOf(source, stock), (stocks.get(ticker) as number) * dates.length];
      for (let t = 0; values && t < values.length; t++) if (values[t] >= 0) merged[start + target[t]] = values[t];
    });
  }
  return merged;
}

/** Where each date of `source` falls among `dates`. */
function positionsIn(dates: readonly IsoDate[], source: PriceTable): number[] {
  const positions = new Map(dates.map((date, t) => [date, t]));
  return source.dates.map((date) => positions.get(date) as number);
}

/** Joins one stock's histories into `stored`, and says what that changed. */
function mergeStock(histories: Histories): Change[] {
  const kept = dropUnusable(histories);
  const join = classifyJoin(histories);
  applyJoin(histories, join);
  return [describeKept(kept), describeJoin(join, histories.dates)].filter((change) => change !== undefined);
}

/** Gives a function that spreads a stock's prices over `dates`, and tells whether `source` has the stock. */
function copier(source: PriceTable, dates: readonly IsoDate[]): (ticker: string, into: Float64Array) => boolean {
  const stocks = new Map(source.tickers.map((ticker, stock) => [ticker, stock]));
  const target = positionsIn(dates, source);
  return (ticker, into) => {
    const stock = stocks.get(ticker);
    if (stock === undefined) return false;
    const series = seriesOf(source, stock);
    for (let t = 0; t < series.length; t++) into[target[t]] = series[t];
    return true;
  };
}
