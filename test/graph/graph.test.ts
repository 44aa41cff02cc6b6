import { expect, it } from "vitest";
import { addEdge, createGraph } from "../../src/graph/graph.js";

it.each([
  [1, 1],
  [1, 3],
  [-1, 0],
  [0.5, 1],
])("refuses an edge from %d to %d among three vertices", (u, v) => {
  expect(() => addEdge(createGraph(3), u, v)).toThrow(/no edge/);
});
