import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { DOMParser } from "linkedom";
import { describe, expect, it } from "vitest";
import { DimacsText } from "../../src/graph/dimacs.js";
import { complement, countEdges, hasEdge, inducedSubgraph } from "../../src/graph/graph.js";
import { readDimacs } from "../../src/graph/read.js";
import { withWeights } from "../../src/graph/weights.js";
import { writeGraph } from "../../src/graph/write.js";
import { graphOf, instances, randomGraph, verticesOf } from "../solver/support.js";
import { workspace } from "../support/cli.js";
import { describeWithReference, referencePath } from "../support/reference.js";

const { write, folder, path } = workspace();
const read = (content) => readDimacs(write("graph", content));
const textOf = (graph, labels, format) => [...writeGraph(graph, labels, format)].join("");
const edgesOf = (graph) =>
  verticesOf(graph).flatMap((u) => verticesOf(graph).flatMap((v) => (u < v && hasEdge(graph, u, v) ? [[u, v]] : [])));
const plain = (graph) => ({ scores: [...graph.scores], edges: edgesOf(graph) });

function binaryOf(graph) {
  const preamble = `c made up\np edge ${graph.order} ${countEdges(graph)}\n`;
  const rows = verticesOf(graph).map((u) => Buffer.alloc((u >> 3) + 1));
  for (const [v, u] of edgesOf(graph)) rows[u][v >> 3] |= 128 >> (v & 7);
  return Buffer.concat([Buffer.from(`${preamble.length}\n${preamble}`), ...rows]);
}

describe("reading", () => {
  it("gives back exactly what was written, as text or binary, gzipped or not", async () => {
    await fc.assert(
      fc.asyncProperty(instances(70), fc.string({ unit: "binary" }), fc.boolean(), async ({ graph }, label, zipped) => {
        const pack = (content) => (zipped ? gzipSync(content) : content);
        const labels = verticesOf(graph).map(() => `${label}\ne 1 2`);
        expect(plain(await read(pack(textOf(graph, labels, "dimacs"))))).toEqual(plain(graph));
        expect(plain(await read(pack(binaryOf(graph))))).toEqual(plain(withWeights(graph, "unit")));
      }),
      { numRuns: 40 },
    );
  });

  it("does not depend on where the chunks end", () => {
    const graph = randomGraph(20, 0.5, 1);
    const parser = new DimacsText("graph");
    for (const byte of Buffer.from(textOf(graph, verticesOf(graph).map(String), "dimacs")))
      parser.write(Buffer.of(byte));
    expect(plain(parser.end())).toEqual(plain(graph));
  });

  it("accepts edges that are listed once and counted twice", async () => {
    const graph = withWeights(randomGraph(40, 0.5, 2), "unit");
    const edges = edgesOf(graph).map(([u, v]) => `e ${v + 1} ${u + 1}\n`);
    expect(plain(await read(`p edge 40 ${2 * edges.length}\n${edges.join("")}`))).toEqual(plain(graph));
  });

  it.each([
    ["a byte-order mark, CRLF, tabs and no last line break", "\ufeffc hi\r\n\r\np col 3 1\r\nn 3 -2.5e-1\r\n e\t2  1"],
    ["both directions, counted as lines", "p edge 3 2\nn 3 -.25\ne 1 2\ne 2 1\n"],
    ["both directions, counted as edges", "p edge 3 1\nn 3 -.25\ne 1 2\ne 2 1\n"],
    ["weights on v lines", "p edge 3 1\nv 3 -0.25\ne 1 2\n"],
    ["coordinates and parameters", "p edge 3 1\nd 2 L2\nv 1 7\nx MINLENGTH 2\nn 3 -0.25\ne 1 2\n"],
  ])("accepts %s", async (_, text) => {
    expect(plain(await read(text))).toEqual({ scores: [1, 1, -0.25], edges: [[0, 1]] });
  });

  const binary = binaryOf(randomGraph(20, 0.5, 1));
  it.each([
    ["", /is empty/],
    ["c only a comment\n", /no "p" line/],
    ["date,AAA\n", /line 1: no DIMACS line starts with "date,AAA"/],
    ["e 1 2\np edge 2 1\n", /line 1: the "p" line must come before/],
    ["p edge 2\n", /cannot read the "p" line/],
    ["p edge -2 1\n", /cannot read the "p" line/],
    ["p cnf 2 1\n", /cannot read the "p" line/],
    ["p edge 2 0\np edge 2 0\n", /line 2: this is a second/],
    ["p edge 4000000000 0\n", /4000000000 vertices are too many/, "too-large"],
    ["p edge 3 2\ne 1 2\n", /declares 2 edges but lists 1/],
    [
      `p edge 20 38\n${Array.from({ length: 19 }, (_, v) => `e 1 ${v + 2}\n`).join("")}`,
      /declares 38 edges but lists 19/,
    ],
    ["p edge 3 1\ne 1 2\ne 2 3\n", /declares 1 edge but lists 2/],
    ["p edge 3 1\ne 1 4\n", /line 2: there is no vertex "4"/],
    ["p edge 3 1\ne 0 1\n", /no vertex "0"/],
    ["p edge 3 1\ne 1 2.5\n", /no vertex "2.5"/],
    ["p edge 3 1\ne 1 \x1b[2J\n", /no vertex "\?\[2J"/],
    ["p edge 3 1\ne 12\n", /exactly two vertices/],
    ["p edge 3 1\ne 2 2\n", /joined to itself/],
    ["p edge 3 0\nn 1 0x10\n", /cannot read the vertex weight/],
    ["p edge 3 0\nn 1 1e999\n", /cannot read the vertex weight/],
    ["p edge 3 0\nn 1 2\nn 1 3\n", /already has another weight/],
    [binary.subarray(0, -1), /ends early/],
    [binary.subarray(0, 10), /ends early/],
    [Buffer.concat([binary, binary]), /goes on after its last vertex/],
    [gzipSync("p edge 3 1\ne 1 2\n").subarray(0, -6), /damaged gzip/],
  ])("refuses malformed file %#", async (content, message, code = "unreadable-file") => {
    await expect(read(content)).rejects.toMatchObject({
      name: "InputError",
      code,
      message: expect.stringMatching(message),
    });
  });

  it.each(["e 1 2\n", "c padding\n", " "])("refuses an archive that unpacks to %j over and over", async (filler) => {
    const member = gzipSync(filler.repeat(2 ** 22));
    const archive = Buffer.concat([gzipSync("p edge 3 1\n"), ...Array(100).fill(member)]);
    await expect(read(archive)).rejects.toMatchObject({
      code: "too-large",
      message: expect.stringMatching(/far more data than its graph needs/),
    });
  });

  it("refuses a missing file and a folder", async () => {
    await expect(readDimacs(path("none.clq"))).rejects.toThrow(/does not exist/);
    await expect(readDimacs(folder)).rejects.toThrow(/is a folder/);
  });
});

