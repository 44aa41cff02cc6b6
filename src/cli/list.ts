import type { Command } from "commander";
import { counted, fixed, grouped, percent } from "../core/text.js";
import { listDatasets, listResults } from "../store/catalogue.js";
import { Connection } from "../store/connection.js";
import type { DatasetSummary, Listing } from "../store/types.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { addExamples, databasePath, onRun } from "./support/session.js";

export function define(command: Command): void {
  command.option("--datasets", "list the datasets alone");
  addExamples(command, "", "--datasets --json");

  // It needs only the catalogue, and starts much sooner without the rest of the store.
  onRun<{ datasets?: boolean }>(command, (flags) => {
    const connection = new Connection(databasePath(flags));
    const [datasets, items] = connection.read((database) => [listDatasets(database), listResults(database)] as const);
    connection.close();
    const nothing = `Nothing is stored in ${connection.path}. Start with coplex import PATH, or coplex demo.`;
    if (flags.datasets) printResult(datasets, flags, () => formatDatasets(datasets) ?? nothing);
    else printResult(items, flags, () => paragraphs(formatItems(items), formatDatasets(datasets)) || nothing);
  });
}

function formatItems(items: readonly Listing[]): string | undefined {
  const rows = items.map((item) => [
    String(item.id),
    item.name,
    item.kind,
    item.dataset,
    item.from ?? "",
    item.to ?? "",
    summarise(item),
  ]);
  return rows.length > 0
    ? formatTable([["Id", "Name", "Kind", "Dataset", "From", "To", "Summary"], ...rows], "rl")
    : undefined;
}

function summarise(item: Listing): string {
  const parts = [
    !item.finished && "unfinished",
    item.holdings !== null && counted(item.holdings, "holding"),
    item.theta !== null && `θ ${fixed(item.theta, 3)}, k ${item.k}, objective ${fixed(item.objective, 3)}`,
    item.interrupted && "interrupted",
    item.cells !== null && counted(item.cells, "cell"),
    item.totalReturn !== null && `return ${percent(item.totalReturn)}`,
    item.inSample && "in-sample",
    item.synthetic && "synthetic",
  ];
  return parts.filter(Boolean).join(", ");
}

function formatDatasets(datasets: readonly DatasetSummary[]): string | undefined {
  const rows = datasets.map(({ name, tickers, days, firstDate, lastDate }, index) => [
    ...[name, grouped(tickers), grouped(days), firstDate, lastDate],
    index === 0 ? "used by default" : "",
  ]);
  return rows.length > 0 ? formatTable([["Dataset", "Stocks", "Dates", "From", "To", ""], ...rows], "lrrl") : undefined;
}
