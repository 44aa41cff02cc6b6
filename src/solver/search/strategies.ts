import { deriveSeed, Random } from "../../core/random.js";
import type { Task } from "../../core/tasks.js";
import type { FeasibleSet, Problem } from "../state/problem.js";
import { selectionFor } from "../state/selection.js";
import { isStopped, now, type StopCondition } from "../state/stop-condition.js";
import { construct, exchangeUntilStuck } from "./grasp.js";
import { anneal, detour } from "./iterated-local-search.js";
import { Iteration } from "./iteration.js";
import { adoptBetterParts, relinkTowards } from "./path-relinking.js";
import { TabuSearch } from "./tabu-search.js";

export type Strategy = keyof typeof STRATEGIES;

/** Consecutive iterations of one strategy. What each finds depends on nothing but these fields. */
export interface Batch {
  problem: Problem;
  strategy: Strategy;
  /** The best solutions so far, best first. */
  elite: readonly FeasibleSet[];
  seed: number;
  first: number;
  count: number;
  stop: StopCondition;
}

/** How the two phases of a GRASP iteration went. */
export interface Phases {
  constructed: number;
  constructionSeconds: number;
  localSearchSeconds: number;
}

export interface IterationResult extends FeasibleSet {
  work: number;
  /** By `now()`. */
  endedAt: number;
  phases: Phases | undefined;
}

const SETUP_WORK = 20_000;
const MOST_CONSTRUCTION_WORK = 5e7;

type Elite = Batch["elite"];

/** Each leaves its result in the iteration's selection. */
const STRATEGIES = {
  grasp(iteration: Iteration): Phases {
    const began = now();
    // Drawn evenly, α seldom comes near enough to greedy in the thesis's ten iterations to match its results.
    const randomness = iteration.random.next() ** 3;
    construct(iteration, iteration.unweighted ? randomness : 1 - randomness);
    const built = now();
    const constructed = iteration.selection.toFeasibleSet().objective;
    exchangeUntilStuck(iteration);
    return { constructed, constructionSeconds: (built - began) / 1000, localSearchSeconds: (now() - built) / 1000 };
  },
  restart(iteration: Iteration, elite: Elite): undefined {
    construct(iteration, iteration.random.next(), MOST_CONSTRUCTION_WORK);
    improve(iteration, elite);
  },
  detour(iteration: Iteration, elite: Elite): undefined {
    iteration.selection.reset(draw(iteration, elite));
    detour(iteration);
    improve(iteration, elite);
  },
  relink(iteration: Iteration, elite: Elite): undefined {
    iteration.selection.reset(draw(iteration, elite));
    relinkTowards(iteration, draw(iteration, elite));
    improve(iteration, elite);
  },
  polish(iteration: Iteration, elite: Elite): undefined {
    iteration.selection.reset(elite[0].vertices);
    improve(iteration, elite);
  },
  walk(iteration: Iteration): undefined {
    iteration.push.force(iteration.random.below(iteration.selection.problem.graph.order));
    new TabuSearch(iteration, false).run();
  },
  spread(iteration: Iteration): undefined {
    const { selection, random } = iteration;
    // A solution for a smaller k serves for this one too, and may be far easier to find there.
    if (selection.problem.fixedCount === 0 && random.below(2) === 0) selection.reset([], 1 + random.below(selection.k));
    iteration.push.force(random.below(selection.problem.graph.order));
    new TabuSearch(iteration, true).run();
    selection.reset(selection.members());
    iteration.descend();
  },
};

function improve(iteration: Iteration, elite: Elite): void {
  anneal(iteration);
  for (const { vertices } of elite) adoptBetterParts(iteration, vertices);
  iteration.descend();
}

/** A solution of the pool, the better ones more often. */
function draw({ random }: Iteration, elite: Elite): number[] {
  return elite[Math.floor(random.next() ** 2 * elite.length)].vertices;
}

export function runBatch({ problem, strategy, elite, seed, first, count, stop }: Batch): IterationResult[] {
  const results: IterationResult[] = [];
  for (let index = first; index < first + count && !isStopped(stop); index++) {
    const selection = selectionFor(problem);
    const iteration = new Iteration(selection, new Random(deriveSeed(seed, index)), stop);
    const phases = STRATEGIES[strategy](iteration, elite);
    results.push({ ...selection.toFeasibleSet(), work: selection.work + SETUP_WORK, endedAt: now(), phases });
  }
  return results;
}

export const batchTask: Task<Batch, IterationResult[]> = { module: import.meta.url, run: runBatch };
