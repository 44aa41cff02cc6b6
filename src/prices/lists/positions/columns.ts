// Which columns of a table of positions to use.
import { isMissing, isNumber } from "../../read/cells/numbers.js";
import { cellAt, columnNamed, type Row } from "../../read/layout/sample.js";
import { quoted, type Refusal, unreadable, wrongOption } from "../../read/refusal.js";
import { CERTAINTY, certaintyOf, currencyIn, type Detail, isDetail, type Measure } from "./headers.js";
import type { PositionOptions } from "./options.js";
import { MEASURE_NAMES, type Table, tickerColumnOf } from "./tables.js";

export type Columns = { ticker: number } & Partial<Record<Measure | Detail, number>>;

const DETAILS: readonly Detail[] = [
  ...(["lastPrice", "price", "name", "currency", "assetClass", "type"] as const),
  ...(["account", "asOf", "date", "level", "side"] as const),
];

/** Refuses where two columns could be meant, or where one of numbers is not understood and no other says how much. */
export function chooseColumns(table: Table, options: PositionOptions): Columns {
  const { header, rows } = table;
  const ticker = namedColumn(table, options, "tickerColumn") ?? (header && tickerColumnOf(header)) ?? 0;
  const columns: Columns = { ticker };
  for (const measure of MEASURE_NAMES) columns[measure] = namedColumn(table, options, `${measure}Column`);
  const told = MEASURE_NAMES.some((measure) => columns[measure] !== undefined);
  if (!header)
    return told || !rows.some((row) => cellAt(row, 1 - ticker)) ? columns : { ...columns, weight: 1 - ticker };

  const free = (): number[] => [...header.cells.keys()].filter((at) => !Object.values(columns).includes(at));
  columns.shares ??= surest(table, free(), "shares", told);
  columns.value ??= surest(table, free(), "value", told);
  const amount = free().find((at) => isDetail(header.cells[at], "amount") && holdsNumbers(rows, at));
  if (columns.value !== undefined && isShareCount(table, amount, columns.value)) columns.shares ??= amount;
  if (!told) columns.weight = weightColumn(table, free(), columns);
  for (const detail of DETAILS)
    columns[detail] = [...header.cells.keys()].find((at) => at !== ticker && isDetail(header.cells[at], detail));
  // DEGIRO has the currency under "Local value", and the value under no header.
  columns.currency ??= free().find(
    (at) => rows.some((row) => cellAt(row, at)) && rows.every((row) => isCurrencyOrBlank(cellAt(row, at))),
  );
  if (MEASURE_NAMES.some((measure) => columns[measure] !== undefined)) return columns;

  const listed = rows.filter((row) => cellAt(row, ticker));
  const unknown = [...header.cells.keys()].find(
    (at) => at !== ticker && listed.length > 0 && listed.every((row) => isNumber(cellAt(row, at))),
  );
  if (unknown === undefined) return columns;
  const [title, name] = [cellAt(header, amount ?? unknown), labelOf(header, amount ?? unknown)];
  throw unreadable(
    `cannot tell whether column ${quoted(title)} holds weights, market values or share counts`,
    `Say which with [[weightColumn=${name}]], [[valueColumn=${name}]] or [[sharesColumn=${name}]], or keep only the tickers for equal weights.`,
    header.line,
  );
}

const isCurrencyOrBlank = (cell: string): boolean => cell === "" || currencyIn(cell) === cell;

function namedColumn(
  { header, rows }: Table,
  options: PositionOptions,
  option: `${Measure | "ticker"}Column`,
): number | undefined {
  const name = options[option];
  if (name === undefined) return undefined;
  const column = columnNamed(String(name), header ? [header] : rows.slice(0, 1));
  if (column >= 0) return column;
  throw wrongOption(
    `[[${option}]] names ${quoted(String(name))}, which is none of its columns`,
    header
      ? `They are: ${header.cells.filter(Boolean).map(quoted).join(", ")}.`
      : "The file has no header, so give the column's number, from 1.",
  );
}

function holdsNumbers(rows: Row[], at: number): boolean {
  const given = rows.map((row) => cellAt(row, at)).filter((cell) => !isMissing(cell));
  return given.length > 0 && 2 * given.filter((cell) => isNumber(withoutUnit(cell))).length >= given.length;
}

/** "120" for "120 shares". */
export function withoutUnit(cell: string): string {
  return cell.replace(/(?<=\d) ?(?:shares?|shs|units?|stk\.?|stück|st\.|株|股)$/i, "");
}

/** Beside a column of values, "Amount" counts shares, unless it is the same column again. */
function isShareCount({ rows }: Table, amount: number | undefined, value: number): boolean {
  return amount !== undefined && rows.some((row) => cellAt(row, amount) !== cellAt(row, value));
}

interface Candidate {
  at: number;
  certainty: number;
}

function candidates({ header, rows }: Table, free: number[], measure: Measure): Candidate[] {
  const found = free
    .flatMap((at): Candidate[] => {
      const certainty = certaintyOf(cellAt(header, at), measure);
      const filled = measure === "weight" ? rows.some((row) => cellAt(row, at)) : holdsNumbers(rows, at);
      return certainty !== undefined && filled ? [{ at, certainty }] : [];
    })
    .sort((a, b) => a.certainty - b.certainty);
  const isCopy = ({ at }: Candidate, index: number): boolean =>
    found.slice(0, index).some((other) => rows.every((row) => cellAt(row, at) === cellAt(row, other.at)));
  return found.filter((candidate, index) => !isCopy(candidate, index));
}

/** Once a flag has said how to weigh, a doubt about another column only leaves that column unread. */
function surest(table: Table, free: number[], measure: Measure, told: boolean): number | undefined {
  const found = candidates(table, free, measure);
  const best = found.filter(({ certainty }) => certainty === found[0].certainty);
  if (best.length < 2) return best[0]?.at;
  if (told) return undefined;
  throw question(
    table,
    best.map(({ at }) => [measure, at]),
  );
}

function weightColumn(table: Table, free: number[], { value, shares }: Columns): number | undefined {
  const found = candidates(table, free, "weight");
  const [best, next] = found;
  const others = Object.entries({ value, shares }).filter(([, at]) => at !== undefined) as [Measure, number][];
  if (!best || (best.certainty === CERTAINTY.lastResort && others.length > 0)) return undefined;
  const isRivalled =
    next?.certainty === best.certainty ||
    (best.certainty === CERTAINTY.likely && next?.certainty === CERTAINTY.doubtful);
  const weights = found.map(({ at }): [Measure, number] => ["weight", at]);
  if (best.certainty === CERTAINTY.doubtful && others.length > 0) throw question(table, [...weights, others[0]]);
  if (isRivalled) throw question(table, weights);
  return best.at;
}

function question({ header }: Table, answers: [Measure, number][]): Refusal {
  const either = (items: string[]): string => `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
  return unreadable(
    `cannot tell whether ${either(answers.map(([, at]) => quoted(cellAt(header, at))))} says what you hold`,
    `Say which with ${either(answers.map(([measure, at]) => `[[${measure}Column=${labelOf(header, at)}]]`))}.`,
    header?.line,
  );
}

/** What to call a column in a flag: its header where that is one plain word, and otherwise its number. */
function labelOf(header: Row | undefined, at: number): string {
  const name = cellAt(header, at);
  return /^\p{L}[\p{L}\d_]*$/u.test(name) && header?.cells.filter((cell) => cell === name).length === 1
    ? name
    : String(at + 1);
}
