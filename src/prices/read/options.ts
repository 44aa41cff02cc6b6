import { InputError } from "../../core/errors.js";
import { choiceOption, switchOption, textOption } from "../../core/option-types.js";
import { checkOptions, inGroup, type Option } from "../../core/options.js";
import { refuseValue } from "../../core/validate.js";
import { RETURN_UNITS } from "./return-units.js";
import { type DecimalMark, ORDERS, type Order, type ReadOptions } from "./types.js";

const MARKS = new Map<string, DecimalMark>([
  [".", "."],
  ["point", "."],
  ["dot", "."],
  [",", ","],
  ["comma", ","],
]);

/** "ym", "YYYYMM", "%Y-%m". */
const MONTHS = /^%?y+[-/]?%?m+$/i;

/** Most override one of the reader's guesses. */
export const READ_OPTIONS = inGroup("Reading files", {
  priceColumn: textOption({ help: "the column of prices, by its header or its number from 1", placeholder: "column" }),
  dateColumn: textOption({ help: "the column of dates", placeholder: "column" }),
  tickerColumn: textOption({ help: "the column of tickers", placeholder: "column" }),
  skipColumns: textOption({ help: "columns that hold no prices, separated by commas", placeholder: "columns" }),
  ticker: textOption({ help: "the ticker of a file that holds one stock", placeholder: "ticker", check: checkTicker }),
  dateFormat: textOption({
    help: "dmy, mdy, ymd, ym or unix, or a pattern such as DD/MM/YYYY",
    placeholder: "order",
    check: orderOf,
  }),
  timeZone: textOption({
    help: "the exchange's, such as Asia/Tokyo, for times that are written in another; none keeps the days as written",
    placeholder: "zone",
    check: checkTimeZone,
  }),
  periodEnds: switchOption({ help: "the dates start each week or month, and the prices end it: move them to its end" }),
  repeatedDays: choiceOption(
    {
      first: { help: "the one higher up in the file" },
      last: { help: "the one further down" },
      "most-traded": { help: "the one with the larger volume" },
    },
    { help: "which of two prices for one stock and day counts", placeholder: "row", otherwise: "the file is refused" },
  ),
  decimal: textOption({ help: "the decimal mark: point or comma", placeholder: "mark", check: markOf }),
  encoding: textOption({ help: "such as utf-8, windows-1250 or gbk", placeholder: "name" }),
  sheet: textOption({ help: "read only this sheet of a workbook", placeholder: "name" }),
  returns: lenientSwitch("the values are simple returns, not prices"),
  returnsUnit: choiceOption(RETURN_UNITS, {
    help: "how returns without a % sign are written; it implies [[returns]]",
    placeholder: "unit",
    otherwise: "guessed, with a warning",
  }),
  volume: textOption({
    help: "a file or folder of the numbers of shares traded, in any shape that prices may have",
    placeholder: "file",
  }),
  skipBad: lenientSwitch("pass over price files that cannot be read, and import the rest"),
});

/** How a file writes its dates and numbers. */
export interface Conventions {
  order?: Order;
  mark?: DecimalMark;
}

/** The options, checked. */
export interface Settings extends ReadOptions, Conventions {
  /** The files hold numbers of shares, which are read as prices otherwise are. */
  counts?: boolean;
}

/** Keys that `READ_OPTIONS` does not declare are passed over, and so is null. */
export async function checkReadOptions(given: ReadOptions): Promise<Settings> {
  const present = Object.entries(given).filter(([, value]) => value !== null);
  const options = checkOptions(READ_OPTIONS, Object.fromEntries(present));
  const { ticker, tickerColumn, encoding, decimal, dateFormat } = options;
  if (ticker !== undefined && tickerColumn !== undefined) {
    const cause = "[[ticker]] and [[tickerColumn]] cannot be used together.";
    throw new InputError(cause, "Give one of them.", "conflicting-options");
  }
  const returns = holdsReturns(options);
  if (returns && options.volume !== undefined) {
    const cause = "[[volume]] cannot go with a file of returns: traded value needs the price of a share.";
    throw new InputError(cause, "Import prices with the volumes, or leave out [[volume]].", "conflicting-options");
  }
  // Loaded late, so that a command can list these options without loading the reader.
  if (encoding !== undefined) await (await import("./input/encoding.js")).checkEncoding(encoding);
  return {
    ...options,
    ...(returns && { returns }),
    ...(dateFormat !== undefined && { dateFormat: MONTHS.test(dateFormat) ? "ym" : String(dateFormat).toLowerCase() }),
    mark: markOf(decimal),
    order: orderOf(dateFormat),
  };
}

/** Whether the options say that the values are returns. */
export function holdsReturns({ returns, returnsUnit }: ReadOptions): boolean {
  return Boolean(returns) || returnsUnit !== undefined;
}

/** A switch that also takes 1 and 0, or any other value, as programs written for 0.1.0 may give. */
function lenientSwitch(help: string): Option<boolean> {
  return { ...switchOption({ help }), check: (): void => {} };
}

function checkTicker(ticker: string): void {
  if (String(ticker).trim() !== "") return;
  throw new InputError("[[ticker]] is empty.", "Give the stock's ticker, such as [[ticker=IBM]].", "invalid-option");
}

function checkTimeZone(timeZone: string): void {
  try {
    if (timeZone !== "none") new Intl.DateTimeFormat("en-US", { timeZone });
  } catch {
    refuseValue("[[timeZone]]", timeZone, "Give a name such as America/New_York, Asia/Tokyo or UTC, or none.");
  }
}

function markOf(decimal: string | undefined): DecimalMark | undefined {
  if (decimal === undefined) return undefined;
  return MARKS.get(String(decimal).toLowerCase()) ?? refuseValue("[[decimal]]", decimal, "Choose point or comma.");
}

/** "dmy" for "dmy", "DD/MM/YYYY" and "%d-%b-%y". Months, and Excel's and Unix's numbers, have no order. */
function orderOf(format: string | undefined): Order | undefined {
  if (format === undefined || /^(?:excel|unix)$/i.test(format) || MONTHS.test(format)) return undefined;
  const pattern = String(format).toLowerCase().replace(/^iso$/, "ymd");
  const letters = pattern
    .replaceAll("%b", "m")
    .replace(/[^ymd]/g, "")
    .replace(/(.)\1+/g, "$1");
  const order = ORDERS.find((candidate) => letters.startsWith(candidate));
  if (order && /^[%ymd]/.test(pattern)) return order;
  return refuseValue(
    "[[dateFormat]]",
    format,
    "Choose dmy, mdy, ymd, ym, excel or unix, or a pattern such as DD/MM/YYYY.",
  );
}
