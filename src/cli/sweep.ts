import { RUN_SWEEP_OPTIONS, type RunSweepOptions, runSweep } from "../operations/study.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunSweepOptions, Stored> = {
  options: RUN_SWEEP_OPTIONS,
  examples: [
    "--lookback 3y --theta 0.1:0.5:0.05 -k 1,2,3",
    "--walk-forward --density 0.3,0.5,0.7 -k 1,2 --lookback 1y --every yearly --max-holdings 20",
    "--resume 4",
  ],
  long: true,
  run: async ({ store, options, context }: Call<RunSweepOptions>): Promise<Stored> =>
    runSweep(await store(), options, context),
  show: formatStored,
};
