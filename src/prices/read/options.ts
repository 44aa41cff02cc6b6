import { InputError } from "../../core/errors.js";
import { ORDERS, type Order } from "./cells/dates.js";
import { checkEncoding } from "./input/encoding.js";
import type { DecimalMark, ReadOptions } from "./types.js";

/** How a file writes its dates and numbers. */
export interface Conventions {
  order?: Order;
  mark?: DecimalMark;
}

/** The options, checked. */
export interface Settings extends ReadOptions, Conventions {}

const MARKS = new Map<string, DecimalMark>([
  [".", "."],
  ["point", "."],
  ["dot", "."],
  [",", ","],
  ["comma", ","],
]);

export async function checkReadOptions(options: ReadOptions): Promise<Settings> {
  const { priceColumn, dateColumn, tickerColumn, ticker, dateFormat, decimal, encoding, sheet, returns, skipBad } =
    options;
  await checkEncoding(encoding);
  if (ticker?.trim() === "")
    throw new InputError("--ticker is empty.", "Give the stock's ticker, such as --ticker IBM.");
  if (ticker !== undefined && tickerColumn !== undefined) {
    throw new InputError("--ticker and --ticker-column cannot be used together.", "Give one of them.");
  }
  const mark = MARKS.get(decimal?.toLowerCase() ?? "");
  if (decimal !== undefined && !mark)
    throw new InputError(`--decimal cannot be "${decimal}".`, "Choose point or comma.");
  const order = orderOf(dateFormat);
  return { priceColumn, dateColumn, tickerColumn, ticker, dateFormat, encoding, sheet, returns, skipBad, mark, order };
}

function orderOf(format: string | undefined): Order | undefined {
  if (format === undefined || /^(?:excel|unix)$/i.test(format)) return undefined;
  const letters = format
    .toLowerCase()
    .replace(/^iso$/, "ymd")
    .replaceAll("%b", "m")
    .replace(/[^ymd]/g, "");
  const order = ORDERS.find((candidate) => letters.replace(/(.)\1+/g, "$1").startsWith(candidate));
  if (order && /^(?:iso$|[%ymd])/i.test(format)) return order;
  throw new InputError(
    `--date-format cannot be "${format}".`,
    "Choose dmy, mdy, ymd, excel or unix, or a pattern such as DD/MM/YYYY.",
  );
}
