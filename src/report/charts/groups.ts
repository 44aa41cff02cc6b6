import graphology from "graphology";
import louvain from "graphology-communities-louvain";
import { Random } from "../../core/random.js";
import { compareText } from "../../core/text.js";
import { GROUP_COLOURS } from "./colours.js";
import type { Edge } from "./layout.js";

/** Stocks that share a colour. */
export interface Group {
  label: string;
  colour: string;
  stocks: number[];
}

function membersBy<Key>(keys: readonly (Key | undefined)[]): [Key, number[]][] {
  const members = new Map<Key, number[]>();
  for (const [stock, key] of keys.entries()) {
    if (key !== undefined) (members.get(key) ?? members.set(key, []).get(key))?.push(stock);
  }
  return [...members].sort(([, a], [, b]) => b.length - a.length);
}

/** The largest sectors, by name, so that a sector keeps its colour from one report to the next. */
export function sectorGroups(sectors: readonly (string | undefined)[]): Group[] {
  return membersBy(sectors)
    .slice(0, GROUP_COLOURS.length)
    .sort(([a], [b]) => compareText(a, b))
    .map(([label, stocks], index) => ({ label, stocks, colour: GROUP_COLOURS[index] }));
}

/** A smaller group is a pair or two of share classes, and no part of the market. */
const SMALLEST_CLUSTER = 4;
/** Louvain finds more clusters in a larger graph. Lowering its resolution past this size keeps them near ten. */
const STOCKS_AT_FULL_RESOLUTION = 400;

/** The largest communities among `edges` (Blondel et al., 2008), each named after its best connected stocks. */
export function clusterGroups(tickers: readonly string[], edges: readonly Edge[]): Group[] {
  // Both are CommonJS packages whose types describe ES modules.
  const graph = new (graphology as unknown as typeof graphology.default)({ type: "undirected" });
  for (const stock of tickers.keys()) graph.addNode(stock);
  for (const [u, v] of edges) graph.mergeEdge(u, v);
  const random = new Random(1);
  const communities = (louvain as unknown as typeof louvain.default)(graph, {
    rng: () => random.next(),
    resolution: Math.min(STOCKS_AT_FULL_RESOLUTION / tickers.length, 1) ** 0.25,
  });
  return membersBy(tickers.map((_, stock) => communities[stock]))
    .filter(([, stocks]) => stocks.length >= SMALLEST_CLUSTER)
    .slice(0, GROUP_COLOURS.length)
    .map(([, stocks], index) => {
      const hubs = stocks.toSorted((a, b) => graph.degree(b) - graph.degree(a)).slice(0, 2);
      return { label: hubs.map((stock) => tickers[stock]).join(", "), stocks, colour: GROUP_COLOURS[index] };
    });
}
