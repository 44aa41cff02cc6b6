import { type Notice, notice } from "../../../core/notices.js";
import { counted } from "../../../core/text.js";
import { currencyBeside } from "../cells/currencies.js";
import { keyOf, roleOf } from "../cells/header-names.js";
import type { Role } from "../cells/vocabulary.js";
import type { Settings } from "../options.js";
import { notPrices, quoted, unreadable } from "../refusal.js";
import { numbersIn } from "./candles.js";
import { type Column, describeColumns, labelOf, type Table, valuesOf } from "./columns.js";
import { dateInText, mayBeSameDay } from "./file-name.js";
import { withHeaderCurrency } from "./header-currency.js";
import { locateTable } from "./locate.js";
import { locateSnapshot, locateTransposed } from "./no-date-column.js";
import { unixUnitOf } from "./numeric-dates.js";
import type { AdjustmentColumn, Block, Naming, Plan } from "./plan.js";
import { type FoundPrices, findPrices } from "./price-columns.js";
import { cellAt, type Row } from "./sample.js";
import { namedTickerColumn, soleTicker } from "./tickers.js";
import { withTradedColumns } from "./traded-columns.js";
import { markVolumes } from "./volume-table.js";

/** A table of dividends or splits has at most this many columns. A wider one may have prices beside them. */
const WIDEST_EVENT_TABLE = 4;
/** Dated rows that fill less of a sample than this may be a summary above the prices. */
const LEAST_SHARE_OF_SAMPLE = 0.25;
/** Fewer dated rows than this, with no header and no number, are notes. */
const LEAST_BARE_ROWS = 3;
/** A few bad prices may lie outside their day's low and high. */
const LEAST_SHARE_IN_RANGE = 0.9;

/** The plan for the table in a sample, if it has one. `canSeeMore` allows waiting for a larger sample. */
export function planFor(sample: Row[], naming: Naming, options: Settings, canSeeMore: boolean): Plan | undefined {
  if (options.counts) markVolumes(sample);
  const transposed = options.dateColumn === undefined && locateTransposed(sample);
  const dated = locateTable(sample, options.dateColumn, options.dateFormat === "unix");
  if (transposed && transposed.rows.length >= (dated?.rows.length ?? 0)) {
    return planTransposed(describeColumns(transposed), options);
  }
  const snapshot = options.dateColumn === undefined && locateSnapshot(sample, options);
  if (snapshot && !dated?.rows.some((row) => snapshot.rows.includes(row))) {
    if (!dated || dated.rows[0].line < snapshot.rows[0].line)
      return planSnapshot(describeColumns(snapshot), naming, options);
  }
  if (!dated || dated.rows.every((row) => row.cells.length < 2)) return undefined;
  // A short stretch of dates, or one of dividends, may be only the preamble to the prices.
  const events =
    dated.header[0]?.cells.some((cell) => roleOf(cell) === "event") &&
    dated.header[0].cells.length <= WIDEST_EVENT_TABLE;
  if (canSeeMore && (dated.rows.length < LEAST_SHARE_OF_SAMPLE * sample.length || events)) return undefined;
  if (dated.rows.length < LEAST_BARE_ROWS && !dated.header.length && !dated.rows[0].kinds.includes("number"))
    return undefined;
  return planDated(describeColumns(dated), naming, options);
}

function planDated(table: Table, naming: Naming, options: Settings): Plan {
  const notices: Notice[] = [];
  const found = findPrices(table, options, notices);
  const { prices, tickerColumn } = found;
  let tickersFrom = tickerColumn ? `column ${quoted(labelOf(found.row, tickerColumn.column))}` : "the header";
  if (!tickerColumn && prices[0].ticker === undefined) {
    const sole =
      options.ticker === undefined ? soleTicker(table.above, naming) : { ticker: options.ticker, origin: "" };
    if (!sole) throw unreadable("it holds one stock and does not say which", "Name the stock with [[ticker]].");
    prices[0].ticker = sole.ticker;
    tickersFrom = sole.origin;
  }
  const passed = table.above.filter(({ kinds }) => kinds[table.dateColumn] === "date" && kinds.includes("number"));
  if (passed.length) {
    const text = `Another table with ${counted(passed.length, "dated row")}, from line ${passed[0].line}, was not read.`;
    notices.push(notice("other-table", text));
  }
  notices.push(...unappliedNotices(found, options));
  const blocks = blocksOf(table, { ...found, prices: withHeaderCurrency(table, found) }, options);
  const several = new Set(prices.map(({ ticker }) => ticker)).size > 1 || prices[0].field === "";
  const dateRow = table.header.find((row) => roleOf(cellAt(row, table.dateColumn)) === "date") ?? found.row;
  return {
    ...frame(table, found.row, withinRange(table, found)),
    ...priceFields(table, found, options),
    layout: blocks.length > 1 ? "blocks" : tickerColumn ? "long" : several ? "wide" : "single",
    blocks,
    tickerColumn,
    unixUnit: unixUnitOf(valuesOf(table, table.dateColumn), options.dateFormat === "unix"),
    dateLabel: roleOf(cellAt(dateRow, table.dateColumn)) === "price" ? "column 1" : labelOf(dateRow, table.dateColumn),
    tickersFrom,
    notices,
  };
}

