import { RUN_WALK_FORWARD_OPTIONS, type RunWalkForwardOptions, runWalkForward } from "../operations/study.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunWalkForwardOptions, Stored> = {
  options: RUN_WALK_FORWARD_OPTIONS,
  examples: [
    "--goal calm --members members.csv --peers --benchmark SPY.csv",
    "--lookback 2y --every yearly --max-holdings 20",
  ],
  long: true,
  run: async ({ store, options, context }: Call<RunWalkForwardOptions>): Promise<Stored> =>
    runWalkForward(await store(), options, context),
  show: formatStored,
};
