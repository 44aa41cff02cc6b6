import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import { counted, fixed, grouped } from "../core/text.js";
import { checkChoice } from "../core/validate.js";
import { writeGraph } from "../graph/write.js";
import { buildMarketGraph } from "../market/graph.js";
import { checkMarketOptions, type MarketOptions } from "../market/options.js";
import { type GraphStatistics, graphStatistics } from "../market/statistics.js";
import { requireEligibleStocks, selectUniverse } from "../market/universe.js";
import * as flag from "./support/flags.js";
import { writeOutput } from "./support/output.js";
import { formatTable, paragraphs, printResult, printWarnings } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore } from "./support/session.js";
import { formatCorrelations, formatExclusions, formatThreshold, formatWindow } from "./views/market.js";

const ENDINGS = { dimacs: /\.(clq|col|dimacs|txt)$/i, graphml: /\.(graphml|xml)$/i, csv: /\.csv$/i };
type Format = keyof typeof ENDINGS;
type Flags = MarketOptions & flag.StoreFlags & flag.ThreadFlags & { out?: string; format?: Format };

export function define(command: Command): void {
  flag.addDatasetFlag(command);
  command.option("--out <file>", "write the graph: .clq (DIMACS), .graphml or .csv (edges)");
  command.option("--format <format>", "dimacs, graphml or csv (default: by the file's ending)");
  flag.addThreadsFlag(command);
  flag.addWindowFlags(command);
  flag.addMarketFlags(command);
  flag.addThresholdFlags(command);
  addExamples(command, "--lookback 1y --theta 0.3 --out market.graphml");

  onRunWithStore<Flags>(command, async (store, flags) => {
    checkMarketOptions(flags);
    const format = formatOf(flags);
    const universe = selectUniverse(store.loadDataset(flags.dataset).table, flags);
    requireEligibleStocks(universe);
    const market = await running(flags.threads, (context) => buildMarketGraph(universe, flags, context));
    if (format) await writeOutput(writeGraph(market.graph, universe.tickers, format), flags);
    if (format && (flags.out ?? "-") === "-") printWarnings(market.warnings);
    else
      printResult(graphStatistics(market), flags, (graph) =>
        paragraphs(formatGraph(graph), flags.out && `Wrote ${flags.out}`),
      );
  });
}

function formatOf({ out, format }: Flags): Format | undefined {
  const formats = Object.keys(ENDINGS) as Format[];
  checkChoice("--format", format, formats);
  const found = format ?? formats.find((each) => ENDINGS[each].test(out ?? ""));
  if (found || out === undefined) return found;
  throw new InputError(
    `The name ${out} does not say which format to write.`,
    "End it in .clq, .graphml or .csv, or add --format.",
  );
}

function formatGraph(graph: GraphStatistics): string {
  const table = formatTable(
    [
      ["Window", formatWindow(graph.window)],
      ["Graph", `${counted(graph.vertices, "eligible stock")}; ${formatThreshold(graph.theta, graph)}`],
      [
        "Degree",
        `mean ${fixed(graph.meanDegree, 1)}, highest ${grouped(graph.maxDegree)}; ${counted(graph.isolated, "stock")} joined to none`,
      ],
      ["Correlation", formatCorrelations(graph)],
      [
        "Candidates",
        `${counted(graph.candidates, "stock")} with a positive score, and ${counted(graph.candidateEdges, "edge")} among them`,
      ],
      ["Left out", counted(graph.excluded.length, "stock")],
    ],
    "l",
  );
  return [table, ...formatExclusions(graph.excluded)].join("\n");
}