function planSnapshot(table: Table, naming: Naming, options: Settings): Plan {
  const notices: Notice[] = [];
  const found = findPrices(table, options, notices);
  const title = table.above
    .slice(0, -1)
    .flatMap((row) => row.cells)
    .join(" ");
  const [inName, inTitle] = [naming.stem, title].map(dateInText);
  const date = inTitle ?? inName;
  if (inTitle && inName && !mayBeSameDay(inTitle, inName)) {
    const text = `Its date was taken from the title (${inTitle}), not from its name (${inName}).`;
    notices.push(notice("date-from-title", text));
  }
  if (!date || !found.tickerColumn) {
    const refuse = roleOf(found.prices[0].field) === "close" ? unreadable : notPrices;
    throw refuse("it has no date column", "Add one, or put the day in the file's name, as in 2024-12-31.csv.");
  }
  return {
    ...frame(table, found.row, false),
    ...priceFields(table, found, options),
    layout: "long",
    blocks: [{ date, prices: withTradedColumns(table, found.prices, found.labels ?? [], [], options) }],
    tickerColumn: { ...found.tickerColumn, sparse: false },
    dateLabel: inTitle ? "the title" : "the file's name",
    tickersFrom: `column ${quoted(labelOf(found.row, found.tickerColumn.column))}`,
    notices,
  };
}

function planTransposed(table: Table, options: Settings): Plan {
  const [header] = table.header;
  const labels = table.columns.filter(
    ({ index }) => header.kinds[index] !== "date" && valuesOf(table, index).some(Boolean),
  );
  const column =
    namedTickerColumn(table, options)?.column ?? (labels.find(({ kind }) => kind === "text") ?? labels[0])?.index;
  const field =
    column === undefined
      ? ""
      : valuesOf(table, column).find((cell) => roleOf(cell) && !/^[A-Z]{1,5}$|^Total$/.test(cell));
  if (column === undefined || field) {
    throw notPrices(
      `its dates run across the top, but its rows are not stocks${field ? ` (one is ${quoted(field)})` : ""}`,
      "Start each row with a ticker, or turn the table so that the dates run down.",
    );
  }
  return {
    ...frame(table, header, false),
    layout: "transposed",
    blocks: header.cells.flatMap((date, at) =>
      header.kinds[at] === "date" ? [{ date, prices: [{ column: at }] }] : [],
    ),
    tickerColumn: { column, sparse: false, unconfirmed: false },
    dateLabel: "the header",
    priceLabel: null,
    tickersFrom: `column ${quoted(labelOf(header, column))}`,
    notices: [],
  };
}

/** Cells beyond the header mean that a separator has split a value, unless the prices are known to be in place. */
function frame(
  table: Table,
  row: Row | undefined,
  inPlace: boolean,
): Pick<Plan, "firstLine" | "rowsAbove" | "header" | "width"> {
  const header = table.header.filter(
    (other) => row && (other.line >= row.line || other.cells.filter(Boolean).length > 2),
  );
  const full = header.filter((other) => other.line >= (row?.line ?? 0) || other.cells.length === table.usualWidth);
  const cells = row ? Math.max(...full.map(({ cells }) => cells.length)) : table.usualWidth;
  const named = row ? Math.max(...full.map(({ cells }) => cells.findLastIndex(Boolean) + 1)) : cells;
  const most = inPlace ? Math.max(cells, table.usualWidth) : cells;
  return {
    firstLine: (table.above.at(-1)?.line ?? table.rows[0].line - 1) + 1,
    rowsAbove: table.above.length - full.length,
    header: table.header,
    width: { least: inPlace ? Math.min(named, table.usualWidth) : named, most, named: inPlace ? most : named },
  };
}

