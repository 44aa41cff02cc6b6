import { InputError } from "../core/errors.js";
import { VERSION } from "../core/version.js";
import { checkName, defaultName } from "./catalogue.js";
import type { Database } from "./connection.js";
import { findDataset, requireDataset } from "./datasets.js";
import { dropUnneeded, keepRevision } from "./revisions/history.js";
import { writePlainTables } from "./tables.js";
import type { Dataset, Result, Stamp } from "./types.js";

export interface Entry {
  stamp: Stamp;
  kind: Result["kind"];
  finished: boolean;
  /** The result; for an unfinished study, what is needed to go on with it. */
  document: unknown;
}

/** Adds an unfinished entry, and returns its id. */
export function insertEntry(
  database: Database,
  dataset: Dataset,
  { kind, options, name, document }: Pick<Result, "kind" | "options"> & { name?: string; document: unknown },
): number {
  checkName(database, name);
  const head = findDataset(database, dataset.name);
  if (head?.id !== dataset.id) {
    throw new InputError(
      `The dataset "${dataset.name}" is no longer in the database.`,
      "Import it, and try again.",
      "not-found",
    );
  }
  keepRevision(database, head, dataset);
  const { lastInsertRowid } = database
    .prepare(
      `INSERT INTO results (kind, dataset_id, dataset_revision, created_at, version, finished, seed, options, document)
       VALUES (?, ?, ?, ?, ?, 0, ?, ?, ?)`,
    )
    .run(
      kind,
      dataset.id,
      dataset.revision,
      new Date().toISOString(),
      VERSION,
      "seed" in options ? options.seed : null,
      JSON.stringify(options),
      JSON.stringify(document),
    );
  const id = Number(lastInsertRowid);
  database.prepare("UPDATE results SET name = ? WHERE id = ?").run(name ?? defaultName(database, kind, id), id);
  return id;
}

/** Gives an entry its result, unless another process has already. */
export function finishEntry(database: Database, id: number, result: Result): void {
  const tested = result.kind === "sweep" ? result.walkForward?.window : undefined;
  const { from, to } = tested ?? result.window ?? result.span;
  // A result that was loaded from a store still bears that store's stamp.
  const {
    id: _id,
    name: _name,
    dataset: _dataset,
    revision: _revision,
    createdAt: _at,
    version: _version,
    ...document
  } = result as Result & Partial<Stamp>;
  const { changes } = database
    .prepare(
      "UPDATE results SET finished = 1, from_date = ?, to_date = ?, fingerprint = ?, document = ? WHERE id = ? AND NOT finished",
    )
    .run(from, to, result.fingerprint, JSON.stringify(document), id);
  if (changes === 0) return;
  writePlainTables(database, id, result);
  database.prepare("DELETE FROM steps WHERE study_id = ?").run(id);
}

/** Deletes an entry, and its revision if nothing else needs that. */
export function deleteEntry(database: Database, id: number): void {
  const name = database
    .prepare<[number], string>(
      "DELETE FROM results WHERE id = ? RETURNING (SELECT d.name FROM datasets d WHERE d.id = dataset_id)",
    )
    .pluck()
    .get(id);
  if (name !== undefined) dropUnneeded(database, requireDataset(database, name));
}

/** Deletes an entry as if it had never been made: its id is free again, unless a later one has been given out. */
export function withdrawEntry(database: Database, id: number): void {
  deleteEntry(database, id);
  database.prepare("UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'results' AND seq = ?").run(id);
  database.prepare("DELETE FROM sqlite_sequence WHERE name = 'results' AND seq = 0").run();
}

type EntryRow = Stamp & Pick<Entry, "kind"> & { finished: number; document: string };

export function readEntry(database: Database, id: number): Entry {
  const row = database
    .prepare<[number], EntryRow>(
      `SELECT r.id, r.name, d.name AS dataset, r.dataset_revision AS revision, r.created_at AS createdAt, r.version,
         r.kind, r.finished, r.document
       FROM results r JOIN datasets d ON d.id = r.dataset_id WHERE r.id = ?`,
    )
    .get(id) as EntryRow;
  const { kind, finished, document, ...stamp } = row;
  return { stamp, kind, finished: finished === 1, document: JSON.parse(document) };
}

export interface StepRecord {
  key: string;
  result: unknown;
  preview?: unknown;
}

export function insertStep(database: Database, id: number, { key, result, preview }: StepRecord): void {
  database
    .prepare("INSERT OR IGNORE INTO steps SELECT id, ?, ?, ? FROM results WHERE id = ? AND NOT finished")
    .run(key, JSON.stringify(result), JSON.stringify(preview) ?? null, id);
}

export function deleteSteps(database: Database, id: number, keys: readonly string[]): void {
  const remove = database.prepare("DELETE FROM steps WHERE study_id = ? AND key = ?");
  for (const key of keys) remove.run(id, key);
}

export function readSteps(database: Database, id: number): StepRecord[] {
  return database
    .prepare<[number], { key: string; result: string; preview: string | null }>(
      "SELECT key, result, preview FROM steps WHERE study_id = ?",
    )
    .all(id)
    .map(({ key, result, preview }) => ({
      key,
      result: JSON.parse(result),
      preview: preview ? JSON.parse(preview) : undefined,
    }));
}
