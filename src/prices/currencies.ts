import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { listed } from "../core/text.js";
import type { PriceTable } from "./table.js";

/** A bare $ or ¥ may be any of these, so it conflicts with none of them. */
const SIGNS: Record<string, RegExp> = {
  $: /^(?:USD|CAD|AUD|NZD|HKD|SGD|TWD|MXN|ARS|CLP|COP)$/,
  "¥": /^(?:JPY|CN[YH])$/,
};

/** Each stock's currency, where its files gave one. */
export function currenciesOf({ tickers, currencies = [] }: PriceTable): Map<string, string> {
  return new Map(currencies.flatMap((currency, stock) => (currency ? [[tickers[stock], currency]] : [])));
}

/** The table with the currencies that `known` has for its stocks. */
export function withCurrencies(table: PriceTable, known: ReadonlyMap<string, string>): PriceTable {
  const currencies = table.tickers.map((ticker) => known.get(ticker) ?? "");
  return currencies.some(Boolean) ? { ...table, currencies } : table;
}

/** Those of `currencies` that surely differ from each other. */
export function distinctCurrencies(currencies: Iterable<string>): string[] {
  const all = [...new Set(currencies)];
  return all.filter((currency) => !all.some((other) => SIGNS[currency]?.test(other)));
}

/** Such as "USD (AAA, BBB) and JPY (CCC)", if these stocks are priced in more than one currency. */
function mixedCurrencies(table: PriceTable, tickers: readonly string[]): string | undefined {
  if (!table.currencies) return undefined;
  const known = currenciesOf(table);
  const groups = distinctCurrencies(tickers.flatMap((ticker) => known.get(ticker) ?? [])).map((currency) => {
    const stocks = [...new Set(tickers)].filter((ticker) => known.get(ticker) === currency);
    return `${currency} (${listed(stocks, 3)})`;
  });
  return groups.length > 1 ? `${groups.slice(0, -1).join(", ")} and ${groups.at(-1)}` : undefined;
}

export function currencyNotices(table: PriceTable, tickers: readonly string[]): Notice[] {
  const mixed = mixedCurrencies(table, tickers);
  const text = `The stocks are priced in different currencies: ${mixed}. Their returns leave out the exchange rates, and their values cannot be added up.`;
  return mixed ? [notice("mixed-currencies", text)] : [];
}

/** Refuses to add up amounts in these stocks' prices if they are in different currencies. */
export function requireOneCurrency(table: PriceTable, tickers: readonly string[]): void {
  const mixed = mixedCurrencies(table, tickers);
  if (!mixed) return;
  throw new InputError(
    `These stocks are priced in different currencies, so their values cannot be added up: ${mixed}.`,
    "Hold stocks of one currency, or import prices converted to one into a new dataset.",
  );
}
