import { commandFor } from "../report/reproduce.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored, Unfinished } from "../store/types.js";

/**
 * A result as it was stored, with a warning if its prices have changed since.
 * @example showStored(store, "growth").kind
 */
export function showStored(store: Store, reference: Reference): Stored | Unfinished {
  return store.get(reference);
}

/** The command that makes a stored result again, from the prices that it was made from. */
export function reproducingCommand(store: Store, item: Stored): string {
  return commandFor({ ...item, earlierRevision: store.earlierRevisionOf(item) });
}
