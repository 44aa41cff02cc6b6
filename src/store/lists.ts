// The files that the app keeps for next time: sectors, members, scores and benchmarks.
import { InputError } from "../core/errors.js";
import type { StoreIndex } from "./store-index.js";

export interface KeptList {
  /** The name of the file that it came in. */
  name: string;
  /** The option that it is for, such as "sectors". */
  option: string;
  /** What it holds, such as "467 stocks". */
  summary: string;
  addedAt: string;
  bytes: number;
}

/** The one added last comes first. */
export function keptLists({ connection }: StoreIndex): KeptList[] {
  return connection.read((database) =>
    database
      .prepare<[], KeptList>(
        "SELECT name, option, summary, added_at AS addedAt, length(content) AS bytes FROM lists ORDER BY rowid DESC",
      )
      .all(),
  );
}

/** It takes the place of any list of that name. */
export function keepList(
  { connection }: StoreIndex,
  { name, option, summary }: Pick<KeptList, "name" | "option" | "summary">,
  content: Uint8Array,
): void {
  connection.write((database) =>
    database
      .prepare("INSERT OR REPLACE INTO lists VALUES (?, ?, ?, ?, ?)")
      .run(name, option, summary, new Date().toISOString(), content),
  );
}

/** The file's bytes, or undefined if no list has that name. */
export function readList({ connection }: StoreIndex, name: string): Uint8Array | undefined {
  return connection.read((database) =>
    database.prepare<[string], Uint8Array>("SELECT content FROM lists WHERE name = ?").pluck().get(name),
  );
}

/** Results that were made with it keep what they used of it. */
export function deleteList(store: StoreIndex, name: string): void {
  if (!keptLists(store).some((list) => list.name === name)) {
    throw new InputError(`No list is kept as "${name}".`, "Name one that is.", "not-found");
  }
  store.connection.write((database) => database.prepare("DELETE FROM lists WHERE name = ?").run(name));
}
