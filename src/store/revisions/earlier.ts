// Any revision but the current one is stored as its differences from another, its "base". Following the bases always
// leads to the current revision. A stock whose values are those of the base, on this revision's dates, takes no room.
import type { Database } from "../connection.js";
import type { DatasetHead } from "../types.js";
import { currentSource } from "./current.js";
import { decodeDelta, encodeDelta, type Values } from "./delta.js";
import { type Measure, onDates, packShape, type Source, sameValues, unpackShape } from "./source.js";

const ONE_DELTA = "dataset_id = ? AND revision = ? AND measure = ? AND ticker = ?";

/** A revision that is kept, whether current or not. */
export function revisionSource(database: Database, head: DatasetHead, revision: number): Source {
  if (revision === head.revision) return currentSource(database, head.id);
  const { base, packed } = database
    .prepare("SELECT base, shape AS packed FROM revisions WHERE dataset = ? AND revision = ?")
    .get(head.name, revision) as { base: number; packed: Uint8Array };
  const shape = unpackShape(packed);
  const tickers = new Set(shape.tickers);
  const guideFor = onDates(revisionSource(database, head, base), shape.dates);
  const select = database.prepare<unknown[], Uint8Array>(`SELECT delta FROM deltas WHERE ${ONE_DELTA}`).pluck();
  return {
    ...shape,
    series(measure: Measure, ticker: string): Values | undefined {
      if (!tickers.has(ticker) || !shape.measures.includes(measure)) return undefined;
      const delta = select.get(head.id, revision, measure, ticker);
      return delta ? decodeDelta(delta, guideFor(measure, ticker)) : guideFor(measure, ticker);
    },
  };
}

export interface Numbered {
  revision: number;
  source: Source;
}

/** Stores `own` as its differences from `base`. It may be reading the deltas that this replaces, stock by stock. */
export function writeEarlier(database: Database, head: DatasetHead, own: Numbered, base: Numbered): void {
  const { tickers, dates, measures, currencies } = own.source;
  const [valuesOf, guideFor] = [own, base].map(({ source }) => onDates(source, dates));
  const remove = database.prepare(`DELETE FROM deltas WHERE ${ONE_DELTA}`);
  const insert = database.prepare("INSERT INTO deltas VALUES (?, ?, ?, ?, ?)");
  for (const measure of measures) {
    for (const ticker of tickers) {
      const [values, guide] = [valuesOf(measure, ticker), guideFor(measure, ticker)];
      const key = [head.id, own.revision, measure, ticker];
      remove.run(key);
      if (!sameValues(values, guide)) insert.run(key, encodeDelta(values, guide));
    }
  }
  database
    .prepare("UPDATE revisions SET base = ?, shape = ? WHERE dataset = ? AND revision = ?")
    .run(base.revision, packShape({ tickers, dates, measures, currencies }), head.name, own.revision);
}

/** Removes a revision's differences. Those that have it as their base must be given another, unless it is current. */
export function clearEarlier(database: Database, { id, name }: DatasetHead, revision: number): void {
  database.prepare("DELETE FROM deltas WHERE dataset_id = ? AND revision = ?").run(id, revision);
  database
    .prepare("UPDATE revisions SET base = NULL, shape = NULL WHERE dataset = ? AND revision = ?")
    .run(name, revision);
}
