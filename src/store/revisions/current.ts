// A dataset's current revision is stored whole: each stock's values are one blob, from its first to its last.
import type { PriceTable } from "../../prices/table.js";
import type { Database } from "../connection.js";
import type { Values } from "./delta.js";
import {
  blankTable,
  type Measure,
  measuresOf,
  packShape,
  positionsOf,
  type Shape,
  type Source,
  sourceOf,
  unpackShape,
} from "./source.js";

const PLACES = {
  prices: { table: "series", column: "prices", type: Float64Array },
  tradedValue: { table: "traded_values", column: "amounts", type: Float32Array },
} satisfies Record<Measure, unknown>;

const CURRENT_REVISION = "(dataset, revision) = (SELECT name, revision FROM datasets WHERE id = ?)";

interface Packed {
  position: number;
  first: number;
  bytes: Uint8Array;
}

function selecting(measure: Measure): string {
  const { table, column } = PLACES[measure];
  return `SELECT position, first_day AS first, ${column} AS bytes FROM ${table} WHERE dataset_id = ?`;
}

function bytesOf(values: Values): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

function readShape(database: Database, id: number): Shape {
  const column = (sql: string): string[] => database.prepare<[number], string>(sql).pluck().all(id);
  const packed = database
    .prepare<[number], Uint8Array>(`SELECT shape FROM revisions WHERE ${CURRENT_REVISION}`)
    .pluck()
    .get(id);
  return {
    currencies: packed ? unpackShape(packed).currencies : undefined,
    tickers: column("SELECT ticker FROM series WHERE dataset_id = ? ORDER BY position"),
    dates: JSON.parse(column("SELECT dates FROM datasets WHERE id = ?")[0]),
    measures: measuresOf(column("SELECT 1 FROM traded_values WHERE dataset_id = ? LIMIT 1").length > 0),
  };
}

export function readCurrent(database: Database, id: number): PriceTable {
  const shape = readShape(database, id);
  const table = blankTable(shape);
  for (const measure of shape.measures) {
    const values = table[measure] as Values;
    for (const { position, first, bytes } of database.prepare<[number], Packed>(selecting(measure)).iterate(id)) {
      bytesOf(values.subarray(position * shape.dates.length + first)).set(bytes);
    }
  }
  return table;
}

export function currentSource(database: Database, id: number): Source {
  const shape = readShape(database, id);
  const stocks = positionsOf(shape.tickers);
  const selects = new Map(
    shape.measures.map((measure) => [
      measure,
      database.prepare<[number, number], Packed>(`${selecting(measure)} AND position = ?`),
    ]),
  );
  return {
    ...shape,
    series(measure: Measure, ticker: string): Values | undefined {
      const packed = selects.get(measure)?.get(id, stocks.get(ticker) ?? -1);
      if (!packed) return undefined;
      const values = new PLACES[measure].type(shape.dates.length).fill(Number.NaN);
      bytesOf(values.subarray(packed.first)).set(packed.bytes);
      return values;
    },
  };
}

/** Overwrites the current prices. The caller keeps the old ones, if they are needed. */
export function writeCurrent(database: Database, id: number, revision: number, table: PriceTable): void {
  const { tickers, dates, measures, currencies, series } = sourceOf(table);
  database
    .prepare(
      "UPDATE datasets SET revision = ?, tickers = ?, days = ?, first_date = ?, last_date = ?, dates = ? WHERE id = ?",
    )
    .run(revision, tickers.length, dates.length, dates[0], dates.at(-1), JSON.stringify(dates), id);
  if (currencies)
    database.prepare(`UPDATE revisions SET shape = ? WHERE ${CURRENT_REVISION}`).run(packShape({ currencies }), id);
  for (const { table } of Object.values(PLACES)) database.prepare(`DELETE FROM ${table} WHERE dataset_id = ?`).run(id);
  for (const measure of measures) {
    const insert = database.prepare(`INSERT INTO ${PLACES[measure].table} VALUES (?, ?, ?, ?, ?)`);
    for (const [stock, ticker] of tickers.entries()) {
      const values = series(measure, ticker) as Values;
      let first = 0;
      let end = values.length;
      while (first < end && Number.isNaN(values[first])) first++;
      while (end > first && Number.isNaN(values[end - 1])) end--;
      insert.run(id, stock, ticker, first, bytesOf(values.subarray(first, end)));
    }
  }
}
