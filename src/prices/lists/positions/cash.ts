import { type Notice, notice } from "../../../core/notices.js";
import { grouped, listed } from "../../../core/text.js";
import { parseNumber, provenMark } from "../../read/cells/numbers.js";
import { cellAt, type Row } from "../../read/layout/sample.js";
import { maskedName } from "./accounts.js";
import { cellOf, type Entry } from "./entries.js";
import { currencyIn } from "./headers.js";

interface Balance {
  label: string;
  amount: number;
  currency?: string;
}

const amountIn = (cell: string): number => parseNumber(cell, provenMark(cell) ?? ".");

/** The cash of a file, if it gives any as money. Cash in another currency than most of the stocks is not counted. */
export function cashOf(
  entries: readonly Entry[],
  stocks: readonly Entry[],
  asides: readonly Row[],
): { cash?: number; notices: Notice[] } {
  const balances = entries.length > 0 ? entries.flatMap(balanceOf) : reportedBalances(asides);
  const currencies = stocks.flatMap(({ currency }) => currency ?? []);
  const count = (currency: string): number => currencies.filter((each) => each === currency).length;
  const [main] = [...new Set(currencies)].sort((a, b) => count(b) - count(a));
  const isForeign = ({ currency }: Balance, _: number, all: Balance[]): boolean =>
    currency !== undefined && currency !== (main ?? all[0].currency ?? currency);
  const [own, foreign] = [balances.filter((...each) => !isForeign(...each)), balances.filter(isForeign)];
  const notices: Notice[] = [];
  const cash = own.length > 0 ? +own.reduce((total, { amount }) => total + amount, 0).toFixed(6) : undefined;
  if (cash !== undefined) {
    const parts = listed([...new Set(own.map(({ label }) => label))]);
    notices.push(notice("cash-read", `Counted as cash: ${grouped(cash, 2)} (${parts}).`, { severity: "info" }));
  }
  const unread = balances.length === 0 && asides.find(({ cells }) => cells.includes("Ending Cash"));
  if (unread) {
    const text = `The cash on line ${unread.line} is not in its usual column, and was not counted. Give it with [[cash]].`;
    notices.push(notice("cash-unread", text));
  }
  const left = foreign.filter(({ amount }) => amount !== 0);
  if (left.length > 0) {
    const amounts = listed(left.map(({ amount, currency }) => `${grouped(amount, 2)} ${currency}`));
    const text = `Cash in another currency than the stocks was not counted: ${amounts}. Give all the cash, converted, with [[cash]].`;
    notices.push(notice("foreign-cash", text));
  }
  return { cash, notices };
}

/** The money on a row of cash, if it stands where money does. */
export function balanceOf(entry: Entry): Balance[] {
  const { row, ticker, name, value, shares, columns, table } = entry;
  // Fidelity puts pending activity under another header.
  const strays = row.cells.filter((cell) => /\p{Sc}/u.test(cell) && !Number.isNaN(amountIn(cell)));
  const amount = value ?? shares ?? (strays.length === 1 ? amountIn(strays[0]) : undefined);
  const isMoney = columns.value !== undefined || columns.shares !== undefined;
  if (amount === undefined || !isMoney) return [];
  const currency =
    (value === undefined ? undefined : currencyIn(cellAt(table.header, columns.value ?? -1))) ??
    entry.currency ??
    currencyIn(`${cellOf(entry, "value")} ${ticker}`);
  const label = (/^Balances$/.test(ticker) ? name : ticker) || name || "cash";
  return [{ label: maskedName(label), amount, currency }];
}

/** Cash that stands outside the table: the cash report of Interactive Brokers, or a line such as "Cash,1000". */
function reportedBalances(asides: readonly Row[]): Balance[] {
  const ending = asides.filter(({ cells }) => cells[1] === "Data" && cells[2] === "Ending Cash");
  const byCurrency = ending.filter(({ cells }) => currencyIn(cells[3] ?? ""));
  const base = asides.find(({ cells }) => cells[2] === "Base Currency")?.cells[3];
  const report = (byCurrency.length > 0 ? byCurrency : ending).map(({ cells }) => ({
    label: "Ending Cash",
    amount: amountIn(cells[4] ?? ""),
    currency: currencyIn(cells[3] ?? "") ?? base,
  }));
  const lines = asides
    .map(({ cells }) => cells.filter(Boolean))
    .filter((cells) => cells.length === 2 && /^cash(?: balance| & sweep vehicle)?:?$/i.test(cells[0]))
    .map(([label, cell]) => ({ label, amount: amountIn(cell), currency: currencyIn(cell) }));
  return [...report, ...lines].filter(({ amount }) => !Number.isNaN(amount));
}
