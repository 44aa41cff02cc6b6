// A database that does not exist yet can be written under another name, and then appears whole or not at all.
import { closeSync, existsSync, fsyncSync, linkSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type { Task } from "../core/tasks.js";
import type { PriceTable } from "../prices/table.js";
import { openStore } from "./store.js";
import type { DatasetHead } from "./types.js";

interface FirstDataset {
  draft: string;
  table: PriceTable;
  name: string;
}

/** SQLite would play a journal that a deleted database left behind into its successor. */
export function isUnwritten(path: string): boolean {
  return path !== ":memory:" && !existsSync(path) && !existsSync(`${path}-journal`);
}

export function writeFirstDataset({ draft, table, name }: FirstDataset): DatasetHead {
  const store = openStore(draft);
  try {
    const { table: _, ...head } = store.addDataset(table, name);
    return head;
  } finally {
    store.close();
  }
}

export const firstDatasetTask: Task<FirstDataset, DatasetHead> = { module: import.meta.url, run: writeFirstDataset };

/** Gives the draft the database's name too. False if a database has appeared meanwhile, or the disk has no links. */
export function publish(draft: string, path: string): boolean {
  try {
    if (!isUnwritten(path)) return false;
    linkSync(draft, path);
  } catch {
    return false;
  }
  // The new name must outlast a power cut. Not every system lets a folder be opened for that.
  try {
    const folder = openSync(dirname(path), "r");
    fsyncSync(folder);
    closeSync(folder);
  } catch {}
  return true;
}
