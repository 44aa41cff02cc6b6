import type { Graph } from "../../graph/graph.js";
import { listBits } from "../state/bit-set.js";
import { type Problem, RELATIVE_ROUNDING } from "../state/problem.js";
import { isStopped, type StopCondition } from "../state/stop-condition.js";
import { growClique, neighboursOf } from "./cliques.js";

/** Prices need many sweeps to settle: this many, or on a large budget one for each `WORK_PER_SWEEP` of it. */
const LEAST_SWEEPS = 100;
const WORK_PER_SWEEP = 1e6;
/**
 * Softness, as a share of the highest score, falls by the first of these to the second. A soft start moves the prices
 * fast, and a hard end makes them fit the true problem.
 */
const SOFTNESS_FALL = 0.3;
const FINAL_SOFTNESS = 0.003;
/** A sweep tries this many new cliques: enough to make progress, and so few that repricing keeps most of the work. */
const LEAST_CLIQUES_PER_SWEEP = 10;
const MOST_CLIQUES_PER_SWEEP = 50;
/** Beyond the least number, a sweep stops trying cliques once it has spent the budget divided by this on them. */
const CLIQUE_BUDGET_DIVISOR = 50;
/** The work of each step, in the units of `Selection.work`. A change here changes what a seed finds. */
const WORK = {
  reprice: 50,
  perRepricedVertex: 6,
  perSortedVertex: 150,
  growClique: 300,
  perCliqueCandidate: 3,
  perSummedVertex: 2,
};

/** No solution holds more than `capacity` of `vertices`. */
export interface Row {
  vertices: number[];
  capacity: number;
  /** Whether every solution holds exactly so many. */
  isEquation?: boolean;
}

interface PricedRow extends Row {
  price: number;
}

/** The rows that the limits give: on size first, then on each group and on newcomers, then on the neighbours of each fixed vertex. */
export function limitRows(problem: Problem): Row[] {
  const { graph, k, minSize, maxSize, fixedCount, groupOf, groupCount, groupLimit, newcomers } = problem;
  const all = Array.from(groupOf.keys());
  const groups = Array.from({ length: groupCount }, (): Row => ({ vertices: [], capacity: groupLimit }));
  for (const vertex of all) groups[groupOf[vertex]]?.vertices.push(vertex);
  if (newcomers) groups.push({ vertices: listBits(newcomers), capacity: problem.newcomerLimit });
  const around = all
    .slice(0, fixedCount)
    .map((vertex): Row => ({ vertices: listBits(neighboursOf(graph, vertex)), capacity: k - 1 }));
  return [{ vertices: all, capacity: maxSize, isEquation: minSize > 0 }, ...groups, ...around];
}

/**
 * A Lagrangian relaxation of the limits and of the clique inequalities (at most k from any clique, and one from any
 * clique of conflicts). Each row has a price, and a vertex's profit is its score less the prices of its rows. Whatever
 * the prices, no solution beats the worth of all capacities plus all positive profits. Good prices are sought a row at
 * a time, on a smoothed problem in which a vertex is held in part, by its profit over a `softness` that falls from
 * sweep to sweep.
 */
export class LagrangianRelaxation {
  cliques: PricedRow[] = [];
  work = 0;
  private readonly limits: PricedRow[];
  private readonly profits: Float64Array;
  private softness: number;
  private nextSeed = 0;

  constructor(private readonly problem: Problem) {
    this.limits = limitRows(problem).map((row): PricedRow => ({ ...row, price: 0 }));
    this.profits = problem.graph.scores.slice();
    this.softness = this.profits[problem.fixedCount];
    if (problem.minSize === 0) return;
    // Under an exact size only differences of score matter, so its price starts at a middling score.
    const { scores, order } = problem.graph;
    const middle = scores[Math.min(order - 1, Math.max(problem.minSize, (problem.fixedCount + order) >> 1))];
    this.raisePrice(this.limits[0], middle);
    this.softness = this.softness - middle || this.softness - scores[order - 1] || 1;
  }

