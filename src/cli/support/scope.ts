import type { Command } from "commander";
import { checkDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/text.js";
import type { Dataset } from "../../store/types.js";
import { addDatasetFlag, type StoreFlags } from "./flags.js";
import { parseTickers } from "./parse.js";

/** The part of a dataset that `prices` and `check` look at. */
export interface ScopeFlags extends StoreFlags {
  ticker?: string[];
  from?: string;
  to?: string;
}

export function addScopeFlags(command: Command): void {
  addDatasetFlag(command);
  command
    .option(
      "--ticker <tickers>",
      "only these stocks, apart by commas",
      (text: string, earlier: string[] = []): string[] => [...earlier, text],
    )
    .option("--from <date>", "the first day, as YYYY-MM-DD")
    .option("--to <date>", "the last day");
}

/** Checks the flags against the dataset, and gives the tickers that they choose. */
export function tickersInScope({ name, table }: Dataset, { ticker, from, to }: ScopeFlags): Set<string> {
  checkDate("--from", from);
  checkDate("--to", to);
  if (!table.dates.some((date) => date >= (from ?? date) && date <= (to ?? date))) {
    throw new InputError(
      `The dataset "${name}" has no prices from ${from ?? "its start"} to ${to ?? "its end"}.`,
      `Choose dates within ${table.dates[0]} to ${table.dates.at(-1)}.`,
    );
  }
  const known = new Set(table.tickers);
  // A ticker may itself have a comma.
  const chosen = ticker?.flatMap((text) => (known.has(text) || text.trim() === "" ? [text] : parseTickers(text)));
  const unknown = chosen?.find((each) => !known.has(each));
  if (unknown === undefined) return chosen ? new Set(chosen) : known;
  const similar = table.tickers.filter((each) => each.toLowerCase().startsWith(unknown.toLowerCase()));
  throw new InputError(
    `The dataset "${name}" has no ticker "${unknown}".`,
    `It has ${listed(similar.length > 0 ? similar : table.tickers, 8)}.`,
  );
}
