import { csvField } from "../core/csv.js";
import { dayNumber } from "../core/dates.js";
import { type Noticed, noticed } from "../core/notices.js";
import { choiceOption, textOption } from "../core/option-types.js";
import { type OptionsOf, settle } from "../core/options.js";
import { syntheticNotices } from "../market/sample.js";
import type { PriceRow } from "../prices/rows.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import type { Store } from "../store/store.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";
import { checkOutput, type Written, wantsParquet, writeOutput } from "./support/output.js";
import { SCOPE_OPTIONS, type Scope, tickersInScope } from "./support/scope.js";

export const PRICES_OPTIONS = {
  ...SCOPE_OPTIONS,
  out: textOption({ help: "the file to write", placeholder: "file", otherwise: "standard output" }),
  format: choiceOption(
    {
      csv: { help: "a line of date,ticker,price for each price" },
      json: { help: "the same as JSON" },
      parquet: { help: "the same as Parquet" },
    },
    { help: "how to write them", placeholder: "format", otherwise: "parquet for a .parquet file, else csv" },
  ),
};

export type PricesOptions = OptionsOf<typeof PRICES_OPTIONS>;

export interface PriceList extends Noticed {
  dataset: string;
  prices: PriceRow[];
}

/**
 * The stored prices, stock by stock. With `out` they are written there instead, and are never all in memory.
 * @example await listPrices(store, { ticker: ["AAPL"], from: "2024-01-01" })
 */
export function listPrices(
  store: Store,
  given?: PricesOptions & { out?: undefined },
  context?: OperationContext,
): Promise<PriceList>;
export function listPrices(
  store: Store,
  given: PricesOptions & { out: string },
  context?: OperationContext,
): Promise<Written>;
export async function listPrices(
  store: Store,
  given: PricesOptions = {},
  context: OperationContext = {},
): Promise<PriceList | Written> {
  const options = settle(PRICES_OPTIONS, takeOptions(PRICES_OPTIONS, given));
  const parquet = wantsParquet(options.format, options.out);
  checkOutput(options.out, store, context);
  const dataset = store.loadDataset(options.dataset, options.revision);
  const stocks = rowsByStock(dataset.table, tickersInScope(dataset, options), options);
  const said = noticed(syntheticNotices(dataset.table));
  const head = { dataset: dataset.name, ...said };
  if (options.out === undefined) return { ...head, prices: [...stocks].flat() };
  const chunks = parquet ? await asParquet(stocks) : options.format === "json" ? asJson(stocks, head) : asCsv(stocks);
  await writeOutput(chunks, options.out, store, context);
  return { path: options.out, ...said };
}

function* rowsByStock(table: PriceTable, tickers: Set<string>, { from, to }: Scope): Generator<PriceRow[]> {
  const dates = [...table.dates.entries()].filter(([, date]) => date >= (from ?? date) && date <= (to ?? date));
  for (const [stock, ticker] of table.tickers.entries()) {
    if (!tickers.has(ticker)) continue;
    const series = seriesOf(table, stock);
    const rows = dates
      .filter(([t]) => !Number.isNaN(series[t]))
      .map(([t, date]) => ({ date, ticker, price: series[t] }));
    if (rows.length > 0) yield rows;
  }
}

function* asCsv(stocks: Iterable<PriceRow[]>): Generator<string> {
  yield "date,ticker,price\n";
  for (const rows of stocks) {
    const ticker = csvField(rows[0].ticker);
    yield rows.map(({ date, price }) => `${date},${ticker},${price}\n`).join("");
  }
}

function* asJson(stocks: Iterable<PriceRow[]>, head: Omit<PriceList, "prices">): Generator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"prices":[`;
  let separator = "";
  for (const rows of stocks) {
    yield separator + rows.map((row) => `\n${JSON.stringify(row)}`).join();
    separator = ",";
  }
  yield "\n]}\n";
}

/** A reader holds one row group at a time, and needs many rows in it to be quick. */
const GROUP_ROWS = 200_000;

async function asParquet(stocks: Iterable<PriceRow[]>): Promise<Iterable<Uint8Array>> {
  const days = new Map<string, number>();
  function* groups(): Generator<unknown[][]> {
    let [dates, tickers, prices]: [number[], string[], number[]] = [[], [], []];
    for (const rows of stocks) {
      for (const { date, ticker, price } of rows) {
        if (!days.has(date)) days.set(date, dayNumber(date));
        dates.push(days.get(date) as number);
        tickers.push(ticker);
        prices.push(price);
      }
      if (dates.length < GROUP_ROWS) continue;
      yield [dates, tickers, prices];
      [dates, tickers, prices] = [[], [], []];
    }
    yield [dates, tickers, prices];
  }
  const { parquetChunks } = await import("./support/parquet-output.js");
  return parquetChunks(Object.entries({ date: "date", ticker: "text", price: "number" } as const), groups());
}
