import { COMPARE_OPTIONS, type CompareOptions, compareStored } from "../operations/compare.js";
import type { Comparison } from "../study/compare/compare.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatComparison } from "./views/comparison.js";

export const command: CommandSpec<CompareOptions, Comparison> = {
  arguments: { "<result...>": "the ids or names of backtests and walk-forwards; the first is set against the others" },
  options: COMPARE_OPTIONS,
  examples: ["calm-walk growth-walk", "4 7 9 --from 2020-01-01"],
  run: async ({ store, options, args }: Call<CompareOptions>): Promise<Comparison> =>
    compareStored(await store(), args, options),
  show: formatComparison,
};
