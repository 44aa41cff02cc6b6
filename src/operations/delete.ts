import { InputError } from "../core/errors.js";
import { textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import type { Store } from "../store/store.js";
import type { Listing, Reference } from "../store/types.js";
import { takeOptions } from "./support/options.js";

export const DELETE_OPTIONS = {
  dataset: textOption({ help: "delete this dataset instead, if no stored result uses it", placeholder: "name" }),
};

export type DeleteOptions = OptionsOf<typeof DELETE_OPTIONS>;

/**
 * Deletes a portfolio or study, or else a dataset. A portfolio's backtests stay.
 * @example deleteStored(store, "growth"); deleteStored(store, undefined, { dataset: "sample" })
 */
export function deleteStored(
  store: Store,
  reference: Reference | undefined,
  given: DeleteOptions = {},
): Listing | { dataset: string } {
  const { dataset } = takeOptions(DELETE_OPTIONS, given);
  if (reference !== undefined && dataset === undefined) return store.delete(reference);
  if (reference !== undefined || dataset === undefined) {
    throw new InputError(
      "delete takes one thing at a time.",
      "Give either an id or name, or [[dataset]].",
      "conflicting-options",
    );
  }
  store.deleteDataset(dataset);
  return { dataset };
}
