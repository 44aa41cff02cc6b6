// Which revisions a dataset has had, which are kept, and how one gives way to another.
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/text.js";
import type { PriceTable } from "../../prices/table.js";
import { keptRevisions } from "../catalogue.js";
import type { Database } from "../connection.js";
import type { Dataset, DatasetHead } from "../types.js";
import { readCurrent, writeCurrent } from "./current.js";
import { clearEarlier, type Numbered, revisionSource, writeEarlier } from "./earlier.js";
import { sourceOf, tableFrom } from "./source.js";

export function readRevision(database: Database, head: DatasetHead, revision: number = head.revision): Dataset {
  if (revision === head.revision) return { ...head, table: readCurrent(database, head.id) };
  const kept = keptRevisions(database, head.name);
  if (!kept.includes(revision)) {
    throw new InputError(
      `The dataset "${head.name}" keeps no revision ${revision}.`,
      `Give [[revision]] one of those that it keeps: ${listed(kept.toReversed().map(String), 20)}.`,
      "not-found",
    );
  }
  return { ...head, revision, table: tableFrom(revisionSource(database, head, revision)) };
}

/** The revision that the current one replaced, kept or not. Null if it is the dataset's first. */
export function previousRevision(database: Database, { name, revision }: DatasetHead): number | null {
  return database
    .prepare("SELECT previous FROM revisions WHERE dataset = ? AND revision = ?")
    .pluck()
    .get(name, revision) as number | null;
}

/**
 * The revision that is kept for a result made from `revision`. It is that very one, unless format 1 had overwritten it.
 * The oldest prices that are left then stand in, and are often the same on the result's dates.
 */
export function revisionKeptFor(database: Database, name: string, revision: number): number {
  const oldest = database.prepare("SELECT min(revision) FROM revisions WHERE dataset = ?").pluck().get(name) as number;
  return Math.max(revision, oldest);
}

/** Makes `table` the dataset's prices, under a new number. `before` is the current revision, if it has one yet. */
export function addRevision(
  database: Database,
  { id, name }: Omit<DatasetHead, "revision">,
  table: PriceTable,
  before?: Dataset,
): Dataset {
  const revision = database
    .prepare(
      `INSERT INTO revisions (dataset, revision, previous, import_order, imported_at)
       SELECT name, (SELECT coalesce(max(revision), 0) + 1 FROM revisions WHERE dataset = name), ?, import_order, imported_at
       FROM datasets WHERE id = ? RETURNING revision`,
    )
    .pluck()
    .get(before?.revision ?? null, id) as number;
  const dataset = { id, name, revision, table };
  makeCurrent(database, dataset, before);
  return dataset;
}

/** Makes a kept revision current again, with the place among the datasets that it had then. */
export function returnTo(database: Database, earlier: Dataset, before: Dataset): void {
  clearEarlier(database, before, earlier.revision);
  makeCurrent(database, earlier, before);
  database
    .prepare(
      `UPDATE datasets SET (import_order, imported_at) =
         (SELECT import_order, imported_at FROM revisions WHERE dataset = name AND revision = datasets.revision)
       WHERE id = ?`,
    )
    .run(earlier.id);
}

function numbered({ revision, table }: Dataset): Numbered {
  return { revision, source: sourceOf(table) };
}

function makeCurrent(database: Database, dataset: Dataset, before: Dataset | undefined): void {
  if (before) writeEarlier(database, dataset, numbered(before), numbered(dataset));
  writeCurrent(database, dataset.id, dataset.revision, dataset.table);
  dropUnneeded(database, dataset);
}

function stored(database: Database, head: DatasetHead, revision: number): Numbered {
  return { revision, source: revisionSource(database, head, revision) };
}

/** Keeps the revision that was loaded as `dataset`. Imports may have dropped it while a result was being made. */
export function keepRevision(database: Database, head: DatasetHead, dataset: Dataset): void {
  if (keptRevisions(database, head.name).includes(revisionKeptFor(database, head.name, dataset.revision))) return;
  writeEarlier(database, head, numbered(dataset), stored(database, head, head.revision));
}

/** Drops every revision but the current one, the one before it, and those that stored results rest on. */
export function dropUnneeded(database: Database, head: DatasetHead): void {
  const used = database
    .prepare<[number], number>("SELECT DISTINCT dataset_revision FROM results WHERE dataset_id = ?")
    .pluck()
    .all(head.id)
    .map((revision) => revisionKeptFor(database, head.name, revision));
  const needed = new Set([head.revision, previousRevision(database, head), ...used]);
  const dependants = database.prepare<[string, number], { revision: number; base: number }>(
    `SELECT child.revision, parent.base FROM revisions parent
     JOIN revisions child ON child.dataset = parent.dataset AND child.base = parent.revision
     WHERE parent.dataset = ? AND parent.revision = ?`,
  );
  for (const dropped of keptRevisions(database, head.name).filter((revision) => !needed.has(revision))) {
    for (const { revision, base } of dependants.all(head.name, dropped)) {
      writeEarlier(database, head, stored(database, head, revision), stored(database, head, base));
    }
    clearEarlier(database, head, dropped);
  }
}
