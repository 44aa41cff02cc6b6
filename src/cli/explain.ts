import { explainPick } from "../operations/explain.js";
import type { Explanation } from "../portfolio/explain.js";
import type { Call, CommandSpec } from "./support/command.js";

export const command: CommandSpec<object, Explanation> = {
  arguments: { "<portfolio>": "its id or name", "<ticker>": "any stock of its dataset" },
  examples: ["growth NVDA"],
  run: async ({ store, args: [reference, ticker] }: Call<object>): Promise<Explanation> =>
    explainPick(await store(), reference, ticker),
  show: ({ summary }: Explanation): string => summary,
};
