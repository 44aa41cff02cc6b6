import type { Task } from "../core/tasks.js";
import { CompletionBound } from "./completion.js";
import { type Candidate, type Problem, roundingOf, totalScore } from "./problem.js";
import { selectionFor } from "./selection.js";

/**
 * A place in the search tree. Vertices are decided in order, each first taken and then left out, so the place tells
 * all that has been ruled out: the search can stop anywhere and go on, on any thread.
 */
export interface Place {
  /** The vertices taken, ascending, from the fixed ones on. */
  path: number[];
  /** The first vertex that is undecided. */
  next: number;
}

export interface Slice {
  problem: Problem;
  place: Place;
  best: Candidate;
  budget: number;
}

export interface SliceOutcome {
  /** Undefined once the whole tree is done, which proves `best` optimal. */
  place: Place | undefined;
  best: Candidate;
  work: number;
}

export function rootOf({ fixedCount }: Problem): Place {
  return { path: Array.from({ length: fixedCount }, (_, vertex) => vertex), next: fixedCount };
}

export function rootBound(problem: Problem): number {
  const { path, next } = rootOf(problem);
  return totalScore(problem.graph, path) + new CompletionBound(selectionFor(problem)).from(next, path);
}

/** Branch and bound, depth first, for about `budget` units of work. */
export function branch({ problem, place, best: incumbent, budget }: Slice): SliceOutcome {
  const { graph, fixedCount } = problem;
  const path = [...place.path];
  const selection = selectionFor(problem, path);
  const completion = new CompletionBound(selection);
  // `sums[n]` is the score of the first n vertices of the path. A running total would gather rounding errors.
  const sums = [0];
  for (const vertex of path) sums.push(sums[sums.length - 1] + graph.scores[vertex]);
  let { next } = place;
  let best = incumbent;
  let toBeat = best.objective + roundingOf(problem, best);
  const lastWork = selection.work + budget;
  do {
    if (sums[path.length] + completion.from(next, path) > toBeat && completion.first >= 0) {
      selection.add(completion.first);
      sums[path.length + 1] = sums[path.length] + graph.scores[completion.first];
      path.push(completion.first);
      next = completion.first + 1;
    } else if (path.length > fixedCount) {
      if (sums[path.length] > toBeat) {
        best = selection.candidate();
        toBeat = best.objective + roundingOf(problem, best);
      }
      next = path[path.length - 1] + 1;
      selection.remove(next - 1);
      path.pop();
    } else return { place: undefined, best, work: selection.work };
  } while (selection.work < lastWork);
  return { place: { path, next }, best, work: selection.work };
}

export const sliceTask: Task<Slice, SliceOutcome> = { module: import.meta.url, run: branch };
