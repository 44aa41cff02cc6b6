import { InputError } from "../core/errors.js";
import { type Notice, notice, noticed, noticesOf } from "../core/notices.js";
import { omit } from "../core/plain.js";
import { counted } from "../core/text.js";
import { PRICES_CHANGED, pricesChanged } from "../market/fingerprint.js";
import type { AnyPortfolio } from "../portfolio/types.js";
import type { PriceTable } from "../prices/table.js";
import type { Backtest } from "../study/backtest/backtest.js";
import { withLaterFigures } from "../study/backtest/later-figures.js";
import { withRecommendation } from "../study/sweep/recommend.js";
import type { CellPreview } from "../study/sweep/sweep.js";
import { backtestIds, checkName, listResults, resolveId } from "./catalogue.js";
import { Connection, type Database } from "./connection.js";
import {
  checkStorable,
  datasetHolding,
  deleteDataset,
  markImported,
  planImport,
  requireDataset,
  storeImport,
  undoImport,
} from "./datasets.js";
import { deleteEntry, finishEntry, insertEntry, readEntry, readSteps } from "./results.js";
import { readRevision, revisionKeptFor } from "./revisions/history.js";
import { StoreIndex } from "./store-index.js";
import type { Dataset, ImportPlan, Listing, Reference, Result, Stamp, Stored, Undone, Unfinished } from "./types.js";

export const DEFAULT_DATASET = "default";

/** Opens a database file, which is created by the first write. Close it when done. */
export function openStore(path: string): Store {
  return new Store(new Connection(path));
}

/** Datasets, portfolios and studies in one SQLite file. Each method is one transaction. */
export class Store extends StoreIndex {
  /**
   * Creates a dataset, or updates it with `table`, rescaling history that the vendor has restated. With `replace`,
   * `table` becomes the whole dataset.
   */
  importPrices(
    table: PriceTable,
    name: string = DEFAULT_DATASET,
    { replace = false }: { replace?: boolean } = {},
  ): Omit<ImportPlan, "table" | "before"> & { dataset: Dataset } {
    checkStorable(name, table);
    return this.connection.write((database) => {
      const plan = planImport(database, name, table, replace);
      const dataset = storeImport(database, name, plan);
      markImported(database, dataset);
      return { ...omit(plan, ["table", "before"]), dataset };
    });
  }

  /** What `importPrices` would do. Nothing is stored. */
  planImport(
    table: PriceTable,
    name: string = DEFAULT_DATASET,
    { replace = false }: { replace?: boolean } = {},
  ): ImportPlan {
    checkStorable(name, table);
    return this.connection.read((database) => planImport(database, name, table, replace));
  }

  /** Takes back the last import that changed a dataset, by default the one imported last. */
  undoImport(name?: string): Undone {
    // Read first, so that an unknown name creates no database.
    this.connection.read((database) => requireDataset(database, name));
    return this.connection.write((database) => undoImport(database, name));
  }

  /**
   * A dataset of exactly these prices, never mixed with others. If `name` holds other prices, it is called `name-2`,
   * and so on; if it holds the same, they are not stored twice. Traded values that it lacks are added.
   */
  addDataset(table: PriceTable, name: string, { makeDefault = true }: { makeDefault?: boolean } = {}): Dataset {
    checkStorable(name, table);
    return this.connection.write((database) => {
      for (let copy = 1; ; copy++) {
        const dataset = datasetHolding(database, copy === 1 ? name : `${name}-${copy}`, table);
        if (!dataset) continue;
        if (makeDefault) markImported(database, dataset);
        return dataset;
      }
    });
  }

  /** By default the one imported last, at its current revision. */
  loadDataset(name?: string, revision?: number): Dataset {
    return this.connection.read((database) => readRevision(database, requireDataset(database, name), revision));
  }

  /** The prices that a result was made from. If coplex 0.1.0 has overwritten them, the current ones. */
  loadDatasetOf(result: Stored): Dataset {
    return this.loadDataset(result.dataset, this.earlierRevisionOf(result));
  }

  /** The revision that `loadDatasetOf` reads, unless that is the current one. */
  earlierRevisionOf(result: Stored): number | undefined {
    return this.connection.read((database) => earlierRevisionOf(database, result));
  }

  /** Refused while any result rests on it. */
  deleteDataset(name: string): void {
    this.connection.read((database) => requireDataset(database, name));
    this.connection.write((database) => deleteDataset(database, name));
  }

  /** Refuses a database that is read-only. */
  checkWritable(): void {
    this.connection.checkWritable();
  }

  /** Throws what `save` would for this name, or for a read-only file, so that a long search need not run in vain. */
  checkName(name: string | undefined): void {
    this.checkWritable();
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
      deleteEntry(database, id);
      return listing as Listing;
    });
  }

  /** Makes the writes of `work`, which must not be asynchronous, one transaction. */
  transaction<Value>(work: () => Value): Value {
    return this.connection.write(() => work());
  }
}

function load(database: Database, id: number): Stored | Unfinished {
  const { stamp, kind, finished, document } = readEntry(database, id);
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
  const stored = { ...stamp, ...withLaterFigures(document as Result), notices: noticesOf(document as Result) };
  const result = stored.kind === "sweep" ? withRecommendation(stored) : stored;
  const head = requireDataset(database, stamp.dataset);
  if (head.revision === stamp.revision || !pricesChanged(readRevision(database, head).table, result)) return result;
  const changed = changeNotice(earlierRevisionOf(database, result));
  return { ...result, pricesChanged: true, ...noticed([changed], result.notices) };
}

function earlierRevisionOf(database: Database, result: Stored): number | undefined {
  const head = requireDataset(database, result.dataset);
  const kept = revisionKeptFor(database, head.name, result.revision);
  if (kept === head.revision) return undefined;
  return kept === result.revision || !pricesChanged(readRevision(database, head, kept).table, result)
    ? kept
    : undefined;
}

function changeNotice(kept: number | undefined): Notice {
  const { code, text } = PRICES_CHANGED;
  if (kept === undefined) return notice(code, `${text} Those that it was made from were not kept.`);
  return notice(code, `The prices have changed since revision ${kept}, from which these figures come.`);
}
