import { existsSync, statSync } from "node:fs";
import { InputError } from "./errors.js";

/** Text that ends like this, as "SPY.csv" does, is meant as a file even where there is none. */
const FILE_ENDING = /\.(csv|tsv|txt|xlsx?|parquet|gz)$/i;

/** Whether text that may be a ticker or a path is a path. `role` says what the file is for. */
export function namesFile(text: string, role: string): boolean {
  // A folder may well be called by a ticker, as one of downloads is.
  if (existsSync(text) && !statSync(text).isDirectory()) return true;
  if (!FILE_ENDING.test(text)) return false;
  throw new InputError(
    `There is no ${role} file ${text}.`,
    "Check the path, or give a ticker of the dataset.",
    "unreadable-file",
  );
}
