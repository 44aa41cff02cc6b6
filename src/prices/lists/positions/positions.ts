// Positions as brokers and funds export them, and plain lists of holdings.
import type { IsoDate } from "../../../core/dates.js";
import { type Notice, notice } from "../../../core/notices.js";
import { checkOptions } from "../../../core/options.js";
import { listed } from "../../../core/text.js";
import { LIMITS } from "../../limits.js";
import type { Member } from "../../read/input/archive.js";
import { cellAt, sameName } from "../../read/layout/sample.js";
import { empty, quoted, unreadable, wrongOption } from "../../read/refusal.js";
import { withSheets } from "../sheets.js";
import type { Known, ListedHolding } from "../types.js";
import { accountNumbers, masked, maskedPath } from "./accounts.js";
import { cashOf } from "./cash.js";
import { type Columns, chooseColumns } from "./columns.js";
import { type Entry, entriesOf } from "./entries.js";
import { fileDates, latestDay } from "./file-date.js";
import type { Measure } from "./headers.js";
import { checkAmounts, chooseMeasure, gatherHoldings } from "./holdings.js";
import { kindOf } from "./kinds.js";
import { columnNotices, isWhole, passedOverNotices, type Sorted } from "./notices.js";
import { POSITION_OPTIONS, type PositionOptions } from "./options.js";
import { hasSide, isSectioned, listsTrades, MEASURE_NAMES, SALE, type Sheet, sheetOf, type Table } from "./tables.js";

export interface Positions {
  /** With `weight` if they are weighed by weights; else with `value` if by market values; else with `shares`, or bare. */
  holdings: ListedHolding[];
  /** What they are weighed by, and that column's header. Null for bare tickers. */
  weighedBy: { measure: Measure; column: string } | null;
  cash?: number;
  /** The file's own date: none, one, or two if its day and month could be swapped. */
  dates: IsoDate[];
  /** Whether the weights, with those of the cash and of what was passed over, add up to 100%. */
  whole: boolean;
  /** The path, with account numbers masked. */
  file: string;
  notices: Notice[];
}

const EARLIER_DAYS = notice("passed-over", "Only the rows of the file's last day were used.", { severity: "info" });

/**
 * Reads what is held from a broker's or a fund's export, or from a plain list. `known` gives a ticker as the prices
 * spell it, which tells the stock CASH from cash.
 * @example const { holdings, cash, notices } = await readPositions("Portfolio_Positions.csv")
 */
export async function readPositions(path: string, given: PositionOptions = {}, known?: Known): Promise<Positions> {
  const options = checkOptions(POSITION_OPTIONS, given);
  return withSheets(path, LIMITS.lineBytes, (members) => {
    const { sheet, notices } = chooseSheet(members, options);
    return positionsOf(sheet, notices, path, options, known);
  });
}

/**
 * The holdings of `readPositions`, without the cash and the notices.
 * @example await readHoldings("holdings.csv") // [{ ticker: "AAA", weight: 0.6 }, …]
 */
export async function readHoldings(path: string): Promise<ListedHolding[]> {
  return (await readPositions(path)).holdings;
}

function chooseSheet(members: Member[], options: PositionOptions): { sheet: Sheet; notices: Notice[] } {
  if (options.sheet !== undefined) {
    const member = members.find(({ name }) => sameName(name, String(options.sheet)));
    if (member) return { sheet: sheetOf(member, options), notices: [] };
    const names = members.map(({ name }) => name).filter(Boolean);
    const fix =
      names.length > 0 ? `Its sheets are: ${listed(names.map(quoted), 12)}.` : "It is no workbook, so leave that out.";
    throw wrongOption(`[[sheet]] names ${quoted(String(options.sheet))}, which it does not have`, fix);
  }
  const sheets = members.map((member) => sheetOf(member, options));
  const holding = sheets.filter(({ measured, tables }) => measured && !listsTrades(tables[0]));
  // A bare list of tickers on the first sheet is the list, whatever the others hold.
  const isList = (sheet: Sheet): boolean =>
    sheet.rows.length > 1 && sheet.rows.every(({ cells }) => !/\s|^$/.test(cells[0]));
  const sheet = (isList(sheets[0]) && !sheets[0].measured ? sheets[0] : holding[0]) ?? sheets[0];
  const others = holding.filter((other) => other !== sheet).map((other) => sheets.indexOf(other) + 1);
  if (others.length === 0) return { sheet, notices: [] };
  const text = `Only sheet ${sheets.indexOf(sheet) + 1} was read, though there are positions on sheet ${others.join(" and ")} too. Choose by name with [[sheet]].`;
  return { sheet, notices: [notice("other-sheets", text)] };
}

