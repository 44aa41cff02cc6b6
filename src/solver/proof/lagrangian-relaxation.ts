import { listBits } from "../state/bit-set.js";
import type { Problem } from "../state/problem.js";
import { isStopped, type StopCondition } from "../state/stop-condition.js";
import { growClique, neighboursOf } from "./cliques.js";

const CLIQUES_PER_SWEEP = 50;

/** No solution holds more than `capacity` of `vertices`. */
export interface Row {
  vertices: number[];
  capacity: number;
}

interface PricedRow extends Row {
  price: number;
}

/** The rows that the limits give: on size first, then on each group, then on the neighbours of each fixed vertex. */
export function limitRows({ graph, k, maxSize, fixedCount, groupOf, groupCount, groupLimit }: Problem): Row[] {
  const all = Array.from(groupOf.keys());
  const groups = Array.from({ length: groupCount }, (): Row => ({ vertices: [], capacity: groupLimit }));
  for (const vertex of all) groups[groupOf[vertex]]?.vertices.push(vertex);
  const around = all
    .slice(0, fixedCount)
    .map((vertex): Row => ({ vertices: listBits(neighboursOf(graph, vertex)), capacity: k - 1 }));
  return [{ vertices: all, capacity: maxSize }, ...groups, ...around];
}

/**
 * A Lagrangian relaxation of the limits and of the clique inequalities (at most k from any clique). Each row has a
 * price, and a vertex's profit is its score less the prices of its rows. Whatever the prices, no solution beats the
 * worth of all capacities plus all positive profits. Good prices are sought a row at a time, on a smoothed problem in
 * which a vertex is held in part, by its profit over a `softness` that falls from sweep to sweep.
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
  }

  /** Lowers the bound with about `budget` units of work, and returns it. */
  tighten(budget: number, stop: StopCondition): number {
    const first = this.softness;
    const sweeps = Math.max(100, budget / 1e6);
    let best = Infinity;
    for (let sweep = 1, progress = 0; progress < 1 && !isStopped(stop); sweep++) {
      this.softness = first * (0.3 * (1 - progress) ** 2 + 0.003);
      for (const row of this.limits) this.reprice(row);
      for (const row of this.cliques) this.reprice(row);
      this.cliques = this.cliques.filter(({ price }) => price > 0);
      this.addViolatedCliques(this.work + budget / 50);
      best = Math.min(best, this.bound());
      progress = Math.max(sweep / sweeps, this.work / budget);
    }
    return best;
  }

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
    const change = Math.max(-row.price, this.softness * Math.max(-1, Math.min(1, excess / (partial + 1))));
    row.price += change;
    for (const vertex of row.vertices) this.profits[vertex] -= change;
    this.work += 50 + 6 * row.vertices.length;
  }

  private addViolatedCliques(lastWork: number): void {
    const { graph, k } = this.problem;
    const { profits } = this;
    const leastScore = this.limits[0].price - this.softness;
    const preferred = Array.from(profits.keys())
      .filter((vertex) => graph.scores[vertex] > leastScore)
      .sort((u, v) => profits[v] - profits[u]);
    const seeds = preferred.filter((vertex) => this.share(vertex) > 0);
    this.work += 150 * preferred.length;
    for (
      let tried = 0;
      tried < Math.min(CLIQUES_PER_SWEEP, seeds.length) && (tried < 10 || this.work < lastWork);
      tried++
    ) {
      const row = {
        vertices: growClique(graph, seeds[this.nextSeed++ % seeds.length], preferred),
        capacity: k,
        price: 0,
      };
      this.work += 300 + 3 * preferred.length + row.vertices.length * graph.stride;
      this.reprice(row);
      if (row.price > 0) this.cliques.push(row);
    }
  }

  /** From the prices alone, so that no rounding carries over from sweep to sweep. */
  private bound(): number {
    const { graph, fixedCount } = this.problem;
    const profits = graph.scores.slice();
    let bound = 0;
    for (const { vertices, capacity, price } of [...this.limits, ...this.cliques]) {
      bound += capacity * price;
      for (const vertex of vertices) profits[vertex] -= price;
      this.work += 2 * vertices.length;
    }
    return profits.reduce((sum, profit, vertex) => sum + (vertex < fixedCount ? profit : Math.max(0, profit)), bound);
  }
}
