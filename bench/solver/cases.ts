import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { RunContext } from "../../dist/core/tasks.js";
import { complement, type Graph, inducedSubgraph } from "../../dist/graph/graph.js";
import { readDimacs } from "../../dist/graph/read.js";
import { type Weighting, withWeights } from "../../dist/graph/weights.js";
import { marketGraph, readPrices } from "../../dist/index.js";
import { withThreads } from "../../dist/runner/threads.js";
import type { SolveOptions } from "../../dist/solver/types.js";
import { market, SP500, US } from "../support.js";

export interface Case {
  name: string;
  graph: Graph;
  options: SolveOptions & { k: number };
  /** The least objective that rounds to the best known value. */
  target: number;
  bestKnown: number;
}

export interface DimacsCase extends Case {
  weighting: Weighting;
  thesis: number;
}

const reference = (path: string): string => resolve(process.env.COPLEX_REFERENCE_DATA ?? "", path);

function readRows(path: string): Record<string, string>[] {
  const [header, ...rows] = readFileSync(reference(path), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** The cases of each graph, by its name. */
export async function dimacsCases(): Promise<Map<string, DimacsCase[]>> {
  const rows = readRows("expected/dimacs.tsv");
  const cases = new Map<string, DimacsCase[]>();
  for (const name of new Set(rows.map((row) => row.graph))) {
    const graph = complement(await readDimacs(reference(`graphs/${name}.clq.gz`)));
    const own = rows.filter((row) => row.graph === name);
    cases.set(
      name,
      own.map((row) => ({
        name,
        graph: withWeights(graph, row.weighting as Weighting),
        weighting: row.weighting as Weighting,
        options: { k: Number(row.k) },
        target: Number(row.best_known),
        bestKnown: Number(row.best_known),
        thesis: Number(row.thesis_grasp),
      })),
    );
  }
  return cases;
}

async function marketCases(path: string): Promise<Case[]> {
  const { table } = await readPrices(path);
  const graphs = new Map<string, Graph>();
  const cases: Case[] = [];
  for (const row of readRows("expected/market-cases.tsv").filter(({ file }) => market(file) === path)) {
    const name = `${row.from.slice(0, 7)} to ${row.to.slice(0, 7)}, θ ${row.theta}`;
    let graph = graphs.get(name);
    if (!graph) {
      const options = { from: row.from, to: row.to, theta: Number(row.theta), minCoverage: 1, screens: false };
      const whole = (await marketGraph(table, options)).graph;
      graph = inducedSubgraph(
        whole,
        [...whole.scores.keys()].filter((vertex) => whole.scores[vertex] > 0),
      );
      graphs.set(name, graph);
    }
    const maxSize = row.max_holdings ? Number(row.max_holdings) : undefined;
    cases.push({
      name: `${name}, k ${row.k}${maxSize ? `, ${maxSize} holdings` : ""}`,
      graph,
      options: { k: Number(row.k), maxSize },
      target: Number(row.best_known) - 5e-7,
      bestKnown: Number(row.best_known),
    });
  }
  return cases;
}

export const sp500Cases = (): Promise<Case[]> => marketCases(SP500);
export const wholeMarketCases = (): Promise<Case[]> => marketCases(US);

/** Runs `work` with one thread for each core. */
export const onAllCores = (work: (context: RunContext) => Promise<void>): Promise<void> =>
  withThreads(undefined, {}, work);
