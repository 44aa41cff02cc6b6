import { InputError } from "../core/errors.js";
import { choiceOption, textOption } from "../core/option-types.js";
import { GRAPH_FORMATS, type GraphFormat, writeGraph } from "../graph/write.js";
import { buildMarketGraph } from "../market/graph.js";
import { MARKET_OPTIONS } from "../market/options.js";
import { type GraphStatistics, graphStatistics } from "../market/statistics.js";
import { requireEligibleStocks, selectUniverse } from "../market/universe.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { OperationContext } from "./support/context.js";
import { DATASET_OPTIONS, type PlainOptions, readOptions, withNotices } from "./support/options.js";
import { checkOutput, writeOutput } from "./support/output.js";

const FORMATS: Record<GraphFormat, { help: string; ending: RegExp }> = {
  dimacs: { help: "what coplex solve reads, with the scores as weights", ending: /\.(clq|col|dimacs|txt)$/i },
  graphml: { help: "for Gephi, Cytoscape and the like", ending: /\.(graphml|xml)$/i },
  csv: { help: "a line for each edge", ending: /\.csv$/i },
};

export const GRAPH_OPTIONS = {
  ...DATASET_OPTIONS,
  out: textOption({ help: "write the graph to this file: .clq (DIMACS), .graphml or .csv", placeholder: "file" }),
  format: choiceOption(FORMATS, { help: "how to write it", placeholder: "format", otherwise: "by the file's ending" }),
  ...THREAD_OPTIONS,
  ...MARKET_OPTIONS,
};

export type GraphOptions = PlainOptions<typeof GRAPH_OPTIONS>;

/**
 * Describes the market graph of a dataset's eligible stocks, and writes it to `out` if that is given.
 * @example await describeGraph(store, { lookback: "1y", theta: 0.3, out: "market.graphml" })
 */
export async function describeGraph(
  store: Store,
  given: GraphOptions = {},
  context: OperationContext = {},
): Promise<GraphStatistics> {
  const { options, notices } = await readOptions(GRAPH_OPTIONS, given);
  const format = options.format ?? formatOf(options.out);
  checkOutput(options.out, store, context);
  const universe = selectUniverse(store.loadDataset(options.dataset, options.revision).table, options);
  requireEligibleStocks(universe);
  const market = await withThreads(options.threads, context, (threaded) =>
    buildMarketGraph(universe, options, threaded),
  );
  if (format) await writeOutput(writeGraph(market.graph, universe.tickers, format), options.out ?? "-", store, context);
  return withNotices(graphStatistics(market), notices);
}

function formatOf(out: string | undefined): GraphFormat | undefined {
  if (out === undefined) return undefined;
  const format = GRAPH_FORMATS.find((each) => FORMATS[each].ending.test(out));
  if (format) return format;
  throw new InputError(
    `The name ${out} does not say which format to write.`,
    "End it in .clq, .graphml or .csv, or add [[format]].",
    "missing-option",
  );
}