function positionsOf(
  sheet: Sheet,
  earlier: Notice[],
  path: string,
  options: PositionOptions,
  known?: Known,
): Positions {
  const { entries: all, notices: tableNotices } = sheetEntries(sheet, options);
  const last = all.findLast(
    ({ ticker, row }) => ticker && !/\s/.test(ticker) && (row.kinds.includes("number") || !sheet.measured),
  );
  const sorted = all
    .filter((entry) => !isTitle(entry, sheet))
    .map((entry): Sorted => ({ ...entry, kind: kindOf(entry, entry === last, known) }));
  const entries = latestDay(sorted);
  const stocks = entries.filter(({ kind }) => kind === "stock");
  const money = entries.filter(({ kind }) => kind === "cash");
  if (stocks.length === 0) throw empty(money.length > 0 ? "it lists only cash, and no stocks" : "it lists no tickers");

  const measure = chooseMeasure(stocks, options, known);
  checkAmounts(stocks, measure, known);
  const gathered = gatherHoldings(stocks, measure, options, known);
  const held = new Set(sorted.filter(({ kind }) => kind !== "note" && kind !== "total").map(({ row }) => row));
  const asides = sheet.rows.filter((row) => !held.has(row));
  const { cash, notices: cashNotices } = cashOf(money, stocks, asides);
  const numbers = accountNumbers(sheet, held);
  const [{ table, columns }] = stocks;
  const isPlain = numbers.length === 0 && columns.value === undefined && columns.shares === undefined;
  const notices = [
    ...columnNotices(entries, measure, options.weightColumn !== undefined),
    ...cashNotices,
    ...gathered.notices,
    ...passedOverNotices(entries),
    ...(entries.length < sorted.length ? [EARLIER_DAYS] : []),
    ...tableNotices,
    ...earlier,
  ];
  // A short number may as well be a line's or an amount's, and tells nothing of an account by itself.
  const telling = numbers.filter((number) => number.length > 4);
  return {
    holdings: gathered.holdings,
    weighedBy: measure ? { measure, column: masked(cellAt(table.header, columns[measure] ?? -1), telling) } : null,
    ...(cash !== undefined && { cash }),
    dates: fileDates(stocks, sheet.rows, asides, path),
    whole: measure === "weight" && isWhole(entries) && (!isPlain || entries.length > stocks.length),
    file: isPlain ? path : maskedPath(path, numbers),
    notices: notices.map((each) => notice(each.code, masked(each.template ?? each.text, telling), each)),
  };
}

/** Whether the row stands alone just above another table, as the name of an account does. */
function isTitle({ row, table }: Entry, { tables }: Sheet): boolean {
  const isAbove = tables.some(({ header }) => header && header.line > row.line);
  return isAbove && row === table.rows.at(-1) && row.cells.filter(Boolean).length === 1;
}

/** The rows of the likeliest table, and of every other that has the same columns. */
function sheetEntries(
  { tables, delimiter, measured }: Sheet,
  options: PositionOptions,
): { entries: Entry[]; notices: Notice[] } {
  const [main] = tables;
  const isTold = MEASURE_NAMES.some((measure) => options[`${measure}Column`] !== undefined);
  if (measured && listsTrades(main) && (!isTold || hasSide(main, SALE))) {
    throw unreadable(
      "it lists trades or payments, not what is held",
      "Export the positions or holdings instead, or write ticker,shares for each stock.",
      main.header?.line,
    );
  }
  const columns = chooseColumns(main, options);
  const notices: Notice[] = [];
  const entries = tables
    .toSorted((a, b) => (a.header?.line ?? 0) - (b.header?.line ?? 0))
    .flatMap((table) => {
      if (table === main) return entriesOf(table, columns, delimiter, options);
      const isOther = isSectioned(main.header) ? table.header?.cells[0] !== main.header?.cells[0] : listsTrades(table);
      if (isOther || !table.rows.some(({ kinds }) => kinds.includes("number"))) return [];
      const same = sameColumns(main, columns, table);
      if (same) return entriesOf(table, same, delimiter, options);
      notices.push(
        notice("other-table", `The table on line ${table.header?.line} has other columns, and was not read.`),
      );
      return [];
    });
  return { entries, notices };
}

/** Where another table has the main one's columns, if it has those that say what is held. */
function sameColumns(main: Table, columns: Columns, { header }: Table): Columns | undefined {
  const found = Object.entries(columns).flatMap(([role, at]) => {
    const there =
      at === undefined
        ? -1
        : (header?.cells.findIndex((name) => name.toLowerCase() === cellAt(main.header, at).toLowerCase()) ?? -1);
    return there < 0 ? [] : [[role, there]];
  });
  const same: Columns = Object.fromEntries(found);
  const needed = ["ticker", ...MEASURE_NAMES] as const;
  return needed.every((role) => (columns[role] === undefined) === (same[role] === undefined)) ? same : undefined;
}
