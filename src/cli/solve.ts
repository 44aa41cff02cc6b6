import { counted, fixed } from "../core/text.js";
import { SOLVE_FILE_OPTIONS, type Solved, type SolveFileOptions, solveFile } from "../operations/solve.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";
import { formatObjective, formatStatistics } from "./views/search.js";

export const command: CommandSpec<SolveFileOptions, Solved> = {
  arguments: { "<file>": "a DIMACS graph: text or binary, gzipped or not" },
  options: SOLVE_FILE_OPTIONS,
  examples: ["market.clq -k 2 --exact", "brock200_2.clq.gz -k 1 --complement --time-limit 10"],
  long: true,
  run: ({ options, args: [file], context }: Call<SolveFileOptions>): Promise<Solved> =>
    solveFile(file, options, context),
  show: formatSolved,
};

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
