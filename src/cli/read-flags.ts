import type { Command } from "commander";

/** The flags that override the reader's guesses. Their names are those of `ReadOptions`. */
export function addReadFlags(command: Command): void {
  command.optionsGroup("Reading files:").option("--price-column <column>", "the column of prices");
}
