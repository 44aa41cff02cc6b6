import { RUN_REBALANCE_OPTIONS, type RunRebalanceOptions, runRebalance } from "../operations/rebalance.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunRebalanceOptions, Stored> = {
  arguments: { "<portfolio>": "the id or name of what you hold; its rule applies, but for the options that you give" },
  options: RUN_REBALANCE_OPTIONS,
  examples: ["calm --max-changes 4 --name calm-q2", "mine --goal calm --holdings 15 --max-changes 6"],
  long: true,
  run: async ({ store, options, args: [reference], context }: Call<RunRebalanceOptions>): Promise<Stored> =>
    runRebalance(await store(), reference, options, context),
  show: formatStored,
};
