import type { Command } from "commander";

/** The flags that override the reader's guesses. Their names are those of `ReadOptions`. */
export function addReadFlags(command: Command): void {
  command
    .optionsGroup("Reading files (each is otherwise found from the content):")
    .option("--price-column <column>", "the column of prices, by its header or its number from 1")
    .option("--date-column <column>", "the column of dates")
    .option("--ticker-column <column>", "the column of tickers")
    .option("--ticker <ticker>", "the ticker of a file that holds one stock")
    .option("--date-format <order>", "dmy, mdy or ymd, or a pattern such as DD/MM/YYYY")
    .option("--decimal <mark>", "the decimal mark: point or comma")
    .option("--encoding <name>", "such as utf-8, windows-1250 or gbk")
    .option("--sheet <name>", "read only this sheet of a workbook")
    .option("--returns", "the values are simple returns, not prices")
    .option("--skip-bad", "pass over price files that cannot be read, and import the rest");
}
