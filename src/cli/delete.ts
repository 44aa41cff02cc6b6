import { DELETE_OPTIONS, type DeleteOptions, deleteStored } from "../operations/delete.js";
import type { Call, CommandSpec } from "./support/command.js";

type Deleted = ReturnType<typeof deleteStored>;

export const command: CommandSpec<DeleteOptions, Deleted> = {
  arguments: { "[id]": "the id or name of a portfolio or study" },
  options: DELETE_OPTIONS,
  examples: ["growth", "--dataset sample"],
  run: async ({ store, options, args: [reference] }: Call<DeleteOptions>): Promise<Deleted> =>
    deleteStored(await store(), reference, options),
  show: (gone: Deleted): string =>
    "kind" in gone ? `Deleted ${gone.kind} ${gone.id} "${gone.name}".` : `Deleted dataset "${gone.dataset}".`,
};
