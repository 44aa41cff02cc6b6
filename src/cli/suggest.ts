import { SUGGEST_CHANGES_OPTIONS, type SuggestChangesOptions, suggestChanges } from "../operations/suggest.js";
import type { Suggestions } from "../portfolio/rebalance/suggest.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatSuggestions } from "./views/changes.js";

export const command: CommandSpec<SuggestChangesOptions, Suggestions> = {
  arguments: { "<portfolio>": "its id or name; its rule applies, but for the options that you give" },
  options: SUGGEST_CHANGES_OPTIONS,
  examples: ["mine", "mine --most-traded 1000 --skip-pinned --top 20"],
  long: true,
  run: async ({ store, options, args: [reference], context }: Call<SuggestChangesOptions>): Promise<Suggestions> =>
    suggestChanges(await store(), reference, options, context),
  show: formatSuggestions,
};
