import { UNDO_OPTIONS, type UndoOptions, undoImport } from "../operations/undo.js";
import type { Undone } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { paragraphs } from "./support/print.js";
import { formatChanges } from "./views/import.js";

export const command: CommandSpec<UndoOptions, Undone> = {
  options: UNDO_OPTIONS,
  examples: ["", "--dataset europe"],
  run: async ({ store, options }: Call<UndoOptions>): Promise<Undone> => undoImport(await store(), options),
  show: formatUndone,
};

function formatUndone({ dataset, undone, revision, changes, defaultDataset }: Undone): string {
  const outcome =
    revision === null
      ? `Took back the first import of the dataset "${dataset}", which is gone.`
      : `Took back revision ${undone} of the dataset "${dataset}". Revision ${revision} is current.`;
  const elsewhere = defaultDataset !== null && defaultDataset !== dataset;
  return paragraphs(
    changes && formatChanges("What changed", changes),
    elsewhere ? `${outcome}\nThe default dataset is "${defaultDataset}".` : outcome,
  );
}
