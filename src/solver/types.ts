import type { Graph } from "../graph/graph.js";
import type { Algorithm, SearchOptions } from "./options.js";

export type { Algorithm, SearchOptions };

/** Pairs of vertices: a list, or the edges of a graph on the same vertices. */
export type Pairs = readonly (readonly [number, number])[] | Graph;

/** What a solution must respect besides k. */
export interface Limits {
  maxSize?: number;
  /** Exactly this many vertices, in place of `maxSize`. Those that score 0 or less may then be held too. */
  size?: number;
  /** Vertices in every solution, whatever their score. */
  fixed?: readonly number[];
  /** At most `limit` vertices from each group. `of[v]` is v's group, from 0, or −1 for none. */
  groups?: { of: Int32Array; limit: number };
  /** Pairs that are never both held, whatever k is. They need not be edges. */
  conflicts?: Pairs;
  /** At most `limit` vertices that are not among `held`, the fixed ones included. */
  newcomers?: { held: readonly number[]; limit: number };
}

export interface SolveOptions extends SearchOptions, Limits {
  /** No chosen vertex has more than k − 1 chosen neighbours. Default 2. */
  k?: number;
  /** Stop on reaching this objective. */
  target?: number;
  /** Feasible solutions to start from. The answer is never worse than the best of them. */
  starts?: readonly (readonly number[])[];
}

/** The figures by which the thesis judges GRASP. */
export interface GraspStatistics {
  constructionSeconds: number;
  localSearchSeconds: number;
  /** The share of iterations in which local search improved the constructed solution. */
  hitRate: number;
  /** The mean relative gain of local search over the constructed solution, in the iterations where it gained. */
  meanImprovement: number;
}

export interface Solution {
  /** Ascending. */
  vertices: number[];
  objective: number;
  /** No feasible solution has a greater objective. */
  upperBound: number;
  /** True only with a proof. */
  optimal: boolean;
  interrupted: boolean;
  algorithm: Algorithm;
  iterations: number;
  seconds: number;
  /** When the answer was first reached. */
  secondsToBest: number;
  /** Only from "grasp". */
  statistics?: GraspStatistics;
}
