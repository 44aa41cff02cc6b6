import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../core/errors.js";
import { type Noticed, noticed } from "../core/notices.js";
import { isRecord } from "../core/plain.js";
import { counted } from "../core/text.js";
import { checkChoice } from "../core/validate.js";
import { LIMITS, sizeName } from "../prices/limits.js";
import { type KeptList, keepList, keptLists } from "../store/lists.js";
import type { Store } from "../store/store.js";
import { RUN_WALK_FORWARD_OPTIONS } from "./study.js";

export { deleteList, keptLists, readList } from "../store/lists.js";

/** The options that take a file. A walk-forward has all of a pick's, and the benchmark. */
export const LIST_KINDS = Object.fromEntries(
  Object.entries(RUN_WALK_FORWARD_OPTIONS).filter(([, { type, hidden }]) => type === "file" && !hidden),
);

/**
 * Keeps a file for an option, once it has been read as that option reads it.
 * @example await addList(store, "sectors", "downloads/sectors.csv")
 */
export async function addList(
  store: Store,
  option: string,
  path: string,
  name: string = basename(path),
): Promise<KeptList & Noticed> {
  checkChoice("[[option]]", option ?? "", Object.keys(LIST_KINDS));
  const stats = statSync(path);
  if (!stats.isFile() || stats.size > LIMITS.archiveBytes) {
    throw new InputError(
      `${path} cannot be kept as a list.`,
      `Give one file, of up to ${sizeName(LIMITS.archiveBytes)}.`,
    );
  }
  const { value, notices = [] } = (await LIST_KINDS[option].read?.(path)) ?? {};
  keepList(store, { name, option, summary: summarise(value) }, readFileSync(path));
  return { ...keptLists(store)[0], ...noticed(notices) };
}

/** Of a price table, of rows that each name a stock, or of a record by ticker. */
function summarise(value: unknown): string {
  if (Array.isArray(value)) {
    const dated = value.some((row) => row.from ?? row.to ?? row.date);
    return `${counted(new Set(value.map((row) => row.ticker ?? row)).size, "stock")}${dated ? ", with dates" : ""}`;
  }
  const { tickers, dates } = isRecord(value) ? value : { tickers: null, dates: null };
  if (!Array.isArray(tickers) || !Array.isArray(dates)) return counted(Object.keys(value ?? {}).length, "stock");
  return `${tickers.length > 1 ? counted(tickers.length, "series", "series") : tickers[0]}, ${dates[0]} to ${dates.at(-1)}`;
}
