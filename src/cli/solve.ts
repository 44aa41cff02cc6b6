import type { Command } from "commander";
import { counted, fixed } from "../core/text.js";
import { checkChoice } from "../core/validate.js";
import { complement, countEdges } from "../graph/graph.js";
import { readDimacs } from "../graph/read.js";
import { WEIGHTINGS, type Weighting, withWeights } from "../graph/weights.js";
import { checkSolveOptions, DEFAULT_K, findCoKPlex, gapOf } from "../solver/solve.js";
import type { SearchOptions, Solution } from "../solver/types.js";
import { addSearchFlags, type ThreadFlags } from "./support/flags.js";
import { parseNumber } from "./support/parse.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRun } from "./support/session.js";
import { formatObjective, formatStatistics } from "./views/search.js";

type Flags = SearchOptions & ThreadFlags & { k?: number; complement?: boolean; weights?: Weighting; target?: number };

/** Vertices are numbered from 1, as in the file. */
interface Solved extends Solution {
  k: number;
  size: number;
  gap: number;
  graph: { vertices: number; edges: number; complement: boolean };
  warnings: string[];
}

export function define(command: Command): void {
  command
    .argument("<file>", "a DIMACS graph: text or binary, gzipped or not")
    .option("-k, --k <k>", "no chosen vertex has more than k − 1 chosen neighbours (default: 2)", parseNumber)
    .option("--complement", "solve the complement, which finds a k-plex (for k = 1, a clique)")
    .option("--weights <kind>", "file (default: its n lines, else 1), unit, or mod200 for (i mod 200) + 1")
    .option("--target <value>", "stop on reaching this objective", parseNumber);
  addSearchFlags(command);
  addExamples(command, "market.clq -k 2 --exact", "brock200_2.clq.gz -k 1 --complement --time-limit 10");

  onRun<Flags>(command, async (flags, [file]) => {
    const { k = DEFAULT_K, weights = "file" } = flags;
    checkSolveOptions(flags);
    checkChoice("--weights", weights, WEIGHTINGS);
    const read = withWeights(await readDimacs(file), weights);
    const graph = flags.complement ? complement(read) : read;
    const solution = await running(flags.threads, (context) => findCoKPlex(graph, flags, context));
    const solved: Solved = {
      ...solution,
      vertices: solution.vertices.map((vertex) => vertex + 1),
      k,
      size: solution.vertices.length,
      gap: gapOf(solution.objective, solution.upperBound),
      graph: { vertices: graph.order, edges: countEdges(graph), complement: flags.complement === true },
      warnings: solution.interrupted ? ["The search was interrupted: this is the best solution found so far."] : [],
    };
    printResult(solved, flags, formatSolved);
  });
}

function formatSolved(solved: Solved): string {
  const { graph, algorithm, iterations, seconds, secondsToBest, statistics } = solved;
  const countVertices = (count: number): string => counted(count, "vertex", "vertices");
  const table = formatTable(
    [
      [
        "Graph",
        `${countVertices(graph.vertices)}, ${counted(graph.edges, "edge")}${graph.complement ? " in the complement" : ""}`,
      ],
      ["Objective", formatObjective(solved)],
      ["Solution", `a co-${solved.k}-plex of ${countVertices(solved.size)}`],
      [
        "Search",
        `${algorithm}, ${counted(iterations, "iteration")} in ${fixed(seconds, 3)} s; best after ${fixed(secondsToBest, 3)} s`,
      ],
      ...(statistics ? [["GRASP", formatStatistics(statistics)]] : []),
    ],
    "l",
  );
  return paragraphs(table, solved.vertices.join(" "));
}
