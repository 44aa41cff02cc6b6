import { RUN_STABILITY_OPTIONS, type RunStabilityOptions, runStability } from "../operations/study.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunStabilityOptions, Stored> = {
  arguments: { "[portfolio]": "its id or name; not needed with --resume" },
  options: RUN_STABILITY_OPTIONS,
  examples: ["growth", "growth --samples 50 --iterations 10", "--resume 4"],
  long: true,
  run: async ({ store, options, args, context }: Call<RunStabilityOptions>): Promise<Stored> =>
    runStability(await store(), args[0], options, context),
  show: formatStored,
};
