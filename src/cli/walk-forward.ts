import type { RunWalkForwardOptions } from "../operations/study.js";
import { RUN_WALK_FORWARD_OPTIONS, runWalkForward } from "../operations/study.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunWalkForwardOptions, Stored> = {
  options: RUN_WALK_FORWARD_OPTIONS,
  examples: ["--lookback 1y --every quarterly --max-holdings 20 --benchmark SPY.csv"],
  long: true,
  run: async ({ store, options, context }: Call<RunWalkForwardOptions>): Promise<Stored> =>
    runWalkForward(await store(), options, context),
  show: formatStored,
};
