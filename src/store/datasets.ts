import { InputError } from "../core/errors.js";
import { noticed } from "../core/notices.js";
import { listed } from "../core/text.js";
import { mergePrices } from "../prices/merge.js";
import type { PriceTable } from "../prices/table.js";
import { keptRevisions, listDatasets } from "./catalogue.js";
import type { Database } from "./connection.js";
import { anyChange, changesBetween, samePrices } from "./revisions/changes.js";
import { addRevision, previousRevision, readRevision, returnTo } from "./revisions/history.js";
import { hasTradedValue, sameValues } from "./revisions/source.js";
import type { Dataset, DatasetHead, ImportPlan, Undone } from "./types.js";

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

export function checkStorable(name: string, { tickers, dates }: PriceTable): void {
  if (name.trim() === "")
    throw new InputError("A dataset's name cannot be empty.", "Give [[dataset]] a name.", "invalid-option");
  if (tickers.length === 0 || dates.length === 0)
    throw new InputError("There are no prices to store.", "Give a table with a stock and a date.", "too-few-prices");
}

/** It comes after the other datasets, and so is not the default. */
function createDataset(database: Database, name: string, table: PriceTable): Dataset {
  const { lastInsertRowid } = database
    .prepare(
      `INSERT INTO datasets (name, revision, import_order, imported_at, tickers, days, first_date, last_date, dates)
       VALUES (?, 0, (SELECT coalesce(min(import_order), 0) - 1 FROM datasets), ?, 0, 0, '', '', '[]')`,
    )
    .run(name, new Date().toISOString());
  return addRevision(database, { id: Number(lastInsertRowid), name }, table);
}

export function planImport(database: Database, name: string, incoming: PriceTable, replace: boolean): ImportPlan {
  const head = findDataset(database, name);
  const before = head && readRevision(database, head);
  const merged =
    before && !replace ? mergePrices(before.table, incoming) : { table: incoming, rescaled: [], ...noticed() };
  const changes = before ? changesBetween(before.table, merged.table) : null;
  return { ...merged, before, changes, changed: changes === null || anyChange(changes) };
}

/** An import that changes nothing makes no revision, so that importing a bad file twice can still be undone. */
export function storeImport(database: Database, name: string, { before, table, changed }: ImportPlan): Dataset {
  if (!before) return createDataset(database, name, table);
  return changed ? addRevision(database, before, table, before) : before;
}

/** The dataset `name` as it holds `table`, or undefined if it holds other prices or other traded values. */
export function datasetHolding(database: Database, name: string, table: PriceTable): Dataset | undefined {
  const head = findDataset(database, name);
  if (!head) return createDataset(database, name, table);
  const dataset = readRevision(database, head);
  if (!samePrices(dataset.table, table)) return undefined;
  if (!table.tradedValue || !hasTradedValue(table)) return dataset;
  if (!dataset.table.tradedValue) return addRevision(database, head, table, dataset);
  return sameValues(dataset.table.tradedValue, table.tradedValue) ? dataset : undefined;
}

/** Makes it the default dataset. Its revision remembers that, for when a later import is undone. */
export function markImported(database: Database, { id, name, revision }: DatasetHead): void {
  const mark = [database.prepare("SELECT max(import_order) + 1 FROM datasets").pluck().get(), new Date().toISOString()];
  database.prepare("UPDATE datasets SET import_order = ?, imported_at = ? WHERE id = ?").run(mark, id);
  database
    .prepare("UPDATE revisions SET import_order = ?, imported_at = ? WHERE dataset = ? AND revision = ?")
    .run(mark, name, revision);
}

/** Returns to the revision before the current one. Without its first import, a dataset is gone. */
export function undoImport(database: Database, name: string | undefined): Undone {
  const head = requireDataset(database, name);
  const revision = previousRevision(database, head);
  let changes: Undone["changes"] = null;
  if (revision === null) {
    const users = usersOf(database, head);
    if (users.length > 0) {
      throw new InputError(
        `Undoing its first import would remove the dataset "${head.name}", which is used by ${listed(users)}.`,
        "Delete those first, or run coplex import --replace with the right files.",
        "in-use",
      );
    }
    database.prepare("DELETE FROM datasets WHERE id = ?").run(head.id);
  } else if (keptRevisions(database, head.name).includes(revision)) {
    const [before, earlier] = [head.revision, revision].map((each) => readRevision(database, head, each));
    changes = changesBetween(before.table, earlier.table);
    returnTo(database, earlier, before);
  } else {
    throw new InputError(
      `The dataset "${head.name}" cannot go back from revision ${head.revision}: revision ${revision} was not kept.`,
      "Run coplex import --replace with the right files.",
      "not-found",
    );
  }
  const defaultDataset = listDatasets(database)[0]?.name ?? null;
  return { dataset: head.name, undone: head.revision, revision, changes, defaultDataset };
}

function usersOf(database: Database, { id }: DatasetHead): string[] {
  return database.prepare<[number], string>("SELECT name FROM results WHERE dataset_id = ?").pluck().all(id);
}

export function deleteDataset(database: Database, name: string): void {
  const head = requireDataset(database, name);
  const users = usersOf(database, head);
  if (users.length > 0)
    throw new InputError(`The dataset "${name}" is used by ${listed(users)}.`, "Delete those first.", "in-use");
  database.prepare("DELETE FROM datasets WHERE id = ?").run(head.id);
  database.prepare("DELETE FROM revisions WHERE dataset = ?").run(head.name);
}
