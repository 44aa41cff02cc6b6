import { deriveSeed, Random } from "../../core/random.js";
import type { Task } from "../../core/tasks.js";
import type { FeasibleSet, Problem } from "../state/problem.js";
import { withSelection } from "../state/selection.js";
import { isStopped, now, type StopCondition } from "../state/stop-condition.js";
import { construct, exchangeUntilStuck } from "./grasp.js";
import { anneal, detour } from "./iterated-local-search.js";
import { Iteration } from "./iteration.js";
import { lifted } from "./lift.js";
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

/** What an iteration costs before its first move. It keeps the batches of a tiny problem from growing without end. */
const SETUP_WORK = 20_000;
/** On a large graph a restart cuts its construction short, since the kicks that follow gain more for the work. */
const MOST_CONSTRUCTION_WORK = 5e7;
/** Rare sets of an exact size are found sooner by many short tabu runs than by a few long ones. */
const SIZED_TABU_WORK_PER_MEMBER = 3e5;
/**
 * α's distance from greedy is a uniform draw to this power. Drawn evenly, α seldom comes near enough to greedy in the
 * thesis's ten iterations to match its results.
 */
const GREEDY_BIAS = 3;
/** A rank in the elite pool is a uniform draw to this power, so that the better solutions are drawn more often. */
const ELITE_BIAS = 2;

type Elite = Batch["elite"];

/** Each leaves its result in the iteration's selection. */
const STRATEGIES = {
  grasp(iteration: Iteration): Phases {
    const began = now();
    const randomness = iteration.random.next() ** GREEDY_BIAS;
    construct(iteration, iteration.unweighted ? randomness : 1 - randomness);
    const built = now();
    const constructed = iteration.outcome().objective;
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
  tabu(iteration: Iteration): undefined {
    const { graph, maxSize } = iteration.selection.problem;
    iteration.push.force(iteration.random.below(graph.order));
    new TabuSearch(iteration, false).run(iteration.seeksFull() ? SIZED_TABU_WORK_PER_MEMBER * maxSize : Infinity);
  },
  diversify(iteration: Iteration): undefined {
    const { selection, random } = iteration;
    // A solution for a smaller k serves for this one too, and may be far easier to find. Half the runs try one.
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
  return elite[Math.floor(random.next() ** ELITE_BIAS * elite.length)].vertices;
}

export function runBatch({ problem, strategy, elite, seed, first, count, stop }: Batch): IterationResult[] {
  const results: IterationResult[] = [];
  for (let index = first; index < first + count && !isStopped(stop); index++) {
    const random = new Random(deriveSeed(seed, index));
    const searched = problem.minSize > 0 ? lifted(problem, elite[0], random) : problem;
    const result = withSelection(searched, [], (selection): IterationResult => {
      const iteration = new Iteration(selection, random, stop);
      if (problem.minSize > 0) iteration.keepBestFull(problem);
      const phases = STRATEGIES[strategy](iteration, elite);
      return { ...iteration.outcome(), work: selection.work + SETUP_WORK, endedAt: now(), phases };
    });
    results.push(result);
  }
  return results;
}

export const batchTask: Task<Batch, IterationResult[]> = { module: import.meta.url, run: runBatch };
