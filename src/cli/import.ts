import { IMPORT_OPTIONS, type Imported, type ImportOptions, importFiles } from "../operations/import.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatImported } from "./views/import.js";

export const command: CommandSpec<ImportOptions, Imported> = {
  arguments: {
    "<path...>": "CSV, text, Excel or Parquet files, packed or not, and folders of them; - is standard input",
  },
  options: IMPORT_OPTIONS,
  examples: [
    "prices.csv",
    "prices.csv --replace --dry-run",
    "downloads/ --dataset europe --skip-bad",
    "table.csv --ticker IBM --date-format dmy",
  ],
  long: true,
  run: async ({ store, options, args, context }: Call<ImportOptions>): Promise<Imported> =>
    importFiles(await store(), args, options, context),
  show: formatImported,
};
