import { InputError } from "../core/errors.js";
import { notice, noticed, noticesOf } from "../core/notices.js";
import { counted } from "../core/text.js";
import { PRICES_CHANGED, pricesChanged } from "../market/fingerprint.js";
import type { AnyPortfolio } from "../portfolio/types.js";
import { type MergeResult, mergePrices } from "../prices/merge.js";
import type { PriceTable } from "../prices/table.js";
import type { Backtest } from "../study/backtest/backtest.js";
import type { CellPreview } from "../study/sweep/sweep.js";
import { backtestIds, checkName, deleteResult, listResults, resolveId } from "./catalogue.js";
import { Connection, type Database } from "./connection.js";
import {
  deleteDataset,
  findDataset,
  markImported,
  readTable,
  requireDataset,
  sameTable,
  writeTable,
} from "./datasets.js";
import { finishEntry, insertEntry, readEntry, readSteps } from "./results.js";
import { StoreIndex } from "./store-index.js";
import type { Dataset, Listing, Reference, Result, Stamp, Stored, Unfinished } from "./types.js";

export const DEFAULT_DATASET = "default";

/** Opens a database file, which is created by the first write. Close it when done. */
export function openStore(path: string): Store {
  return new Store(new Connection(path));
}

/** Datasets, portfolios and studies in one SQLite file. Each method is one transaction. */
export class Store extends StoreIndex {
  /** Creates a dataset, or updates it with `table`, rescaling history that the vendor has restated. */
  importPrices(table: PriceTable, name: string = DEFAULT_DATASET): Omit<MergeResult, "table"> & { dataset: Dataset } {
    return this.connection.write((database) => {
      const head = findDataset(database, name);
      const stored = head && readTable(database, head.id);
      const { table: merged, ...changes } = stored ? mergePrices(stored, table) : { table, rescaled: [], ...noticed() };
      const dataset =
        head && stored && sameTable(stored, merged) ? { ...head, table: merged } : writeTable(database, name, merged);
      markImported(database, dataset.id);
      return { ...changes, dataset };
    });
  }

  /**
   * A dataset of exactly these prices, never mixed with others. If `name` holds other prices, it is called `name-2`,
   * and so on; if it holds the same, they are not stored twice.
   */
  addDataset(table: PriceTable, name: string, { makeDefault = true }: { makeDefault?: boolean } = {}): Dataset {
    return this.connection.write((database) => {
      for (let copy = 1; ; copy++) {
        const free = copy === 1 ? name : `${name}-${copy}`;
        const head = findDataset(database, free);
        if (head && !sameTable(readTable(database, head.id), table)) continue;
        const dataset = head ? { ...head, table } : writeTable(database, free, table);
        if (makeDefault) markImported(database, dataset.id);
        return dataset;
      }
    });
  }

  /** By default the one imported last. */
  loadDataset(name?: string): Dataset {
    return this.connection.read((database) => {
      const head = requireDataset(database, name);
      return { ...head, table: readTable(database, head.id) };
    });
  }

  /** Refused while any result rests on it. */
  deleteDataset(name: string): void {
    this.connection.read((database) => requireDataset(database, name));
    this.connection.write((database) => deleteDataset(database, name));
  }

  /** Throws what `save` would for this name, so that a long search need not run in vain. */
  checkName(name: string | undefined): void {
    if (name !== undefined) this.connection.read((database) => checkName(database, name));
  }

  /** Stores a result that was made from `dataset`. */
  save<Kind extends Result>(result: Kind, dataset: Dataset, name?: string): Stored<Kind> {
    return this.connection.write((database) => {
      const id = insertEntry(database, dataset, { kind: result.kind, options: result.options, name, document: null });
      finishEntry(database, id, result);
      return load(database, id) as Stamp as Stored<Kind>;
    });
  }

  /** A result as it was stored, with a warning if its prices have changed since. */
  get(reference: Reference): Stored | Unfinished {
    return this.connection.read((database) => load(database, resolveId(database, reference)));
  }

  getFinished(reference: Reference): Stored {
    const item = this.get(reference);
    if (!item.unfinished) return item;
    throw new InputError(
      `${item.name} is not finished.`,
      `Go on with it: coplex ${item.kind} --resume ${item.id}`,
      "unfinished",
    );
  }

  getPortfolio(reference: Reference): Stored<AnyPortfolio> {
    const item = this.get(reference);
    if (item.kind === "portfolio") return item;
    throw new InputError(
      `${item.name} is a ${item.kind}, not a portfolio.`,
      "Name a portfolio: coplex list shows them.",
      "wrong-kind",
    );
  }

  /** The backtests that a portfolio took part in, the oldest first. */
  backtestsOf(portfolio: Reference): Stored<Backtest>[] {
    return this.connection.read((database) =>
      backtestIds(database, resolveId(database, portfolio)).map((id) => load(database, id) as Stored<Backtest>),
    );
  }

  /** Deletes one portfolio or study. A portfolio's backtests stand on their own, and stay. */
  delete(reference: Reference): Listing {
    // Read first, so that an unknown reference creates no database.
    const found = this.connection.read((database) => resolveId(database, reference));
    return this.connection.write((database) => {
      const id = resolveId(database, found);
      const listing = listResults(database).find((each) => each.id === id);
      deleteResult(database, id);
      return listing as Listing;
    });
  }

  /** Makes the writes of `work`, which must not be asynchronous, one transaction. */
  transaction<Value>(work: () => Value): Value {
    return this.connection.write(() => work());
  }
}

function load(database: Database, id: number): Stored | Unfinished {
  const { stamp, kind, finished, revision, document } = readEntry(database, id);
  if (!finished) {
    const steps = readSteps(database, id);
    const cells = steps
      .flatMap(({ preview }) => (preview ? [preview as CellPreview] : []))
      .sort((a, b) => a.theta - b.theta || a.k - b.k);
    const text = `This study is unfinished, with ${counted(steps.length, "step")} done. Go on with it: coplex ${kind} --resume ${id}`;
    const { options } = document as Pick<Unfinished, "options">;
    return {
      ...stamp,
      kind: kind as Unfinished["kind"],
      unfinished: true,
      options,
      stepsDone: steps.length,
      cells,
      ...noticed([notice("unfinished", text)]),
    };
  }
  const result = { ...(document as Result), notices: noticesOf(document as Result) };
  const dataset = requireDataset(database, stamp.dataset);
  if (dataset.revision === revision || !pricesChanged(readTable(database, dataset.id), result))
    return { ...stamp, ...result };
  return { ...stamp, ...result, pricesChanged: true, ...noticed([PRICES_CHANGED], result.notices) };
}
