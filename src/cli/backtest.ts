import { RUN_BACKTEST_OPTIONS, type RunBacktestOptions, runBacktest } from "../operations/backtest.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<RunBacktestOptions, Stored> = {
  arguments: { "<portfolio...>": "ids or names; several are shown side by side" },
  options: RUN_BACKTEST_OPTIONS,
  examples: ["growth --benchmark SPY.csv", "growth mine --rebalance quarterly --to 2024-12-31", "next --history"],
  run: async ({ store, options, args }: Call<RunBacktestOptions>): Promise<Stored> =>
    runBacktest(await store(), args, options),
  show: formatStored,
};
