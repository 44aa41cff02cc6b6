// From the rows of stocks to one holding for each ticker, and the measure by which they are weighed.
import { sum } from "simple-statistics";
import { type Notice, notice } from "../../../core/notices.js";
import { listed } from "../../../core/text.js";
import { isMissing } from "../../read/cells/numbers.js";
import { cellAt } from "../../read/layout/sample.js";
import { empty, quoted, unreadable } from "../../read/refusal.js";
import type { Known, ListedHolding } from "../types.js";
import { cellOf, type Entry } from "./entries.js";
import { currencyIn, type Measure } from "./headers.js";
import type { PositionOptions } from "./options.js";
import { MEASURE_NAMES } from "./tables.js";

const WORDS: Record<Measure, { one: string; fix: string }> = {
  weight: { one: "weight", fix: "Write a share such as 0.25 or 25%." },
  value: { one: "market value", fix: "Write an amount such as 1234.50." },
  shares: { one: "share count", fix: "Write a number such as 120." },
};

/** Weights that differ from the market values by more than this share of the whole were not just rounded. */
const ROUNDING = 0.01;
/** Rows of one stock have one price, but for the hours between accounts' valuations. */
const SAME_PRICE = 0.1;

/** How many accounts, or tables, the rows are from. */
export function countAccounts(stocks: readonly Entry[]): number {
  const named = new Set(stocks.map((entry) => cellOf(entry, "account")).filter(Boolean));
  return Math.max(named.size, new Set(stocks.map(({ table }) => table)).size);
}

/**
 * What to weigh by: the measure that an option names; or else the first of weights, values and shares that every stock
 * has. Weights are passed over where there are several accounts, since each is a share of its own.
 */
export function chooseMeasure(stocks: readonly Entry[], options: PositionOptions, known?: Known): Measure | undefined {
  const [{ columns }] = stocks;
  const told = MEASURE_NAMES.find((measure) => options[`${measure}Column`] !== undefined);
  const present = MEASURE_NAMES.filter((measure) => columns[measure] !== undefined);
  const usable =
    countAccounts(stocks) > 1 && present.length > 1 ? present.filter((each) => each !== "weight") : present;
  const priced = stocks.filter(({ ticker }) => !known || known(ticker));
  // A fund may write its smallest weights as "<0.01%".
  const isGiven = (cell: string): boolean => !isMissing(cell) && !cell.startsWith("<");
  return told ?? usable.find((measure) => priced.every((entry) => isGiven(cellOf(entry, measure)))) ?? usable[0];
}

/** Refuses a stock whose amount cannot be read. One that has no prices either is left to be refused for that. */
export function checkAmounts(stocks: readonly Entry[], measure: Measure | undefined, known?: Known): void {
  const inPercent = stocks.map((entry) => cellOf(entry, "weight")).find((cell) => cell.endsWith("%"));
  const mustRead = (each: Measure): boolean => each === measure || (each === "shares" && measure === "value");
  for (const entry of stocks) {
    const { row, table, columns } = entry;
    const width = table.header?.cells.length ?? (columns.weight === undefined && measure ? row.cells.length : 2);
    if (row.cells.findLastIndex(Boolean) >= Math.max(width, (columns.weight ?? 0) + 1, columns.ticker + 1)) {
      const fix = table.header
        ? "Put quotes around a cell that holds a comma."
        : "Write ticker,weight on each line and quote a decimal comma, or give the file a header.";
      throw unreadable("the row has too many cells", fix, row.line);
    }
    for (const each of MEASURE_NAMES) {
      const cell = cellOf(entry, each);
      if (entry[each] !== undefined || isMissing(cell) || !mustRead(each)) continue;
      throw unreadable(`${quoted(cell)} is not a ${WORDS[each].one}`, WORDS[each].fix, row.line);
    }
    if (measure === undefined) continue;
    if (entry[measure] === undefined && (!known || known(entry.ticker))) {
      const { one } = WORDS[measure];
      throw unreadable(`the holding has no ${one}`, `Give every holding a ${one}, or none.`, row.line);
    }
    const cell = cellOf(entry, "weight");
    if (measure === "weight" && inPercent && entry.weight && !cell.endsWith("%") && !cell.endsWith("%)")) {
      const cause = `${quoted(cell)} is no percentage, but ${quoted(inPercent)} is`;
      throw unreadable(cause, "Write all the weights one way.", row.line);
    }
  }
}

