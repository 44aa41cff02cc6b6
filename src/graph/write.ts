import { csvField } from "../core/csv.js";
import { countEdges, type Graph, hasEdge } from "./graph.js";

export const GRAPH_FORMATS = ["dimacs", "graphml", "csv"] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

/** The text of a graph file, in chunks of one vertex's edges: a whole market's would not fit in one string. */
export function writeGraph(graph: Graph, labels: readonly string[], format: GraphFormat): Iterable<string> {
  return { dimacs: writeDimacs, graphml: writeGraphMl, csv: writeCsv }[format](graph, labels);
}

function* writeDimacs(graph: Graph, labels: readonly string[]): Generator<string> {
  yield labels.map((label, vertex) => `c label ${vertex + 1} ${printable(label)}\n`).join("");
  yield `p edge ${graph.order} ${countEdges(graph)}\n`;
  yield Array.from(graph.scores, (score, vertex) => `n ${vertex + 1} ${score}\n`).join("");
  yield* edgeLines(
    graph,
    (u) => `e ${u + 1} `,
    (v) => `${v + 1}\n`,
  );
}

function* writeGraphMl(graph: Graph, labels: readonly string[]): Generator<string> {
  yield `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="score" for="node" attr.name="score" attr.type="double"/>
<graph id="market" edgedefault="undirected">\n`;
  // A node's id must be an XML name token, which a ticker such as "BRK/B" is not.
  for (const [vertex, score] of graph.scores.entries()) {
    const label = printable(labels[vertex]).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
    yield `<node id="n${vertex + 1}"><data key="label">${label}</data><data key="score">${score}</data></node>\n`;
  }
  yield* edgeLines(
    graph,
    (u) => `<edge source="n${u + 1}" `,
    (v) => `target="n${v + 1}"/>\n`,
  );
  yield "</graph>\n</graphml>\n";
}

function* writeCsv(graph: Graph, labels: readonly string[]): Generator<string> {
  yield "source,target\n";
  yield* edgeLines(
    graph,
    (u) => `${csvField(labels[u])},`,
    (v) => `${csvField(labels[v])}\n`,
  );
}

function* edgeLines(graph: Graph, opening: (u: number) => string, closing: (v: number) => string): Generator<string> {
  const closings = Array.from(graph.scores, (_, vertex) => closing(vertex));
  for (let u = 0; u < graph.order; u++) {
    const ends = [""];
    for (let v = u + 1; v < graph.order; v++) if (hasEdge(graph, u, v)) ends.push(closings[v]);
    if (ends.length > 1) yield ends.join(opening(u));
  }
}

/** A line break would end a DIMACS comment, and XML cannot hold most control characters at all. */
function printable(label: string): string {
  return label.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu, "\ufffd");
}
