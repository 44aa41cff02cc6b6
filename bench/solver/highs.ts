import { median } from "simple-statistics";
import { loadHighs } from "../../dist/core/highs.js";
import { fixed, grouped } from "../../dist/core/text.js";
import { neighboursOf } from "../../dist/solver/proof/cliques.js";
import { createModel, degreeRow } from "../../dist/solver/proof/integer-program.js";
import { findCoKPlex } from "../../dist/solver/solve.js";
import { listBits } from "../../dist/solver/state/bit-set.js";
import { printTable, seconds } from "../support.js";
import { type Case, sp500Cases } from "./cases.js";

const TIME_LIMIT = 10;
const EQUAL_TIME = 0.5;

/** On one thread each: hybrid against HiGHS alone for time to the best known value, and against GRASP at equal time. */
export async function run(): Promise<void> {
  const results = [];
  for (const each of await sp500Cases()) {
    const { name, graph, options, target } = each;
    const raced = await findCoKPlex(graph, { ...options, target, timeLimit: TIME_LIMIT });
    results.push({
      name,
      ours: raced.objective >= target ? raced.secondsToBest : TIME_LIMIT,
      theirs: await timeHighs(each),
      hybrid: (await findCoKPlex(graph, { ...options, timeLimit: EQUAL_TIME })).objective,
      grasp: (await findCoKPlex(graph, { ...options, timeLimit: EQUAL_TIME, algorithm: "grasp" })).objective,
    });
  }
  const time = (value: number): string => (value < TIME_LIMIT ? seconds(value) : `over ${TIME_LIMIT} s`);
  printTable(
    ["S&P 500", "Hybrid to best known", "HiGHS to best known", `Hybrid in ${EQUAL_TIME} s`, `GRASP in ${EQUAL_TIME} s`],
    results.map(({ name, ours, theirs, hybrid, grasp }) => [
      name,
      time(ours),
      time(theirs),
      fixed(hybrid, 6),
      fixed(grasp, 6),
    ]),
  );
  const ours = median(results.map((result) => result.ours));
  const theirs = median(results.map((result) => result.theirs));
  console.log(
    `Median time to the best known value: hybrid ${seconds(ours)}, HiGHS ${seconds(theirs)} (a time-out counts as ${TIME_LIMIT} s):`,
    `${grouped(theirs / ours)} times shorter. At equal time hybrid beats GRASP in`,
    `${results.filter(({ hybrid, grasp }) => hybrid > grasp + 1e-9).length} of ${results.length} cases, and is worse in`,
    `${results.filter(({ hybrid, grasp }) => hybrid < grasp - 1e-9).length}.\n`,
  );
}

/** The textbook model, with a big-M row for each vertex, under HiGHS's default options. Building it is not timed. */
async function timeHighs({ graph, options: { k, maxSize = graph.order }, target }: Case): Promise<number> {
  const highs = await loadHighs();
  const vertices = [...graph.scores.keys()];
  const degreeRows = vertices.flatMap((vertex) => {
    const neighbours = listBits(neighboursOf(graph, vertex));
    return neighbours.length < k ? [] : [degreeRow(vertex, neighbours, k, Math.min(maxSize, neighbours.length))];
  });
  const model = createModel(highs, graph.scores, 0, [{ vertices, capacity: maxSize }, ...degreeRows]);
  model.options.set({ time_limit: TIME_LIMIT });
  const { mipImprovingSolution, mipInterrupt } = highs.constants.callbackType;
  const began = performance.now();
  let reached = TIME_LIMIT;
  model.run({
    [mipImprovingSolution]({ data }) {
      if ((data.objective_function_value ?? 0) >= target)
        reached = Math.min(reached, (performance.now() - began) / 1000);
    },
    [mipInterrupt](event) {
      if (reached < TIME_LIMIT) event.interrupt();
    },
  });
  model.dispose();
  return reached;
}
