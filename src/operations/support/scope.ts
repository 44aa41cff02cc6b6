import { InputError } from "../../core/errors.js";
import { tickersOption } from "../../core/option-types.js";
import type { OptionsOf } from "../../core/options.js";
import { only } from "../../core/plain.js";
import { listed, splitList } from "../../core/text.js";
import { WINDOW_OPTIONS } from "../../market/options.js";
import type { Dataset } from "../../store/types.js";
import { DATASET_OPTIONS } from "./options.js";

/** The part of a dataset that `prices` and `check` look at. */
export const SCOPE_OPTIONS = {
  ...DATASET_OPTIONS,
  ticker: { ...tickersOption({ help: "only these stocks" }), type: "texts" as const },
  ...only(WINDOW_OPTIONS, ["from", "to"]),
};

export type Scope = OptionsOf<typeof SCOPE_OPTIONS>;

/** Checks the scope against the dataset, and gives the tickers that it chooses. */
export function tickersInScope({ name, table }: Dataset, { ticker, from, to }: Scope): Set<string> {
  if (!table.dates.some((date) => date >= (from ?? date) && date <= (to ?? date))) {
    throw new InputError(
      `The dataset "${name}" has no prices from ${from ?? "its start"} to ${to ?? "its end"}.`,
      `Choose dates within ${table.dates[0]} to ${table.dates.at(-1)}.`,
      "too-few-prices",
    );
  }
  const known = new Set(table.tickers);
  const chosen = ticker && splitTickers(ticker, known);
  const unknown = chosen?.find((each) => !known.has(each));
  if (unknown === undefined) return chosen ? new Set(chosen) : known;
  const similar = table.tickers.filter((each) => each.toLowerCase().startsWith(unknown.toLowerCase()));
  throw new InputError(
    `The dataset "${name}" has no ticker "${unknown}".`,
    `It has ${listed(similar.length > 0 ? similar : table.tickers, 8)}.`,
    "unknown-ticker",
  );
}

/** Each text is a ticker, which may itself have a comma, or else several apart by commas. */
function splitTickers(texts: readonly string[], known: ReadonlySet<string>): string[] {
  return texts.flatMap((text) => (known.has(text) || text.trim() === "" ? [text] : splitList(text)));
}