/** One holding for each ticker, with its lots and accounts added up. Short and closed positions are left out. */
export function gatherHoldings(
  stocks: readonly Entry[],
  measure: Measure | undefined,
  options: PositionOptions,
  known?: Known,
): { holdings: ListedHolding[]; notices: Notice[] } {
  const groups = new Map<string, Entry[]>();
  const keyOf = (ticker: string): string => known?.(ticker) ?? ticker;
  for (const entry of stocks) groups.set(keyOf(entry.ticker), [...(groups.get(keyOf(entry.ticker)) ?? []), entry]);
  const all = [...groups.values()].map((rows) => holdingOf(rows, measure));
  const isShort = ({ weight = 0, value = 0, shares = 0 }: ListedHolding): boolean =>
    Math.min(weight, value, shares) < 0;
  const short = all.filter(isShort).map(({ ticker }) => ticker);
  const notices: Notice[] = [];
  if (short.length > 0) {
    const [first] = groups.get(keyOf(short[0])) as Entry[];
    const words = `${listed(short, 12)} ${short.length > 1 ? "are" : "is"} held short`;
    const asWeight = measure === "weight" ? `${quoted(cellOf(first, "weight"))} is not a weight: ` : "";
    if (!options.skipShort) {
      const cause = `${asWeight}${words}, and portfolios are long only`;
      throw unreadable(cause, "Leave short positions out with [[skipShort=true]].", first.row.line);
    }
    const text = `${words}, and left out. Any cash still includes what the short sales brought in.`;
    notices.push(notice("short-positions", text, { tickers: short }));
  }
  const joined = [...groups].filter(([, rows]) => rows.length > 1).map(([ticker]) => ticker);
  if (joined.length > 0) {
    const text = `Several rows were added up for ${listed(joined, 12)}.`;
    notices.push(notice("rows-joined", text, { severity: "info", tickers: joined }));
  }
  const isClosed = ({ weight, value, shares }: ListedHolding): boolean => (shares ?? value) === 0 && !weight;
  const holdings = all.filter((holding) => !isShort(holding) && !isClosed(holding));
  if (holdings.length === 0) throw empty("it lists no stock that is held");
  if (measure === "value" && stocks.some(isConverted)) {
    const total = sum(holdings.map(({ value = 0 }) => value));
    return { holdings: holdings.map((holding) => ({ ...holding, weight: (holding.value ?? 0) / total })), notices };
  }
  return { holdings, notices: [...notices, ...disagreement(holdings, stocks[0])] };
}

/** Whether the value is in the account's currency, as under "Value in EUR", and the stock may be priced in another. */
function isConverted({ table, columns, currency }: Entry): boolean {
  const header = cellAt(table.header, columns.value ?? -1);
  const named = currencyIn(header) ?? (header.includes("$") ? "USD" : undefined);
  return currency !== undefined && (named ? named !== currency : /base/i.test(header));
}

function holdingOf(rows: readonly Entry[], measure: Measure | undefined): ListedHolding {
  const [first, second] = rows;
  const { ticker, columns } = first;
  if (second && columns.value === undefined && columns.shares === undefined)
    throw unreadable(`${ticker} is also on line ${first.row.line}`, "List each holding once.", second.row.line);
  const other = rows.find(
    ({ price, currency }) =>
      currency !== first.currency ||
      Math.abs(Math.log((price || Number.NaN) / (first.price || Number.NaN))) > SAME_PRICE,
  );
  if (other) {
    throw unreadable(
      `${ticker} is also on line ${first.row.line} at another price or currency, so these may be two securities`,
      "Give each its own ticker, or keep one.",
      other.row.line,
    );
  }
  const total = (amount: (entry: Entry) => number | undefined): number | undefined => {
    const amounts = rows.flatMap((entry) => amount(entry) ?? []);
    // Lots of 0.1 and 0.2 shares make 0.3, not a hair more.
    return amounts.length < rows.length ? undefined : second ? +sum(amounts).toPrecision(14) : amounts[0];
  };
  const shares = total((entry) => entry.shares);
  // Beside weights, a negative "Value" is no market value.
  const listedValue = total(({ value, weight = 0 }) =>
    measure === "weight" && weight > 0 && (value ?? 0) < 0 ? undefined : value,
  );
  const price = first.price || (shares && listedValue && !isConverted(first) ? listedValue / shares : undefined);
  const holding = {
    ticker,
    weight: measure === "weight" ? total((entry) => entry.weight) : undefined,
    shares,
    value: measure === "shares" ? undefined : listedValue,
    price: shares === undefined ? undefined : price,
    currency: first.currency,
  };
  const isPlain = shares === undefined && listedValue === undefined;
  return Object.fromEntries(
    Object.entries(holding).filter(([key, value]) => value !== undefined && !(isPlain && key === "currency")),
  ) as unknown as ListedHolding;
}

/** Warns where the weights are not the market values' shares, as when they are a target. */
function disagreement(holdings: readonly ListedHolding[], { table, columns }: Entry): Notice[] {
  const [weights, values] = [
    holdings.map(({ weight }) => weight ?? Number.NaN),
    holdings.map(({ value }) => value ?? Number.NaN),
  ];
  if (new Set(holdings.map(({ currency }) => currency)).size > 1) return [];
  const [weight, value] = [sum(weights), sum(values)];
  if (!weights.some((each, at) => Math.abs(each / weight - values[at] / value) > ROUNDING)) return [];
  const [used, other] = [columns.weight, columns.value].map((at) => quoted(cellAt(table.header, at ?? -1)));
  const text = `The weights in ${used} differ from the market values in ${other}. To weigh by those, give [[valueColumn=${(columns.value ?? 0) + 1}]].`;
  return [notice("weights-differ", text)];
}
