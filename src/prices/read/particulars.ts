// Gathers what the files say of each stock besides its prices.
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { distinctCurrencies } from "../currencies.js";
import type { Piece } from "./body/piece.js";
import type { Particulars } from "./body/side-columns.js";
import type { Plan } from "./layout/plan.js";

/** A piece's particulars, with the currencies that its header gives to stocks whose rows give none. */
export function withHeaderCurrencies(
  { tickers, days, particulars }: Piece,
  { blocks }: Plan,
): Particulars[] | undefined {
  const named = new Map(blocks.flatMap(({ prices }) => prices.map(({ ticker, currency }) => [ticker, currency])));
  if (![...named.values()].some(Boolean)) return particulars;
  return tickers.map((ticker, row) => {
    const { currencies = [], adjustments = [] } = particulars?.[row] ?? {};
    const currency = named.get(ticker) ?? named.get(undefined);
    return { adjustments, currencies: currencies.length || !currency ? currencies : [{ day: days[0], currency }] };
  });
}

/** Each stock's particulars from all of the pieces. */
export function gatherParticulars(pieces: readonly Piece[]): Map<string, Particulars> {
  const gathered = new Map<string, Particulars>();
  for (const { tickers, particulars = [] } of pieces) {
    for (const [row, { currencies, adjustments }] of particulars.entries()) {
      const own = gathered.get(tickers[row]) ?? { currencies: [], adjustments: [] };
      gathered.set(tickers[row], own);
      for (const each of currencies) own.currencies.push(each);
      for (const each of adjustments) {
        const same = own.adjustments.find(({ label }) => label === each.label);
        if (same) for (const step of each.steps) same.steps.push(step);
        else own.adjustments.push(each);
      }
    }
  }
  for (const { currencies, adjustments } of gathered.values())
    for (const dated of [currencies, ...adjustments.map(({ steps }) => steps)]) dated.sort((a, b) => a.day - b.day);
  return gathered;
}

/** Each stock's latest currency, and a warning of those that have had others. */
export function latestCurrencies(particulars: Map<string, Particulars>): {
  known: Map<string, string>;
  notices: Notice[];
} {
  const known = new Map<string, string>();
  const changed = new Map<string, string>();
  for (const [ticker, { currencies }] of particulars) {
    const written = currencies.map(({ currency }) => currency);
    const distinct = distinctCurrencies(written);
    if (distinct.length > 0) known.set(ticker, written.findLast((currency) => distinct.includes(currency)) as string);
    if (distinct.length > 1) changed.set(ticker, `${ticker} (${distinct.join(", ")})`);
  }
  const text = `The currency changes from one date to another for ${listed([...changed.values()])}. Nothing was converted, so each change makes a false move.`;
  return { known, notices: changed.size ? [notice("currency-changes", text, { tickers: [...changed.keys()] })] : [] };
}
