// Headers that hold both the stock and the field, such as "AAA.Close" or "ALPHA - MARKET VALUE".
import { type Notice, notice } from "../../../core/notices.js";
import { listed } from "../../../core/text.js";
import { type Compound, isUnit, looksLikeTicker, roleOf, tickerText, waysToSplit } from "../cells/header-names.js";
import { quoted } from "../refusal.js";
import { numbersIn } from "./candles.js";
import type { Table } from "./columns.js";
import type { Labelled, Ranking } from "./headers.js";
import { cellAt, type Row } from "./sample.js";
import { otherFields, PLAINLY_FIELDS } from "./wide.js";

/** A row of names may stand above one of codes and one of currencies. */
const MOST_ROWS = 3;
/** No index stands below this. */
const SURELY_A_RETURN = 0.5;
const WHOLE_MARKET = 1000;
const NO_FIELDS: readonly unknown[] = [undefined, "ticker", "date", "counter"];

/** A column, with the ways to part its header and the one with the longest known field. */
interface Named {
  column: number;
  name: string;
  ways: Compound[];
  known: Compound | undefined;
}

export interface Compounds {
  row: Row;
  labels: Labelled[];
  /** Columns that are headed by a stock alone, as its price may be beside its other fields. */
  bare: number[];
}

/** `bareAllowed` lets a column with no field be a price. */
export function labelFromCompounds(
  table: Table,
  columns: number[],
  rank: Ranking,
  bareAllowed: boolean,
  notices: Notice[],
): Compounds | undefined {
  // One or two letters after a point are a share class or an exchange.
  const isField = (text: string): boolean => rank(text) >= 0 || (text.length > 2 && !NO_FIELDS.includes(roleOf(text)));
  const namedIn = (row: Row): Named[] =>
    columns.flatMap((column): Named[] => {
      const name = cellAt(row, column);
      const ways = roleOf(name) ? [] : waysToSplit(name);
      const [known] = ways.filter(({ field }) => isField(field)).sort((a, b) => b.field.length - a.field.length);
      const words = table.columns[column].kind === "text" && roleOf(known?.field ?? "") !== "currency";
      return !name || name.startsWith("#") || words ? [] : [{ column, name, ways, known }];
    });
  const rows = table.header
    .slice(0, MOST_ROWS)
    .filter(mayHaveCompounds)
    .map((row) => ({ row, named: withoutNames(namedIn(row), rank) }));
  for (const { row, named } of rows) {
    const priced = named.filter(({ known }) => known && rank(known.field) >= 0);
    const found = withStocks(table, named, priced, bareAllowed);
    if (!found) continue;
    const unknown = found.labels.filter(({ field }) => !roleOf(field) && rank(field) < 0 && field !== "");
    const fields = new Set((priced.length === 0 ? found.labels : unknown).map(({ field }) => quoted(field)));
    // With no field that is known, they may yet be share classes.
    const severity = unknown.length === found.labels.length ? "warning" : "info";
    if (fields.size > 0)
      notices.push(notice("columns-ignored", `Not read as prices: each stock's ${listed([...fields])}.`, { severity }));
    return { row, ...found };
  }
  if (bareAllowed) for (const { row, named } of rows) notices.push(...doubtsOf(named, row));
  return undefined;
}

/** Saves splitting the thousands of tickers of a whole market, none of which has more than a class or an exchange. */
function mayHaveCompounds({ cells }: Row): boolean {
  return cells.length < WHOLE_MARKET || cells.some((cell) => !/^\^?[A-Za-z\d]*(?:[-.^/][A-Z\d]{1,2})*$/.test(cell));
}

/**
 * Forgets the fields that are more likely words of a name. "Close Brothers" shares neither word with another column.
 * "Large Value" does, but "Value" is a field only if every header is plainly a stock and a field.
 */
function withoutNames(named: Named[], rank: Ranking): Named[] {
  const isPlain = (known: Compound | undefined): boolean =>
    known !== undefined && (known.marked || looksLikeTicker(known.ticker));
  const counts = new Map<string, number>();
  for (const { name, known } of named)
    for (const part of known ? [known.ticker, known.field] : [name]) counts.set(part, (counts.get(part) ?? 0) + 1);
  const allPlain = named.every(({ known }) => isPlain(known));
  const isName = (known: Compound): boolean =>
    roleOf(known.field) === "value" && rank(known.field) > 0
      ? !allPlain || counts.get(known.field) === 1
      : !isPlain(known) && counts.get(known.field) === 1 && counts.get(known.ticker) === 1;
  return named.map((each) => (each.known && isName(each.known) ? { ...each, known: undefined } : each));
}

