import { listDatasets, listResults } from "./catalogue.js";
import { Connection } from "./connection.js";
import type { DatasetSummary, Listing } from "./types.js";

/** The part of a store that only lists. It loads much sooner than the whole. */
export class StoreIndex {
  /** @internal */
  readonly connection: Connection;

  /** @internal */
  constructor(connection: Connection) {
    this.connection = connection;
  }

  get path(): string {
    return this.connection.path;
  }

  list(): Listing[] {
    return this.connection.read(listResults);
  }

  listDatasets(): DatasetSummary[] {
    return this.connection.read(listDatasets);
  }

  close(): void {
    this.connection.close();
  }
}

export function openStoreIndex(path: string): StoreIndex {
  return new StoreIndex(new Connection(path));
}
