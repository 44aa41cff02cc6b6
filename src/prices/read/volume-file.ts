import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { sharedFloat32 } from "../../core/shared.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, listed } from "../../core/text.js";
import { type PriceTable, seriesOf } from "../table.js";
import { combinePieces } from "./combine.js";
import { type FilesRead, readFiles } from "./files.js";
import type { Settings } from "./options.js";
import { displayPath } from "./source-reader.js";

/**
 * Gives `table` the traded values that the share counts at `path` imply. Where the table comes with `tradedValue`, that
 * is the value of one share: the close that goes with a volume, if it is not the price.
 */
export async function withVolumeFile(
  table: PriceTable,
  path: string,
  settings: Settings,
  context: RunContext,
): Promise<{ table: PriceTable; notices: Notice[] }> {
  const read = await readVolumes(path, settings, context);
  const volumes = combinePieces(read.pieces, "volumes").table;
  const name = displayPath(path);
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
  const tradedValue = sharedFloat32(prices.length).fill(Number.NaN);
  const product: Product = { tradedValue, without: [], negative: [], known: 0, asPrice: 0 };
  const rows = new Map(volumes.tickers.map((ticker, row) => [ticker, row]));
  const columns = new Map(volumes.dates.map((date, column) => [date, column]));
  const places = Int32Array.from(dates, (date) => columns.get(date) ?? -1);
  tickers.forEach((ticker, stock) => {
    const row = rows.get(ticker);
    const series = row === undefined ? undefined : seriesOf(volumes, row);
    let [known, negative] = [0, false];
    for (let t = 0, at = stock * dates.length; series && t < dates.length; t++, at++) {
      if (places[t] < 0) continue;
      const volume = series[places[t]];
      const close = closes && closes[at] > 0 ? closes[at] : prices[at];
      negative ||= volume < 0;
      if (!(volume >= 0 && close > 0)) continue;
      tradedValue[at] = close * volume;
      known++;
      if (volume === prices[at]) product.asPrice++;
    }
    product.known += known;
    if (known === 0) product.without.push(ticker);
    if (negative) product.negative.push(ticker);
  });
  return product;
}