describeWithReference("published binary graphs", () => {
  it.each(["keller4", "brock200_2"])("%s equals its text twin", async (name) => {
    const [binary, text] = await Promise.all(
      ["b", "gz"].map((ending) => readDimacs(referencePath(`graphs/${name}.clq.${ending}`))),
    );
    expect(plain(binary)).toEqual(plain(text));
  });
});

describe("writing", () => {
  const graph = graphOf(
    [0.1, -2, 3],
    [
      [0, 2],
      [1, 2],
    ],
  );
  const labels = ['<b>&"x"', "A,B", "C\u0000"];

  it("GraphML keeps labels as text", () => {
    const document = new DOMParser().parseFromString(textOf(graph, labels, "graphml"), "text/xml");
    const nodes = [...document.querySelectorAll("node")].map((node) => [
      node.id,
      ...[...node.children].map((data) => data.textContent),
    ]);
    const edges = [...document.querySelectorAll("edge")].map((edge) =>
      ["source", "target"].map((end) => edge.getAttribute(end)),
    );
    expect(nodes).toEqual([
      ["n1", '<b>&"x"', "0.1"],
      ["n2", "A,B", "-2"],
      ["n3", "C\ufffd", "3"],
    ]);
    expect(edges).toEqual([
      ["n1", "n3"],
      ["n2", "n3"],
    ]);
  });

  it("CSV has a line for each edge", () => {
    expect(textOf(graph, ['"x"', "A,B", "C"], "csv")).toBe('source,target\n"""x""",C\n"A,B",C\n');
  });
});

it.each([0, 1, 31, 32, 33, 64])("the complement on %d vertices joins just the other pairs", (order) => {
  const graph = randomGraph(order, 0.4, order);
  const other = complement(graph);
  expect(countEdges(graph) + countEdges(other)).toBe((order * Math.max(0, order - 1)) / 2);
  expect(edgesOf(other).filter(([u, v]) => hasEdge(graph, u, v))).toEqual([]);
});

it("an induced subgraph keeps the edges and scores of its vertices, in any order", () => {
  const graph = randomGraph(100, 0.5, 1);
  fc.assert(
    fc.property(fc.shuffledSubarray(verticesOf(graph)), (vertices) => {
      const pairs = vertices.flatMap((u, i) => vertices.flatMap((v, j) => (hasEdge(graph, u, v) ? [[i, j]] : [])));
      const expected = graphOf(
        vertices.map((vertex) => graph.scores[vertex]),
        pairs,
      );
      expect([...inducedSubgraph(graph, vertices).adjacency]).toEqual([...expected.adjacency]);
      expect(inducedSubgraph(graph, vertices).scores).toEqual(expected.scores);
    }),
  );
});

it("mod200 numbers the vertices from 1", () => {
  const { scores } = withWeights(randomGraph(201, 0, 1), "mod200");
  expect([scores[0], scores[198], scores[199], scores[200]]).toEqual([2, 200, 1, 2]);
});
