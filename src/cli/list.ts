import type { Command } from "commander";
import { counted, fixed, grouped, percent } from "../core/text.js";
import type { DatasetSummary, Listing } from "../store/types.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command.option("--datasets", "list the datasets alone");
  addExamples(command, "", "--datasets --json");

  onRunWithStore<{ datasets?: boolean }>(command, (store, flags) => {
    const nothing = `Nothing is stored in ${store.path}. Start with coplex import PATH, or coplex demo.`;
    const datasets = store.listDatasets();
    if (flags.datasets) printResult(datasets, flags, () => formatDatasets(datasets) ?? nothing);
    else
      printResult(store.list(), flags, (items) => paragraphs(formatItems(items), formatDatasets(datasets)) || nothing);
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
