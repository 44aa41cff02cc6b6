import { currenciesOf } from "../../prices/currencies.js";
import type { PriceTable } from "../../prices/table.js";
import type { Changes, Tally } from "../types.js";
import type { Values } from "./delta.js";
import { type Measure, onDates, sameValues, sourceOf } from "./source.js";

/** How `after` differs from `before`. */
export function changesBetween(before: PriceTable, after: PriceTable): Changes {
  const dates = [...new Set([...before.dates, ...after.dates])].sort();
  const tickers = [...new Set([...before.tickers, ...after.tickers])].sort();
  const [older, newer] = [before, after].map((table) => onDates(sourceOf(table), dates));
  const tally = (measure: Measure): Tally[] =>
    tickers.map((ticker) => tallyChanges(older(measure, ticker), newer(measure, ticker)));
  const total = (tallies: Tally[]): Tally => {
    const sum = (key: keyof Tally): number => tallies.reduce((count, each) => count + each[key], 0);
    return { added: sum("added"), changed: sum("changed"), lost: sum("lost") };
  };
  const prices = tally("prices");
  const [was, is] = [before, after].map(currenciesOf);
  const currencies = after.tickers.filter((ticker) => was.get(ticker) !== is.get(ticker));
  return {
    tickers: {
      ...addedAndLost(before.tickers, after.tickers),
      changed: tickers.filter((_, stock) => prices[stock].changed > 0),
    },
    dates: addedAndLost(before.dates, after.dates),
    prices: total(prices),
    tradedValues: total(before.tradedValue || after.tradedValue ? tally("tradedValue") : []),
    ...(currencies.length > 0 && { currencies }),
  };
}

function addedAndLost(before: readonly string[], after: readonly string[]): { added: string[]; lost: string[] } {
  const [older, newer] = [new Set(before), new Set(after)];
  return { added: after.filter((each) => !older.has(each)), lost: before.filter((each) => !newer.has(each)) };
}

function tallyChanges(before: Values, after: Values): Tally {
  const tally = { added: 0, changed: 0, lost: 0 };
  for (let t = 0; t < before.length; t++) {
    if (before[t] === after[t]) continue;
    if (Number.isNaN(before[t])) tally.added += Number(!Number.isNaN(after[t]));
    else if (Number.isNaN(after[t])) tally.lost++;
    else tally.changed++;
  }
  return tally;
}

export function anyChange({ tickers, dates, prices, tradedValues, currencies = [] }: Changes): boolean {
  const lists = [tickers.added, tickers.lost, dates.added, dates.lost, currencies];
  return lists.some(({ length }) => length > 0) || [prices, tradedValues].flatMap(Object.values).some(Boolean);
}

/** Whether the tables hold the same prices. Their traded values may differ. */
export function samePrices(a: PriceTable, b: PriceTable): boolean {
  return (
    JSON.stringify([a.tickers, a.dates]) === JSON.stringify([b.tickers, b.dates]) && sameValues(a.prices, b.prices)
  );
}