  /** Lowers the bound with about `budget` units of work, and returns it. */
  tighten(budget: number, stop: StopCondition): number {
    const highestScore = this.softness;
    const sweeps = Math.max(LEAST_SWEEPS, budget / WORK_PER_SWEEP);
    let best = Infinity;
    for (let sweep = 1, progress = 0; progress < 1 && !isStopped(stop); sweep++) {
      this.softness = highestScore * (SOFTNESS_FALL * (1 - progress) ** 2 + FINAL_SOFTNESS);
      for (const row of this.limits) this.reprice(row);
      for (const row of this.cliques) this.reprice(row);
      this.cliques = this.cliques.filter(({ price }) => price > 0);
      this.addViolatedCliques(this.work + budget / CLIQUE_BUDGET_DIVISOR);
      best = Math.min(best, this.bound());
      progress = Math.max(sweep / sweeps, this.work / budget);
    }
    return best;
  }

  /** How much of `vertex` the smoothed problem holds, from 0 to 1: half of it at a profit of zero. */
  private share(vertex: number): number {
    if (vertex < this.problem.fixedCount) return 1;
    const share = 0.5 + this.profits[vertex] / this.softness;
    return share < 0 ? 0 : Math.min(share, 1);
  }

  /** One Newton step towards the price at which the row is just full. */
  private reprice(row: PricedRow): void {
    let excess = -row.capacity;
    let partial = 0;
    for (const vertex of row.vertices) {
      const share = this.share(vertex);
      excess += share;
      if (share > 0 && share < 1) partial++;
    }
    // The price moves by at most the softness, and only an equation's goes below zero.
    const step = Math.max(-1, Math.min(1, excess / (partial + 1)));
    this.raisePrice(row, Math.max(row.isEquation ? -Infinity : -row.price, this.softness * step));
    this.work += WORK.reprice + WORK.perRepricedVertex * row.vertices.length;
  }

  private raisePrice(row: PricedRow, change: number): void {
    row.price += change;
    for (const vertex of row.vertices) this.profits[vertex] -= change;
  }

  /** Grows cliques from the vertices held, the most profitable first, and keeps those that hold too many. */
  private addViolatedCliques(lastWork: number): void {
    const { graph, k, conflicts } = this.problem;
    const { profits } = this;
    // The first limit is on size. A vertex that cannot pay that price is not held at all.
    const leastScore = this.limits[0].price - this.softness;
    const preferred = Array.from(profits.keys())
      .filter((vertex) => graph.scores[vertex] > leastScore)
      .sort((u, v) => profits[v] - profits[u]);
    const seeds = preferred.filter((vertex) => this.share(vertex) > 0);
    this.work += WORK.perSortedVertex * preferred.length;
    const mostTries = Math.min(MOST_CLIQUES_PER_SWEEP, seeds.length);
    for (let tried = 0; tried < mostTries; tried++) {
      if (tried >= LEAST_CLIQUES_PER_SWEEP && this.work >= lastWork) break;
      const seed = seeds[this.nextSeed++ % seeds.length];
      this.tryClique(graph, k, seed, preferred);
      if (conflicts) this.tryClique(conflicts, 1, seed, preferred);
    }
  }

  private tryClique(graph: Graph, capacity: number, seed: number, preferred: readonly number[]): void {
    const row = { vertices: growClique(graph, seed, preferred), capacity, price: 0 };
    this.work += WORK.growClique + WORK.perCliqueCandidate * preferred.length + row.vertices.length * graph.stride;
    this.reprice(row);
    if (row.price > 0) this.cliques.push(row);
  }

  /** From the prices alone, so that no rounding carries over from sweep to sweep. */
  private bound(): number {
    const { graph, fixedCount, minSize } = this.problem;
    const profits = graph.scores.slice();
    let bound = 0;
    for (const { vertices, capacity, price } of [...this.limits, ...this.cliques]) {
      bound += capacity * price;
      // A negative price on size may cancel others far greater than the bound, which must cover their rounding.
      if (minSize > 0) bound += RELATIVE_ROUNDING * capacity * Math.abs(price);
      for (const vertex of vertices) profits[vertex] -= price;
      this.work += WORK.perSummedVertex * vertices.length;
    }
    return profits.reduce((sum, profit, vertex) => sum + (vertex < fixedCount ? profit : Math.max(0, profit)), bound);
  }
}
