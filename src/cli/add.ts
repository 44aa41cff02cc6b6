import { ADD_OPTIONS, type AddOptions, addHoldings } from "../operations/add.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<AddOptions, Stored> = {
  arguments: { "<name>": "a name to store the holdings under", "<file>": "a line for each holding: ticker[,weight]" },
  options: ADD_OPTIONS,
  examples: ["mine holdings.csv --as-of 2023-12-29"],
  long: true,
  run: async ({ store, options, args: [name, file], context }: Call<AddOptions>): Promise<Stored> =>
    addHoldings(await store(), name, file, options, context),
  show: formatStored,
};
