import { grouped, listed } from "../core/text.js";
import { LIST_OPTIONS, type ListOptions, listStored, openStoreIndex } from "../operations/list.js";
import { summaryOf } from "../report/listing-words.js";
import type { DatasetSummary, Listing } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";
import { fitsUnwrapped } from "./support/table.js";

type Listed = Listing[] | DatasetSummary[];

export const command: CommandSpec<ListOptions, Listed> = {
  options: LIST_OPTIONS,
  examples: ["", "--datasets --json"],
  run: ({ database, options }: Call<ListOptions>): Listed => withIndex(database, (index) => listStored(index, options)),
  show: (listed: Listed, { database, options }: Call<ListOptions>): string =>
    withIndex(database, (index) => {
      const results = !options.datasets && formatItems(listed as Listing[]);
      const nothing = `Nothing is stored in ${index.path}. Start with coplex import PATH, or coplex demo.`;
      return paragraphs(results, formatDatasets(listStored(index, { datasets: true }))) || nothing;
    }),
};

/** Listing needs only the store's index, and starts much sooner without the rest. */
function withIndex<Value>(database: string, work: (index: ReturnType<typeof openStoreIndex>) => Value): Value {
  const index = openStoreIndex(database);
  try {
    return work(index);
  } finally {
    index.close();
  }
}

function formatItems(items: readonly Listing[]): string | undefined {
  const rows = items.map((item) => [
    String(item.id),
    item.name,
    item.kind,
    item.dataset,
    String(item.revision),
    item.from ?? "",
    item.to ?? "",
    summaryOf(item),
  ]);
  if (rows.length === 0) return undefined;
  const full = [["Id", "Name", "Kind", "Dataset", "Revision", "From", "To", "Summary"], ...rows];
  if (fitsUnwrapped(full)) return formatTable(full, "rlllrl");
  const twoLines = rows.flatMap(([id, name, kind, dataset, revision, from, to, summary]) => [
    [id, name, kind, summary],
    ["", "", "", `${from && `${from} to ${to}, `}${dataset} (revision ${revision})`],
  ]);
  return formatTable([["Id", "Name", "Kind", "Summary"], ...twoLines], "rl");
}

function formatDatasets(datasets: readonly DatasetSummary[]): string | undefined {
  const rows = datasets.map(({ name, tickers, days, firstDate, lastDate, revision, revisions }, index) => [
    ...[name, grouped(tickers), grouped(days), firstDate, lastDate, String(revision)],
    listed(revisions.toReversed().flatMap((each) => (each === revision ? [] : String(each)))),
    index === 0 ? "used by default" : "",
  ]);
  const header = ["Dataset", "Stocks", "Dates", "From", "To", "Revision", "Also kept", ""];
  return rows.length > 0 ? formatTable([header, ...rows], "lrrllrl") : undefined;
}
