import type { Task } from "../../core/tasks.js";
import { type FeasibleSet, type Problem, roundingOf, totalScore } from "../state/problem.js";
import { selectionFor } from "../state/selection.js";
import { PartitionBound } from "./partition-bound.js";

/**
 * A position in the search tree. Vertices are decided in order, each first taken and then left out, so the position tells
 * all that has been ruled out: the search can stop anywhere and go on, on any thread.
 */
export interface TreePosition {
  /** The vertices taken, ascending, from the fixed ones on. */
  path: number[];
  /** The first vertex that is undecided. */
  next: number;
}

export interface Slice {
  problem: Problem;
  position: TreePosition;
  best: FeasibleSet;
  budget: number;
}

export interface SliceResult {
  /** Undefined once the whole tree is done, which proves `best` optimal. */
  position: TreePosition | undefined;
  best: FeasibleSet;
  work: number;
}

export function rootOf({ fixedCount }: Problem): TreePosition {
  return { path: Array.from({ length: fixedCount }, (_, vertex) => vertex), next: fixedCount };
}

export function rootBound(problem: Problem): number {
  const { path, next } = rootOf(problem);
  return totalScore(problem.graph, path) + new PartitionBound(selectionFor(problem)).from(next, path);
}

/** Branch and bound, depth first, for about `budget` units of work. */
export function branch({ problem, position, best: known, budget }: Slice): SliceResult {
  const { graph, fixedCount } = problem;
  const path = [...position.path];
  const selection = selectionFor(problem, path);
  const partition = new PartitionBound(selection);
  // `sums[n]` is the score of the first n vertices of the path. A running total would gather rounding errors.
  const sums = [0];
  for (const vertex of path) sums.push(sums[sums.length - 1] + graph.scores[vertex]);
  let { next } = position;
  let best = known;
  let toBeat = best.objective + roundingOf(problem, best);
  const lastWork = selection.work + budget;
  do {
    if (sums[path.length] + partition.from(next, path) > toBeat && partition.first >= 0) {
      selection.add(partition.first);
      sums[path.length + 1] = sums[path.length] + graph.scores[partition.first];
      path.push(partition.first);
      next = partition.first + 1;
    } else if (path.length > fixedCount) {
      if (sums[path.length] > toBeat) {
        best = selection.toFeasibleSet();
        toBeat = best.objective + roundingOf(problem, best);
      }
      next = path[path.length - 1] + 1;
      selection.remove(next - 1);
      path.pop();
    } else return { position: undefined, best, work: selection.work };
  } while (selection.work < lastWork);
  return { position: { path, next }, best, work: selection.work };
}

export const sliceTask: Task<Slice, SliceResult> = { module: import.meta.url, run: branch };
