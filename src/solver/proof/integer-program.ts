import type { Highs, Model } from "highs";
import type { Graph } from "../../graph/graph.js";
import { listBits } from "../state/bit-set.js";
import type { Problem } from "../state/problem.js";
import { neighboursOf, partitionIntoCliques } from "./cliques.js";
import { limitRows, type Row } from "./lagrangian-relaxation.js";

/** A row in which `hub`, if there is one, counts `weight` times. */
export interface ModelRow extends Row {
  hub?: { vertex: number; weight: number };
}

/** If `vertex` is held, so are at most k − 1 of its neighbours; if it is not, at most `most` are. */
export function degreeRow(vertex: number, neighbours: number[], k: number, most: number): ModelRow {
  return { vertices: neighbours, capacity: most, hub: { vertex, weight: most - (k - 1) } };
}

/** The rows that define the problem. Conflicts are the edges of a graph in which k is 1. */
export function definingRows(problem: Problem): ModelRow[] {
  const { graph, k, maxSize, conflicts } = problem;
  const conflictRows = conflicts ? degreeRows(conflicts, 1, maxSize) : [];
  return [...limitRows(problem), ...degreeRows(graph, k, maxSize), ...conflictRows];
}

/** Each is as tight as the size limit and a clique partition allow. */
function degreeRows(graph: Graph, k: number, maxSize: number): ModelRow[] {
  return Array.from(graph.scores.keys()).flatMap((vertex) => {
    const neighbours = neighboursOf(graph, vertex);
    const most = partitionIntoCliques(graph, neighbours).reduce((sum, { length }) => sum + Math.min(k, length), 0);
    return most < k ? [] : [degreeRow(vertex, listBits(neighbours), k, Math.min(most, maxSize))];
  });
}

/** A model with a 0–1 column for each vertex, the first `fixedCount` at 1. The caller disposes of it. */
export function createModel(highs: Highs, scores: Float64Array, fixedCount: number, rows: readonly ModelRow[]): Model {
  const starts = [0];
  const indices: number[] = [];
  const values: number[] = [];
  for (const { vertices, hub } of rows) {
    for (const vertex of vertices) {
      indices.push(vertex);
      values.push(1);
    }
    if (hub) {
      indices.push(hub.vertex);
      values.push(hub.weight);
    }
    starts.push(indices.length);
  }
  const size = { numCols: scores.length, numRows: rows.length };
  const model = highs.createModel({
    ...size,
    sense: highs.constants.objectiveSense.maximize,
    colCost: scores,
    colLower: scores.map((_, vertex) => (vertex < fixedCount ? 1 : 0)),
    colUpper: scores.map(() => 1),
    rowLower: rows.map(({ capacity, isEquation }) => (isEquation ? capacity : -highs.infinity)),
    rowUpper: rows.map(({ capacity }) => capacity),
    matrix: { format: "csr", ...size, starts, indices, values },
    integrality: new Int32Array(scores.length).fill(highs.constants.variableType.integer),
  });
  model.options.set({ output_flag: false, mip_rel_gap: 0 });
  return model;
}

/** The vertices that a solution of the model holds. */
export function heldIn(columns: Float64Array): number[] {
  return Array.from(columns.keys()).filter((vertex) => columns[vertex] > 0.5);
}
