// Stores for a caller that stays: they keep the prices that they have loaded, and may keep results out of the file.
import { writeFileSync } from "node:fs";
import { type Memo, rememberWorkOn } from "../core/memo.js";
import { VERSION } from "../core/version.js";
import { Connection } from "./connection.js";
import { Store } from "./store.js";
import type { Dataset, Result, Stored } from "./types.js";

/** What the memo files datasets under. */
const DATASETS = {};

/** Its datasets come from a memo, which may outlive it. Once `signal` is aborted, it saves no result. */
export class KeepingStore extends Store {
  constructor(
    path: string,
    private readonly memo?: Memo,
    private readonly signal?: AbortSignal,
  ) {
    super(new Connection(path));
  }

  override loadDataset(name?: string, revision?: number): Dataset {
    const { memo } = this;
    return this.connection.read(() => {
      const datasets = this.listDatasets();
      const head = name === undefined ? datasets[0] : datasets.find((each) => each.name === name);
      const wanted = revision ?? head?.revision ?? 0;
      if (!memo || !head?.revisions.includes(wanted)) return super.loadDataset(name, revision);
      // A dataset that is deleted and imported again counts its revisions from 1, but has another time.
      const key = JSON.stringify([head.name, wanted, head.importedAt]);
      const dataset = memo.recall(DATASETS, key, () => super.loadDataset(name, revision));
      rememberWorkOn(dataset.table, memo);
      return dataset;
    });
  }

  override save<Kind extends Result>(result: Kind, dataset: Dataset, name?: string): Stored<Kind> {
    this.signal?.throwIfAborted();
    return this.keep(result, dataset, name);
  }

  protected keep<Kind extends Result>(result: Kind, dataset: Dataset, name?: string): Stored<Kind> {
    return super.save(result, dataset, name);
  }
}

/** Gives each result back as if it were stored, with null for its id and name. */
export class DraftStore extends KeepingStore {
  override checkName(): void {}

  protected override keep<Kind extends Result>(result: Kind, { name, revision }: Dataset): Stored<Kind> {
    const stamp: object = { id: null, name: null, dataset: name, revision, createdAt: new Date().toISOString() };
    return { ...stamp, version: VERSION, ...result } as Stored<Kind>;
  }
}

/** Writes the database, as it is at one moment, to another file. */
export function copyStore({ connection }: Store, path: string): void {
  writeFileSync(
    path,
    connection.read((database) => database.serialize()),
  );
}
