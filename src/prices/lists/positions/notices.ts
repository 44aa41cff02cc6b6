// Says what was taken from a file of positions, and what was passed over.
import { sum } from "simple-statistics";
import { type Notice, notice } from "../../../core/notices.js";
import { counted, grouped, listed } from "../../../core/text.js";
import { cellAt } from "../../read/layout/sample.js";
import { quoted } from "../../read/refusal.js";
import { maskedName } from "./accounts.js";
import { balanceOf } from "./cash.js";
import { cellOf, type Entry } from "./entries.js";
import type { Measure } from "./headers.js";
import { countAccounts } from "./holdings.js";
import { isMoneySymbol, type Kind } from "./kinds.js";

export type Sorted = Entry & { kind: Kind };

/** Rows that add up to within this share of a total, or of 100%, do so but for rounding. */
const ROUNDING = 0.005;

const ofKind = (entries: readonly Sorted[], ...kinds: Kind[]): Sorted[] =>
  entries.filter(({ kind }) => kinds.includes(kind));
const positionsIn = (entries: readonly Sorted[]): Sorted[] =>
  ofKind(entries, "stock", "cash", "derivative", "bond", "unnamed");

export function columnName({ table, columns }: Entry, measure: Measure): string {
  const at = columns[measure] as number;
  return cellAt(table.header, at) ? quoted(cellAt(table.header, at)) : `column ${at + 1}`;
}

/** Whether the weights make up a whole with those of the cash and whatever else was passed over. */
export function isWhole(entries: readonly Sorted[]): boolean {
  const total = sum(positionsIn(entries).map(({ weight = 0 }) => weight));
  return [1, 100].some((whole) => Math.abs(total / whole - 1) <= ROUNDING);
}

/** Which columns were used. A plain list of tickers and weights needs no word. */
export function columnNotices(entries: readonly Sorted[], measure: Measure | undefined, isTold: boolean): Notice[] {
  const stocks = ofKind(entries, "stock");
  const [first] = stocks;
  const { table, columns } = first;
  if (measure === undefined) return [];
  const name = columnName(first, measure);
  const mayBeShares =
    measure === "weight" &&
    !isTold &&
    !/weight|%|percent/i.test(cellAt(table.header, columns.weight ?? -1)) &&
    stocks.some(({ weight = 0 }) => weight > 1) &&
    stocks.every((entry) => !cellOf(entry, "weight").endsWith("%"));
  if (mayBeShares) {
    const at = (columns.weight ?? 0) + 1;
    const text = `The numbers in ${name} were taken for weights. If they are share counts, give [[sharesColumn=${at}]]; if market values, [[valueColumn=${at}]].`;
    return [notice("weights-assumed", text, { severity: isWhole(entries) ? "info" : "warning" })];
  }
  if (measure === "weight" && (table.header?.cells.filter(Boolean).length ?? 0) <= 2) return [];
  const shares = columns.shares === undefined ? "" : `, and share counts from ${columnName(first, "shares")}`;
  const text = {
    weight: `Weights come from ${name}${shares}.`,
    value: `Weights come from the market values in ${name}${shares}.`,
    shares: `Weights come from the share counts in ${name}, times each stock's price.`,
  }[measure];
  return [notice("positions-read", text, { severity: "info" })];
}

/** What was not taken. Titles and notes are given by their lines alone, as they may hold an account's number. */
export function passedOverNotices(entries: readonly Sorted[]): Notice[] {
  const notices: Notice[] = [];
  const lines = (rows: Sorted[]): string =>
    `line${rows.length > 1 ? "s" : ""} ${listed(rows.map(({ row }) => String(row.line)))}`;
  const asides = [
    ["totals", ofKind(entries, "total")],
    ["single lots", ofKind(entries, "lot")],
    ["notes", ofKind(entries, "note")],
    ["cash with no amount of money", ofKind(entries, "cash").filter((entry) => balanceOf(entry).length === 0)],
  ] as const;
  const parts = asides.filter(([, rows]) => rows.length > 0).map(([what, rows]) => `${what} (${lines(rows)})`);
  if (parts.length > 0) notices.push(notice("passed-over", `Passed over: ${parts.join("; ")}.`, { severity: "info" }));

  for (const [kind, what] of [
    ["derivative", "Options and other derivatives"],
    ["bond", "Bonds"],
    ["unnamed", "Positions with no ticker"],
  ] as const) {
    const rows = ofKind(entries, kind);
    if (rows.length === 0) continue;
    const names = listed(
      rows.map(({ ticker, name, row }) => `${quoted(ticker || maskedName(name))} (line ${row.line})`),
    );
    const worth = rows.every(({ value }) => value !== undefined)
      ? `, worth ${grouped(sum(rows.map(({ value = 0 }) => value)), 2)}`
      : "";
    notices.push(notice("not-stocks", `${what} were left out${worth}: ${names}.`));
  }
  const doubtful = ofKind(entries, "stock").filter(
    ({ ticker, name, shares }) => isMoneySymbol(ticker) && !name && shares === undefined,
  );
  for (const { ticker, row } of doubtful) {
    const text = `${ticker} on line ${row.line} was taken for the stock of that name. If it is money, write "Cash".`;
    notices.push(notice("cash-or-stock", text, { tickers: [ticker] }));
  }
  const accounts = countAccounts(ofKind(entries, "stock"));
  if (accounts > 1) {
    const text = `The positions of ${counted(accounts, "account or table", "accounts or tables")} were added up, so orders will treat them as one.`;
    notices.push(notice("accounts-joined", text));
  }
  return [...notices, ...totalNotices(entries)];
}

/** A file's one total is a check that no row was lost or counted twice. It may leave out the cash. */
function totalNotices(entries: readonly Sorted[]): Notice[] {
  const totals = ofKind(entries, "total").filter(({ value }) => value);
  if (totals.length !== 1) return [];
  const [{ value: total = 0, row }] = totals;
  const sums = [positionsIn(entries), ofKind(entries, "stock", "cash"), ofKind(entries, "stock")].map((rows) =>
    sum(rows.map(({ value = 0 }) => value)),
  );
  if (sums.some((each) => Math.abs(each / total - 1) <= ROUNDING)) return [];
  const text = `The rows add up to ${grouped(sums[0], 2)}, but the total on line ${row.line} is ${grouped(total, 2)}. Check that the file is whole.`;
  return [notice("total-differs", text)];
}
