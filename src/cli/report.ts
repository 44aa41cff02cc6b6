import { REPORT_OPTIONS, type ReportOptions, writeReport } from "../operations/report.js";
import type { Written } from "../operations/support/output.js";
import type { Call, CommandSpec } from "./support/command.js";
import { unbroken } from "./support/wrap.js";

export const command: CommandSpec<ReportOptions, Written> = {
  arguments: { "<id...>": "ids or names of portfolios or studies; a portfolio brings its backtests" },
  options: REPORT_OPTIONS,
  examples: ["growth", 'growth 4 --no-backtests --title "First quarter" --out review.html'],
  long: true,
  run: async ({ store, options, args, context }: Call<ReportOptions>): Promise<Written> =>
    writeReport(await store(), args, options, context),
  show: ({ path }: Written): string => unbroken(path),
};
