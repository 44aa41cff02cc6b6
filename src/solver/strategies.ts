import { deriveSeed, Random } from "../core/random.js";
import type { Task } from "../core/tasks.js";
import { Episode } from "./episode.js";
import { construct, exchangeUntilStuck } from "./grasp.js";
import { anneal, detour } from "./kicks.js";
import type { Candidate, Problem } from "./problem.js";
import { adoptBetterParts, walkTowards } from "./relink.js";
import { selectionFor } from "./selection.js";
import { isStopped, now, type Stop } from "./stop.js";
import { Walk } from "./walk.js";

export type Strategy = keyof typeof STRATEGIES;

/** Consecutive iterations of one strategy. What each finds depends on nothing but these fields. */
export interface Batch {
  problem: Problem;
  strategy: Strategy;
  /** The best solutions so far, best first. */
  elite: readonly Candidate[];
  seed: number;
  first: number;
  count: number;
  stop: Stop;
}

/** How the two phases of a GRASP iteration went. */
export interface Phases {
  constructed: number;
  constructionSeconds: number;
  localSearchSeconds: number;
}

export interface Outcome extends Candidate {
  work: number;
  /** By `now()`. */
  endedAt: number;
  phases: Phases | undefined;
}

const SETUP_WORK = 20_000;
const MOST_CONSTRUCTION_WORK = 5e7;

type Elite = Batch["elite"];

/** Each leaves its result in the episode's selection. */
const STRATEGIES = {
  grasp(episode: Episode): Phases {
    const began = now();
    // Drawn evenly, α seldom comes near enough to greedy in the thesis's ten iterations to match its results.
    const randomness = episode.random.next() ** 3;
    construct(episode, episode.unweighted ? randomness : 1 - randomness);
    const built = now();
    const constructed = episode.selection.candidate().objective;
    exchangeUntilStuck(episode);
    return { constructed, constructionSeconds: (built - began) / 1000, localSearchSeconds: (now() - built) / 1000 };
  },
  restart(episode: Episode, elite: Elite): undefined {
    construct(episode, episode.random.next(), MOST_CONSTRUCTION_WORK);
    improve(episode, elite);
  },
  detour(episode: Episode, elite: Elite): undefined {
    episode.selection.reset(draw(episode, elite));
    detour(episode);
    improve(episode, elite);
  },
  relink(episode: Episode, elite: Elite): undefined {
    episode.selection.reset(draw(episode, elite));
    walkTowards(episode, draw(episode, elite));
    improve(episode, elite);
  },
  polish(episode: Episode, elite: Elite): undefined {
    episode.selection.reset(elite[0].vertices);
    improve(episode, elite);
  },
  walk(episode: Episode): undefined {
    episode.push.force(episode.random.below(episode.selection.problem.graph.order));
    new Walk(episode, false).run();
  },
  spread(episode: Episode): undefined {
    const { selection, random } = episode;
    // A solution for a smaller k serves for this one too, and may be far easier to find there.
    if (selection.problem.fixedCount === 0 && random.below(2) === 0) selection.reset([], 1 + random.below(selection.k));
    episode.push.force(random.below(selection.problem.graph.order));
    new Walk(episode, true).run();
    selection.reset(selection.members());
    episode.descend();
  },
};

function improve(episode: Episode, elite: Elite): void {
  anneal(episode);
  for (const { vertices } of elite) adoptBetterParts(episode, vertices);
  episode.descend();
}

/** A solution of the pool, the better ones more often. */
function draw({ random }: Episode, elite: Elite): number[] {
  return elite[Math.floor(random.next() ** 2 * elite.length)].vertices;
}

export function runBatch({ problem, strategy, elite, seed, first, count, stop }: Batch): Outcome[] {
  const outcomes: Outcome[] = [];
  for (let iteration = first; iteration < first + count && !isStopped(stop); iteration++) {
    const selection = selectionFor(problem);
    const episode = new Episode(selection, new Random(deriveSeed(seed, iteration)), stop);
    const phases = STRATEGIES[strategy](episode, elite);
    outcomes.push({ ...selection.candidate(), work: selection.work + SETUP_WORK, endedAt: now(), phases });
  }
  return outcomes;
}

export const batchTask: Task<Batch, Outcome[]> = { module: import.meta.url, run: runBatch };
