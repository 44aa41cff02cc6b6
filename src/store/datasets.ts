import { InputError } from "../core/errors.js";
import { listed } from "../core/text.js";
import { createPriceTable, type PriceTable, seriesOf } from "../prices/table.js";
import { listDatasets } from "./catalogue.js";
import type { Database } from "./connection.js";
import type { Dataset } from "./types.js";

export type DatasetHead = Omit<Dataset, "table">;

export function findDataset(database: Database, name: string): DatasetHead | undefined {
  return database.prepare<[string], DatasetHead>("SELECT id, name, revision FROM datasets WHERE name = ?").get(name);
}

/** By default the one imported last. */
export function requireDataset(database: Database, name?: string): DatasetHead {
  const names = listDatasets(database).map((dataset) => dataset.name);
  const head = names.length > 0 ? findDataset(database, name ?? names[0]) : undefined;
  if (head) return head;
  if (names.length > 0)
    throw new InputError(`There is no dataset "${name}".`, `The datasets are: ${listed(names, 20)}.`, "not-found");
  throw new InputError(
    "The database holds no prices.",
    "Run coplex import PATH first, or name another database with --db.",
    "not-found",
  );
}

export function readTable(database: Database, id: number): PriceTable {
  const dates = database.prepare<[number], string>("SELECT dates FROM datasets WHERE id = ?").pluck().get(id) as string;
  const tickers = database
    .prepare<[number], string>("SELECT ticker FROM series WHERE dataset_id = ? ORDER BY position")
    .pluck()
    .all(id);
  const table = createPriceTable(tickers, JSON.parse(dates));
  const rows = database.prepare<[number], { position: number; first: number; prices: Uint8Array }>(
    "SELECT position, first_day AS first, prices FROM series WHERE dataset_id = ?",
  );
  for (const { position, first, prices } of rows.iterate(id)) bytesOf(seriesOf(table, position)).set(prices, first * 8);
  return table;
}

/** Creates the dataset or replaces its prices. Each stock's are one blob of doubles, from its first to its last. */
export function writeTable(database: Database, name: string, table: PriceTable): Dataset {
  const { tickers, dates } = table;
  if (name.trim() === "")
    throw new InputError("A dataset's name cannot be empty.", "Give [[dataset]] a name.", "invalid-option");
  if (tickers.length === 0 || dates.length === 0)
    throw new InputError("There are no prices to store.", "Give a table with a stock and a date.", "too-few-prices");
  const head = database
    .prepare<unknown[], DatasetHead>(
      `INSERT INTO datasets (name, revision, import_order, imported_at, tickers, days, first_date, last_date, dates)
       VALUES (?, 1, (SELECT coalesce(min(import_order), 0) - 1 FROM datasets), ?, ?, ?, ?, ?, ?)
       ON CONFLICT (name) DO UPDATE SET revision = revision + 1, tickers = excluded.tickers, days = excluded.days,
         first_date = excluded.first_date, last_date = excluded.last_date, dates = excluded.dates
       RETURNING id, name, revision`,
    )
    .get(
      name,
      new Date().toISOString(),
      tickers.length,
      dates.length,
      dates[0],
      dates.at(-1),
      JSON.stringify(dates),
    ) as DatasetHead;
  database.prepare("DELETE FROM series WHERE dataset_id = ?").run(head.id);
  const insert = database.prepare("INSERT INTO series VALUES (?, ?, ?, ?, ?)");
  for (const [stock, ticker] of tickers.entries()) {
    const series = seriesOf(table, stock);
    let first = 0;
    let end = series.length;
    while (first < end && Number.isNaN(series[first])) first++;
    while (end > first && Number.isNaN(series[end - 1])) end--;
    insert.run(head.id, stock, ticker, first, bytesOf(series.subarray(first, end)));
  }
  return { ...head, table };
}

/** Makes it the default dataset. */
export function markImported(database: Database, id: number): void {
  database
    .prepare(
      "UPDATE datasets SET import_order = (SELECT max(import_order) + 1 FROM datasets), imported_at = ? WHERE id = ?",
    )
    .run(new Date().toISOString(), id);
}

export function deleteDataset(database: Database, name: string): void {
  const { id } = requireDataset(database, name);
  const users = database.prepare<[number], string>("SELECT name FROM results WHERE dataset_id = ?").pluck().all(id);
  if (users.length > 0)
    throw new InputError(`The dataset "${name}" is used by ${listed(users)}.`, "Delete those first.", "in-use");
  database.prepare("DELETE FROM datasets WHERE id = ?").run(id);
}

export function sameTable(a: PriceTable, b: PriceTable): boolean {
  if (JSON.stringify([a.tickers, a.dates]) !== JSON.stringify([b.tickers, b.dates])) return false;
  for (let cell = 0; cell < a.prices.length; cell++) if (!Object.is(a.prices[cell], b.prices[cell])) return false;
  return true;
}

function bytesOf(values: Float64Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}
