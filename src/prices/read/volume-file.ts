import { existsSync, statSync } from "node:fs";
import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { sharedFloat32 } from "../../core/shared.js";
import { type RunContext, withoutOneThread } from "../../core/tasks.js";
import { counted, listed } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";
import { combinePieces } from "./combine.js";
import { type FilesRead, readFiles } from "./files.js";
import type { Settings } from "./options.js";
import { displayPath } from "./source-reader.js";

/** Share counts in a table of their own. */
export interface Volumes {
  name: string;
  table: PriceTable;
  notices: Notice[];
}

/** A file of this size is worth a thread of its own. */
const BYTES_FOR_A_THREAD = 8 * 2 ** 20;

export async function readVolumeTable(
  { path, settings }: { path: string; settings: Settings },
  context: RunContext = {},
): Promise<Volumes> {
  const { pieces, notices } = await readVolumes(path, settings, context);
  return { name: displayPath(path), table: combinePieces(pieces, "volumes").table, notices };
}

/**
 * Gives a function for the volumes at `path`, and the context in which to read the prices first. A large file is
 * read meanwhile by another thread, which the prices then do without.
 */
export function startVolumes(
  path: string,
  settings: Settings,
  context: RunContext,
): [() => Promise<Volumes>, RunContext] {
  const { executor, signal } = context;
  const isLarge = existsSync(path) && statSync(path).isFile() && statSync(path).size >= BYTES_FOR_A_THREAD;
  if (!executor || executor.threads < 2 || !isLarge)
    return [(): Promise<Volumes> => readVolumeTable({ path, settings }, context), context];
  const volumes = executor.run({ module: import.meta.url, run: readVolumeTable }, { path, settings }, signal);
  // A fault of the prices is told first.
  volumes.catch(() => {});
  return [(): Promise<Volumes> => volumes, { ...context, executor: withoutOneThread(executor) }];
}

/**
 * Gives `table` the traded values that the share counts imply. Where the table comes with `tradedValue`, that is the
 * value of one share: the close that goes with a volume, if it is not the price.
 */
export function withVolumes(table: PriceTable, read: Volumes): { table: PriceTable; notices: Notice[] } {
  const { name, table: volumes } = read;
  checkShared(table, volumes, name);
  const { tradedValue, without, negative, known, asPrice } = multiply(table, volumes);
  if (known === 0) {
    throw new InputError(
      `${name} has no volume for any stock on a date on which that stock has a price.`,
      "Give [[volume]] the share counts of the same stocks and period.",
      "unreadable-file",
    );
  }
  if (2 * asPrice > known) {
    const cause = `${name} holds the prices themselves, not volumes.`;
    throw new InputError(cause, "Give [[volume]] the numbers of shares traded.", "unreadable-file");
  }
  const notices = [...read.notices];
  if (without.length) {
    const text = `${counted(without.length, "stock has", "stocks have")} no volume in ${name}: ${listed(without)}.`;
    notices.push(notice("stocks-without-volume", text, { tickers: without }));
  }
  const uncovered = table.dates.filter((date) => date < volumes.dates[0] || date > (volumes.dates.at(-1) as string));
  if (uncovered.length) {
    const text = `${name} runs from ${spanOf(volumes)}, so ${counted(uncovered.length, "date")} of the prices ${uncovered.length === 1 ? "has" : "have"} no volume.`;
    notices.push(notice("dates-without-volume", text, { dates: uncovered }));
  }
  if (negative.length) {
    const text = `${name}: negative volumes count as missing, for ${listed(negative)}.`;
    notices.push(notice("negative-volume", text, { tickers: negative }));
  }
  return { table: { ...table, tradedValue }, notices };
}

/** The options that name columns are meant for the prices, and hold for the volumes only if they fit. */
async function readVolumes(path: string, settings: Settings, context: RunContext): Promise<FilesRead> {
  const { order, dateFormat, timeZone, repeatedDays, mark, encoding, skipBad, dateColumn, tickerColumn, ticker } =
    settings;
  const general: Settings = { order, dateFormat, timeZone, repeatedDays, mark, encoding, skipBad, counts: true };
  try {
    return await readFiles([path], { ...general, dateColumn, tickerColumn, ticker }, context);
  } catch (error) {
    const misfit = error instanceof InputError && error.code === "invalid-option";
    if (!misfit || displayPath(path) !== path) throw error;
    return readFiles([path], general, context);
  }
}

function spanOf({ dates }: PriceTable): string {
  return `${dates[0]} to ${dates.at(-1)}`;
}

function checkShared(table: PriceTable, volumes: PriceTable, name: string): void {
  const shares = (axis: "tickers" | "dates"): boolean => {
    const own = new Set(table[axis]);
    return volumes[axis].some((each) => own.has(each));
  };
  if (!shares("tickers")) {
    throw new InputError(
      `${name} shares no stock with the prices: it has ${listed(volumes.tickers, 3)}, and they have ${listed(table.tickers, 3)}.`,
      "Write the tickers the same way in both.",
      "unreadable-file",
    );
  }
  if (!shares("dates")) {
    throw new InputError(
      `${name} shares no date with the prices: it runs from ${spanOf(volumes)}, and they run from ${spanOf(table)}.`,
      "Give [[volume]] the share counts of the same dates.",
      "unreadable-file",
    );
  }
}

interface Product {
  tradedValue: Float32Array;
  /** The stocks with no traded value, and those with a negative volume. */
  without: string[];
  negative: string[];
  /** How many volumes were used, and how many of those equal their price. */
  known: number;
  asPrice: number;
}

function multiply(table: PriceTable, volumes: PriceTable): Product {
  const { tickers, dates, prices, tradedValue: closes } = table;
  const tradedValue = sharedFloat32(prices.length);
  const product: Product = { tradedValue, without: [], negative: [], known: 0, asPrice: 0 };
  const rows = new Map(volumes.tickers.map((ticker, row) => [ticker, row]));
  const columns = new Map(volumes.dates.map((date, column) => [date, column]));
  const places = Int32Array.from(dates, (date) => columns.get(date) ?? -1);
  const blank = new Float64Array(volumes.dates.length).fill(Number.NaN);
  for (const [stock, ticker] of tickers.entries()) {
    const row = rows.get(ticker);
    const [from, to] = [stock * dates.length, (stock + 1) * dates.length];
    const counts = row === undefined ? blank : seriesOf(volumes, row);
    const found = multiplySeries(
      counts,
      places,
      prices.subarray(from, to),
      closes?.subarray(from, to),
      tradedValue.subarray(from, to),
    );
    product.known += found.known;
    product.asPrice += found.asPrice;
    if (found.known === 0) product.without.push(ticker);
    if (found.negative) product.negative.push(ticker);
  }
  return product;
}

/** `places` has each date's place among the `counts`, or −1. */
function multiplySeries(
  counts: Float64Array,
  places: Int32Array,
  prices: Float64Array,
  closes: Float32Array | undefined,
  out: Float32Array,
): { known: number; asPrice: number; negative: boolean } {
  let known = 0;
  let asPrice = 0;
  let negative = false;
  for (let t = 0; t < out.length; t++) {
    const volume = places[t] < 0 ? Number.NaN : counts[places[t]];
    const close = closes && closes[t] > 0 ? closes[t] : prices[t];
    if (volume >= 0 && close > 0) {
      out[t] = close * volume;
      known++;
      if (volume === prices[t]) asPrice++;
    } else {
      out[t] = Number.NaN;
      if (volume < 0) negative = true;
    }
  }
  return { known, asPrice, negative };
}