/** Whether the sample's prices lie between its lows and highs. */
function withinRange(table: Table, { row, prices }: FoundPrices): boolean {
  if (!row || row.cells.length === table.usualWidth) return false;
  const range = ["low", "high"].map((role) => row.cells.findIndex((cell) => roleOf(cell) === role));
  if (range.includes(-1)) return false;
  const [low, high, price] = numbersIn(table, [...range, prices[0].column]);
  return price.filter((value, t) => value >= low[t] && value <= high[t]).length >= LEAST_SHARE_IN_RANGE * price.length;
}

/** Gives each price column the dates on its left, or on its right where the table ends with dates. */
function blocksOf(table: Table, { prices: bare, labels = [] }: FoundPrices, options: Settings): Block[] {
  const varies = (column: number): boolean => {
    const dates = valuesOf(table, column).filter(Boolean);
    return 2 * new Set(dates).size > dates.length;
  };
  const dates = table.columns.filter(({ index, kind }) => kind === "date" && varies(index)).map(({ index }) => index);
  const onRight = bare.some(({ column }) => column < dates[0]);
  const prices = withTradedColumns(table, bare, labels, onRight ? dates.slice(0, -1) : dates.slice(1), options);
  const blocks = new Map<number, Block>();
  for (const price of prices) {
    const near = onRight ? dates.find((date) => date > price.column) : dates.findLast((date) => date < price.column);
    const date = near ?? table.dateColumn;
    const block = blocks.get(date) ?? { date, prices: [] };
    if (block.prices.push(price) === 1) blocks.set(date, block);
  }
  return blocks.size > 1 ? [...blocks.values()] : [{ date: table.dateColumn, prices }];
}

/** Adjustments are read only beside a lone column of prices. */
function unappliedNotices({ prices, labels = [] }: FoundPrices, { priceColumn, counts }: Settings): Notice[] {
  const raw =
    prices.length > 1 &&
    !counts &&
    priceColumn === undefined &&
    prices.some(({ field }) => roleOf(field) !== "adjusted");
  const adjustment = raw && labels.find(({ field }) => roleOf(field) === "factor" || roleOf(field) === "delisting");
  if (!adjustment) return [];
  const text = `The prices were read as they stand. For ${quoted(adjustment.field)} to be applied, give each stock and date a row of its own.`;
  return [notice("adjustment-not-applied", text)];
}

/** The columns that qualify a lone price column. */
function priceFields(
  table: Table,
  { row, prices, labels, tickerColumn }: FoundPrices,
  options: Settings,
): Pick<Plan, "priceLabel" | "returnColumn" | "adjustments" | "currencyColumn" | "unsigned" | "seriesColumn"> {
  const priceLabel = [...new Set(prices.flatMap(({ field }) => field.replace(/\s+/g, " ") || []))].join(", ") || null;
  if (!row || !priceLabel || prices.length > 1) return { priceLabel };
  const fieldOf = (index: number): string =>
    labels?.find(({ column }) => column === index)?.field ?? cellAt(row, index);
  const all = (role: Role): Column[] => table.columns.filter(({ index }) => roleOf(fieldOf(index)) === role);
  const find = (role: Role): number | undefined => all(role).find(({ kind }) => kind !== "empty")?.index;
  const correctable = options.priceColumn === undefined && !options.counts;
  const raw = correctable && roleOf(priceLabel) !== "adjusted" && !options.returns;
  const [returnColumn, series] = [raw ? find("totalReturn") : undefined, find("series")];
  // Each row's price may bear its own sign, as in "€10.50".
  const signed = tickerColumn && valuesOf(table, prices[0].column).some(currencyBeside) ? prices[0].column : undefined;
  const splits = all("factor").length > 0 ? [] : all("event").filter(({ index }) => /split/i.test(row.cells[index]));
  const adjustments = (kind: AdjustmentColumn["kind"], wanted: boolean): AdjustmentColumn[] =>
    wanted
      ? [...all(kind), ...(kind === "factor" ? splits : [])].map(({ index }) => ({
          kind,
          column: index,
          label: row.cells[index],
        }))
      : [];
  return {
    priceLabel:
      returnColumn === undefined ? priceLabel : `${row.cells[returnColumn]}, compounded to the last ${priceLabel}`,
    returnColumn,
    adjustments: [
      ...adjustments("factor", raw && returnColumn === undefined),
      ...adjustments("delisting", correctable),
    ],
    currencyColumn: options.counts
      ? undefined
      : (all("currency").find(({ kind }) => kind !== "number")?.index ?? signed),
    unsigned: /^(?:dly|mth)?prc$/.test(keyOf(priceLabel)),
    seriesColumn: series !== undefined && valuesOf(table, series).includes("EQ") ? series : undefined,
  };
}
