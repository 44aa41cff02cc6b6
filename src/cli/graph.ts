import { counted, fixed, grouped } from "../core/text.js";
import type { GraphStatistics } from "../market/statistics.js";
import { describeGraph, GRAPH_OPTIONS, type GraphOptions } from "../operations/graph.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";
import { formatCorrelations, formatExclusions, formatThreshold, formatWindow } from "./views/market.js";

export const command: CommandSpec<GraphOptions, GraphStatistics> = {
  options: GRAPH_OPTIONS,
  examples: ["--lookback 1y --theta 0.3 --out market.graphml"],
  long: true,
  run: async ({ store, options, context }: Call<GraphOptions>): Promise<GraphStatistics> =>
    describeGraph(await store(), options, context),
  show: (graph: GraphStatistics, { options: { out } }: Call<GraphOptions>): string =>
    paragraphs(formatGraph(graph), out && `Wrote ${out}`),
};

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
