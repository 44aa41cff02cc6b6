import { textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import type { Store } from "../store/store.js";
import type { Undone } from "../store/types.js";
import { takeOptions } from "./support/options.js";

export const UNDO_OPTIONS = {
  dataset: textOption({
    help: "the dataset whose last import to take back",
    placeholder: "name",
    otherwise: "the dataset imported last",
  }),
};

export type UndoOptions = OptionsOf<typeof UNDO_OPTIONS>;

/**
 * Takes back the last import that changed a dataset. Stored results keep the prices that they were made from.
 * @example undoImport(store, { dataset: "europe" }).revision
 */
export function undoImport(store: Store, given: UndoOptions = {}): Undone {
  return store.undoImport(takeOptions(UNDO_OPTIONS, given).dataset);
}
