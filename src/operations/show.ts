import type { Store } from "../store/store.js";
import type { Reference, Stored, Unfinished } from "../store/types.js";

/**
 * A result as it was stored, with a warning if its prices have changed since.
 * @example showStored(store, "growth").kind
 */
export function showStored(store: Store, reference: Reference): Stored | Unfinished {
  return store.get(reference);
}
