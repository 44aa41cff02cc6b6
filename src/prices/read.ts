import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { InputError } from "../core/errors.js";
import type { RunContext } from "../core/tasks.js";
import { createPriceTable } from "./table.js";
import type { ReadOptions, ReadResult } from "./types.js";

/** Reads plain comma-separated files and folders of them. "-" is standard input. */
export async function readPrices(
  paths: string | readonly string[],
  options: ReadOptions = {},
  _context: RunContext = {},
): Promise<ReadResult> {
  const series = new Map<string, { dates: string[]; prices: number[] }>();
  const dates = new Set<string>();
  const files = [paths].flat().flatMap((path) => {
    const stats = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
    if (path !== "-" && !stats) throw new InputError(`${path} does not exist.`, "Check the path.");
    return stats?.isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
  });
  for (const path of files) {
    const bytes = readFileSync(path === "-" ? 0 : path);
    const [first, ...lines] = (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).toString().split(/\r?\n/);
    const header = first.split(",");
    const find = (...names: RegExp[]): number =>
      names.map((name) => header.findIndex((cell) => name.test(cell))).find((column) => column >= 0) ?? -1;
    const [dateAt, tickerAt, priceAt] = [find(/^date$/i), find(/^ticker$/i), find(/^adj close$/i, /^(close|price)$/i)];
    for (const cells of lines.map((line) => line.replace(/"[^"]*"/g, (cell) => cell.replace(/[",]/g, "")).split(","))) {
      const date = cells[dateAt]?.replace(/(\d+)\/(\d+)\/(\d+)/, "$3-$1-$2");
      if (!date) continue;
      dates.add(date);
      const add = (ticker: string, cell: string): void => {
        if (!cell) return;
        const known = series.get(ticker) ?? { dates: [], prices: [] };
        if (known.dates.push(date) === 1) series.set(ticker, known);
        known.prices.push(Number(cell.replace("$", "")));
      };
      if (priceAt >= 0) add(cells[tickerAt] ?? options.ticker ?? basename(path, ".csv"), cells[priceAt]);
      else for (let column = 1; column < header.length; column++) add(header[column], cells[column]);
    }
  }
  if (series.size === 0) throw new InputError("No prices were found.", "Give a table with a date column.");
  const table = createPriceTable([...series.keys()].sort(), [...dates].sort());
  const position = new Map(table.dates.map((date, t) => [date, t]));
  for (const [stock, ticker] of table.tickers.entries()) {
    const known = series.get(ticker) ?? { dates: [], prices: [] };
    for (const [row, date] of known.dates.entries()) {
      table.prices[stock * dates.size + (position.get(date) as number)] = known.prices[row];
    }
  }
  return { table, files: [], skipped: [], warnings: [] };
}
