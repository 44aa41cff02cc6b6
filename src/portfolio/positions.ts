// An analyst's positions beside the prices: which stock each is, and what it is worth.
import { sum } from "simple-statistics";
import { addMonths, countUpTo, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { listed, percent } from "../core/text.js";
import { checkNumber } from "../core/validate.js";
import { type Speller, spellerFor, spellingNotices } from "../market/spelling.js";
import { RECENT_DATES } from "../prices/calendar.js";
import { requireOneCurrency } from "../prices/currencies.js";
import type { ListedHolding } from "../prices/lists/types.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { findStocks, lookalike } from "./tickers.js";

/** What brokers put around a US ticker: "NASDAQ:AAA", "AAA US Equity", "AAA UW", "AAA_US_EQ", a footnote's star. */
const DECORATION = /^(?:NYSE\w*|NASDAQ|AMEX|US)[:.] ?|(?: U[ANPQRSW])?(?: equity)?$|_US_EQ$| ?[*!†]+$/gi;
const ISIN = /^[A-Z]{2}[A-Z\d]{9}\d$/;

/** As a list's speller, and more: it sees through a broker's decorations, and finds BRK-B for a fund's BRKB. */
export function brokersSpeller(tickers: readonly string[]): Speller {
  const [known, spell] = [new Set(tickers), spellerFor(tickers)];
  return (ticker) => {
    const bare = ticker.replace(DECORATION, "");
    const withClass = /^[A-Z]{2,4}[A-C]$/.test(bare) ? [`${bare.slice(0, -1)}-${bare.at(-1)}`] : [];
    return [ticker, bare, ...withClass].map(spell).find((each) => known.has(each)) ?? ticker;
  };
}

/** A stock's last price up to `date`, and the index of its date. */
export function lastPrice(table: PriceTable, stock: number, date: IsoDate): { price: number; at: number } | undefined {
  const series = seriesOf(table, stock).subarray(0, countUpTo(table.dates, date));
  const at = series.findLastIndex((price) => price > 0);
  return at < 0 ? undefined : { price: series[at], at };
}

/** The list in the prices' spelling. Positions without prices are refused by name, or with `skip` left out. */
export function matchHoldings(
  table: PriceTable,
  list: readonly ListedHolding[],
  skip: boolean,
): { list: ListedHolding[]; skipped: boolean; notices: Notice[] } {
  const [known, spell] = [new Set(table.tickers), brokersSpeller(table.tickers)];
  const spelled = list.map((holding) => ({ ...holding, ticker: spell(holding.ticker) }));
  const lacking = spelled.filter(({ ticker }) => !known.has(ticker));
  const notices = spellingNotices(
    list.map(({ ticker }) => ticker),
    spell,
  );
  if (lacking.length === 0) return { list: spelled, skipped: false, notices };
  const tickers = lacking.map(({ ticker }) => ticker);
  if (!skip || lacking.length === list.length) throw unpriced(table, tickers, lacking.length === list.length);
  const size = (holdings: readonly ListedHolding[]): number =>
    sum(
      holdings.map(({ weight, value, shares = Number.NaN, price = Number.NaN }) => weight ?? value ?? shares * price),
    );
  const share = size(lacking) / size(spelled);
  const text = `Left out for lack of prices: ${listed(tickers, 20)}${share >= 0 ? `, or ${percent(share)} of the positions` : ""}.`;
  return {
    list: spelled.filter(({ ticker }) => known.has(ticker)),
    skipped: true,
    notices: [...notices, notice("unpriced-positions", text, { tickers })],
  };
}

function unpriced(table: PriceTable, tickers: string[], isAll: boolean): InputError {
  const near = lookalike(table.tickers, tickers[0]);
  const fix = tickers.every((ticker) => ISIN.test(ticker))
    ? 'These are ISINs, and the prices go by other names. Add a column headed "ticker" to the file.'
    : `${near ? `Did you mean ${near}? ` : ""}Check the spelling, import the prices, or choose another [[dataset]].`;
  return new InputError(
    `The list of holdings names ${listed(tickers, 20)}, which the dataset has no prices for.`,
    isAll
      ? fix
      : `Leave ${tickers.length > 1 ? "them" : "it"} out with [[skipUnpriced=true]]. Or else: ${fix[0].toLowerCase()}${fix.slice(1)}`,
    "unknown-ticker",
  );
}

/**
 * Gives holdings with shares a price and a value on `asOf`, and gives those without weights their values' shares.
 * A list's own price comes first, since the table's may have been adjusted for later splits and dividends.
 */
export function valueHoldings(
  table: PriceTable,
  list: readonly ListedHolding[],
  asOf: IsoDate,
): { list: ListedHolding[]; notices: Notice[] } {
  const stocks = findStocks(
    table,
    list.map(({ ticker }) => ticker),
    "The list of holdings",
  );
  const end = countUpTo(table.dates, asOf);
  const old: string[] = [];
  const valued = list.map((holding, index): ListedHolding => {
    const { ticker, shares, value } = holding;
    for (const key of ["shares", "value", "price"] as const)
      checkNumber(`The ${key} of ${ticker}`, holding[key], "0 or more: portfolios are long only", (x) => x >= 0);
    if (shares === undefined) return holding;
    const close = lastPrice(table, stocks[index], asOf);
    const price = holding.price ?? close?.price;
    if (close && close.at < end - RECENT_DATES && (holding.price ?? value) === undefined) old.push(ticker);
    return price === undefined ? holding : { ...holding, price, value: value ?? shares * price };
  });
  const text = `These have no recent price up to ${asOf}, and are valued at their last: ${listed(old, 12)}.`;
  const notices = old.length > 0 ? [notice("old-price", text, { tickers: old })] : [];
  if (list.some(({ shares, price }) => shares !== undefined && price === undefined) && isWellBefore(table, asOf)) {
    const doubt = `The shares are valued at the dataset's prices of ${asOf}, which may be adjusted for later splits. Count any stock that has split since in today's shares.`;
    notices.push(notice("later-splits", doubt, { dates: [asOf] }));
  }
  const isWeighed = valued.some(({ weight }) => weight !== undefined);
  if (isWeighed || valued.every(({ shares, value }) => (shares ?? value) === undefined))
    return { list: valued, notices };

  requireValues(valued, asOf);
  requireOneCurrency(
    table,
    valued.flatMap(({ ticker }, index) => (list[index].value === undefined ? [ticker] : [])),
  );
  const total = sum(valued.map(({ value = 0 }) => value));
  return {
    list: valued.map((holding) => ({ ...holding, weight: total > 0 ? (holding.value ?? 0) / total : 0 })),
    notices,
  };
}

/** Splits are rare enough that a month of later prices is not worth a warning. */
const isWellBefore = ({ dates }: PriceTable, asOf: IsoDate): boolean => addMonths(asOf, 1) < dates[dates.length - 1];

function requireValues(list: readonly ListedHolding[], asOf: IsoDate): void {
  const lacking = list.find(({ value }) => value === undefined);
  if (lacking?.shares !== undefined) {
    const cause = `${lacking.ticker} has no price up to ${asOf}, so its shares cannot be valued.`;
    throw new InputError(cause, "Choose a later [[asOf]], or give market values.", "too-few-prices");
  }
  if (lacking) {
    const cause = `${lacking.ticker} has no shares or value, though other holdings have.`;
    throw new InputError(cause, "Give every holding one, or none.");
  }
  requireListedCurrency(list, "Give a column of weights, or of values in one currency, or list one currency's stocks.");
}

/** Refuses holdings that their list puts in different currencies, whose values cannot be added up. */
export function requireListedCurrency(list: readonly { ticker: string; currency?: string }[], fix: string): void {
  const currencies = [...new Set(list.flatMap(({ currency }) => currency ?? []))];
  if (currencies.length < 2) return;
  const groups = currencies.map((currency) => {
    const tickers = list.filter((holding) => holding.currency === currency).map(({ ticker }) => ticker);
    return `${currency} (${listed(tickers, 3)})`;
  });
  throw new InputError(`The positions are in different currencies, and cannot be added up: ${groups.join(", ")}.`, fix);
}
