import type { Task } from "../../core/tasks.js";
import { type FeasibleSet, fixedSetOf, type Problem, roundingOf, totalScore } from "../state/problem.js";
import { type Selection, withSelection } from "../state/selection.js";
import { PartitionBound } from "./partition-bound.js";

/**
 * A position in the search tree. Vertices are decided in order, each first taken and then left out, so the position
 * tells all that has been ruled out: the search can stop anywhere and go on, on any thread.
 */
export interface TreePosition {
  /** The vertices taken, ascending, from the fixed ones on. */
  path: number[];
  /** The first vertex that is undecided. */
  next: number;
}

/** A stretch of branch and bound: from `position`, for about `budget` units of work, to beat `best`. */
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

export function rootOf(problem: Problem): TreePosition {
  return { path: fixedSetOf(problem).vertices, next: problem.fixedCount };
}

/** No solution exceeds this. It is −∞ if there is plainly none. */
export function rootBound(problem: Problem): number {
  const { path, next } = rootOf(problem);
  const addable = withSelection(problem, [], (selection) => new PartitionBound(selection).from(next, path));
  return totalScore(problem.graph, path) + addable;
}

/** Runs a slice of branch and bound. */
export function branch(slice: Slice): SliceResult {
  return withSelection(slice.problem, slice.position.path, (selection) => searchDepthFirst(selection, slice));
}

/** The selection's members are always the vertices of the path. */
function searchDepthFirst(selection: Selection, slice: Slice): SliceResult {
  const { problem, position, budget } = slice;
  const { graph, fixedCount } = problem;
  const path = [...position.path];
  const bound = new PartitionBound(selection);
  // `sums[n]` is the score of the first n vertices of the path. A running total would gather rounding errors.
  const sums = [0];
  for (const vertex of path) sums.push(sums[sums.length - 1] + graph.scores[vertex]);
  let { next } = position;
  let { best } = slice;
  let toBeat = best.objective + roundingOf(problem, best);
  const lastWork = selection.work + budget;
  do {
    if (sums[path.length] + bound.from(next, path) > toBeat && bound.first >= 0) {
      // Go down: take the heaviest vertex that fits.
      selection.add(bound.first);
      sums[path.length + 1] = sums[path.length] + graph.scores[bound.first];
      path.push(bound.first);
      next = bound.first + 1;
    } else if (path.length > fixedCount) {
      if (sums[path.length] > toBeat && path.length >= problem.minSize) {
        best = selection.toFeasibleSet();
        toBeat = best.objective + roundingOf(problem, best);
      }
      // Go back: leave out the vertex that was taken last.
      next = path[path.length - 1] + 1;
      selection.remove(next - 1);
      path.pop();
    } else return { position: undefined, best, work: selection.work };
  } while (selection.work < lastWork);
  return { position: { path, next }, best, work: selection.work };
}

export const sliceTask: Task<Slice, SliceResult> = { module: import.meta.url, run: branch };
