import { RUN_PICK_OPTIONS, type RunPickOptions, runPick } from "../operations/pick.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunPickOptions, Stored> = {
  arguments: { "[path...]": "price files or folders to import first, as a dataset of their own" },
  options: RUN_PICK_OPTIONS,
  examples: [
    "prices.csv --goal growth --name growth",
    "--goal calm --holdings 30 --members members.csv --max-weight 5%",
    "--from 2022-01-01 --to 2024-12-31 --theta 0.3 -k 2",
    "--from-study 4 --theta 0.3 -k 2",
  ],
  long: true,
  run: async ({ store, options, args, context }: Call<RunPickOptions>): Promise<Stored> =>
    runPick(await store(), { ...options, paths: args }, context),
  show: formatStored,
};
