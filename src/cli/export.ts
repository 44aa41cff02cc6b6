import { EXPORT_OPTIONS, type ExportOptions, exportStored } from "../operations/export.js";
import type { Written } from "../operations/support/output.js";
import type { Call, CommandSpec } from "./support/command.js";

export const command: CommandSpec<ExportOptions, Written> = {
  arguments: { "<id>": "the id or name of a portfolio or study" },
  options: EXPORT_OPTIONS,
  examples: ["growth --out growth.csv", "4 --table metrics"],
  run: async ({ store, options, args: [reference], json, context }: Call<ExportOptions>): Promise<Written> =>
    exportStored(await store(), reference, { out: "-", format: json ? "json" : undefined, ...options }, context),
};
