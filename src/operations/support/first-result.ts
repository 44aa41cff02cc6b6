import { rmSync } from "node:fs";
import { dirname } from "node:path";
import type { RunContext } from "../../core/tasks.js";
import type { PriceTable } from "../../prices/table.js";
import { firstDatasetTask, isUnwritten, publish } from "../../store/draft.js";
import { openStore, type Store } from "../../store/store.js";
import type { Result, Stored } from "../../store/types.js";
import { beforeProcessEnds, draftIn } from "./replace-file.js";

/** Fewer prices are stored sooner than a thread can open SQLite. */
const LEAST_CELLS = 5_000_000;

interface Work<Kind extends Result> {
  table: PriceTable;
  /** The names of the prices and of the result. */
  dataset: string;
  name: string | undefined;
  make(): Promise<Kind>;
  save(result: Kind): Stored<Kind>;
}

/**
 * Makes a result, and stores it together with its prices or not at all. If that creates the database, another thread
 * writes the prices to a draft of it meanwhile. One that exists is not locked for so long: `save` then stores both.
 */
export async function storeWithPrices<Kind extends Result>(
  store: Store,
  { table, dataset, name, make, save }: Work<Kind>,
  { executor }: RunContext,
): Promise<Stored<Kind>> {
  if (!executor || executor.threads < 2 || table.prices.length < LEAST_CELLS || !isUnwritten(store.path))
    return save(await make());
  const draft = draftIn(dirname(store.path));
  const discard = (): void => {
    for (const file of [draft, `${draft}-journal`]) rmSync(file, { force: true });
  };
  const release = beforeProcessEnds(discard);
  // Whatever goes wrong with the draft, `save` will say it of the database itself.
  const written = executor.run(firstDatasetTask, { draft, table, name: dataset }).catch(() => undefined);
  try {
    // The task is sent only once this thread has paused.
    await new Promise(setImmediate);
    const result = await make();
    const head = await written;
    if (!head) return save(result);
    const drafted = openStore(draft);
    let stored: Stored<Kind>;
    try {
      stored = drafted.save(result, { ...head, table }, name);
    } finally {
      drafted.close();
    }
    return publish(draft, store.path) ? stored : save(result);
  } finally {
    await written;
    discard();
    release();
  }
}