/** Gives each column to a stock that has a price, if enough of them can be. */
function withStocks(
  table: Table,
  named: Named[],
  priced: Named[],
  bareAllowed: boolean,
): Omit<Compounds, "row"> | undefined {
  const names = new Set(named.map(({ name }) => name));
  const fieldsOf = new Map<string, string[]>();
  for (const { ticker, field } of priced.map(({ known }) => known as Compound))
    fieldsOf.set(ticker, [...(fieldsOf.get(ticker) ?? []), field]);
  const partsOf = (each: Named): Compound | undefined => {
    const { known, ways, name } = each;
    if (fieldsOf.has(name)) return undefined;
    // "AAA Target Price" beside "AAA Close" is a field of AAA, whereas "BRK B Close" beside "BRK Close" is a stock.
    const shorter = ways.find(({ ticker }) => ticker !== known?.ticker && fieldsOf.has(ticker));
    const isStock =
      known && fieldsOf.has(known.ticker) && (!shorter || fieldsOf.get(shorter.ticker)?.includes(known.field));
    if (isStock) return known;
    if (shorter) return shorter;
    const divided = name.includes(" - ") && ways.find(({ ticker }) => names.has(ticker) && name.startsWith(ticker));
    if (divided && !isUnit(divided.field)) return divided;
    return known && (priced.length > 0 || (names.has(known.ticker) && isOtherField(table, each.column, known)))
      ? known
      : undefined;
  };
  const parts = named.map(partsOf);
  const labels = named.flatMap(({ column }, at) => {
    const { ticker, field } = parts[at] ?? {};
    return ticker && field ? [{ column, ticker: tickerText(ticker), field }] : [];
  });
  const plain = named.filter((_, at) => !parts[at]);
  const stems = new Set(parts.map((part) => part?.ticker));
  if (bareAllowed && plain.some(({ name }) => stems.has(name)))
    return { labels, bare: plain.map(({ column }) => column) };
  const telling = fieldsOf.size > 1 || labels.length > 2 || [...fieldsOf.keys()].every(looksLikeTicker);
  if (priced.length === 0 || 2 * labels.length < named.length || !telling) return undefined;
  return { labels: [...labels, ...plain.map(({ column, name }) => ({ column, ticker: name, field: "" }))], bare: [] };
}

/** Whether "AAA Volume" beside "AAA" is its field, and not another fund. "S&P 500 Total Return" may be an index. */
function isOtherField(table: Table, column: number, { ticker, field, marked }: Compound): boolean {
  const role = roleOf(field);
  if (role === "return" || role === "totalReturn")
    return numbersIn(table, [column])[0].some((value) => value < SURELY_A_RETURN);
  return PLAINLY_FIELDS.includes(role) || (role !== "value" && (marked || looksLikeTicker(ticker)));
}

/** Of a header that is about to be read as a list of stocks: refuses it if it names no price, and warns if it may not. */
function doubtsOf(named: Named[], { line }: Row): Notice[] {
  const isOther = ({ name, known }: Named): boolean =>
    known !== undefined &&
    PLAINLY_FIELDS.includes(roleOf(known.field)) &&
    (named.length > 1 ? known.marked || looksLikeTicker(known.ticker) : / - |\n/.test(name));
  if (named.length > 0 && named.every(isOther)) {
    throw otherFields(named.map(({ known }) => known?.field ?? ""));
  }
  // The same endings after several names are fields, whatever their language.
  const stemsOf = new Map<string, Set<string>>();
  const endings = named.flatMap(({ name, ways }) => {
    const way = ways.findLast(({ ticker, marked }) => marked && name.startsWith(ticker));
    const isSuffix = way && /^[.-][A-Z\d]{1,4}$|^.\w$|^.\d+$/.test(name.slice(way.ticker.length));
    return way && !isSuffix && !isUnit(way.field) ? [{ ...way, name }] : [];
  });
  for (const { ticker, field } of endings) stemsOf.set(field, (stemsOf.get(field) ?? new Set<string>()).add(ticker));
  const names = new Set(named.map(({ name }) => name));
  const shared = endings.filter(({ field }) => (stemsOf.get(field)?.size ?? 0) > 1);
  const repeats =
    shared.length > new Set(shared.map(({ ticker }) => ticker)).size || shared.some(({ ticker }) => names.has(ticker));
  const oneField = shared.length === named.length && shared.every(({ name }) => name.includes(" - "));
  if (shared.length === 0 || 2 * shared.length < named.length || !(repeats || oneField)) return [];
  const fields = listed([...new Set(shared.map(({ field }) => quoted(field)))]);
  const text = `Each column on line ${line} was read as a stock's prices, but ${fields} may name other figures of the same stocks. Say which is the price with [[priceColumn]].`;
  return [notice("may-be-fields", text, { tickers: shared.map(({ name }) => name) })];
}
