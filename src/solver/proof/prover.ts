import { loadHighs } from "../../core/highs.js";
import type { Task } from "../../core/tasks.js";
import { countEdges } from "../../graph/graph.js";
import { setBit } from "../state/bit-set.js";
import { extendGreedily, Incumbent } from "../state/incumbent.js";
import { type FeasibleSet, type Problem, totalScore } from "../state/problem.js";
import { isStopped, now, type StopCondition } from "../state/stop-condition.js";
import { branch, type TreePosition } from "./branch-and-bound.js";
import { createModel, definingRows, heldIn } from "./integer-program.js";
import { LagrangianRelaxation } from "./lagrangian-relaxation.js";

/** Shared memory in which a prover keeps its results up to date, since its thread may be ended at any moment. */
export interface SharedResults {
  /** A bit set. */
  best: Int32Array;
  /** These hold one number each. */
  bound: Float64Array;
  foundAt: Float64Array;
}

export interface ProofInput {
  problem: Problem;
  best: FeasibleSet;
  position: TreePosition;
  target: number | undefined;
  shared: SharedResults;
  stop: StopCondition;
}

const SLICE_WORK = 2e7;
/** Branch and bound proves most of what it can prove within this work, and so before HiGHS has finished its root. */
const HEAD_START = 2e9;
/** A larger model does not fit in HiGHS's memory, or gets nowhere. */
const MOST_EDGES = 2e6;
/** The work of a simplex iteration and all that goes with it, for each edge of the graph. */
const ITERATION_WORK = 6;
/** HiGHS's tolerances are absolute, so the highest score is scaled to about 2 to this power. */
const SCALE_BITS = 10;

/**
 * Works until the optimum is proven. Branch and bound wins on dense graphs and under a size limit, HiGHS where the
 * solutions are large; so they share the thread, in turns measured by work, which keeps the result repeatable.
 */
export class Prover {
  private readonly incumbent: Incumbent;
  private position: TreePosition;
  private branchWork = 0;

  constructor(private readonly input: ProofInput) {
    this.incumbent = new Incumbent(input.problem, input.target);
    this.incumbent.offer(input.best);
    this.position = input.position;
  }

  branchUntil(work: number): void {
    const { problem } = this.input;
    while (this.branchWork < work && !this.isOver()) {
      const result = branch({ problem, position: this.position, best: this.incumbent.best, budget: SLICE_WORK });
      this.branchWork += result.work;
      this.position = result.position ?? this.position;
      this.post(result.best.vertices, result.position ? Infinity : result.best.objective);
    }
  }

  /** For each of HiGHS's simplex iterations, branch and bound gets `turn` units of work an edge. */
  async runHighs(turn: number): Promise<void> {
    const { problem, stop } = this.input;
    const { graph, fixedCount } = problem;
    const edges = countEdges(graph);
    if (this.isOver()) return;
    const relaxation = new LagrangianRelaxation(problem);
    this.post([], relaxation.tighten(Math.min(2e9, 3000 * edges), stop));
    if (edges > MOST_EDGES || this.isOver()) return;

    const highs = await loadHighs();
    const { callbackType, modelStatus } = highs.constants;
    const scale = 2 ** Math.min(1000, SCALE_BITS - Math.ceil(Math.log2(graph.scores[fixedCount])));
    const fixedScore = totalScore(graph, this.incumbent.best.vertices.slice(0, fixedCount));
    const costs = graph.scores.map((score, vertex) => (vertex < fixedCount ? 0 : score * scale));
    const unscaled = (bound: number = Infinity): number =>
      Number.isFinite(bound) ? fixedScore + (bound + 1e-6) / scale : Infinity;
    const model = createModel(highs, costs, fixedCount, [...definingRows(problem), ...relaxation.cliques]);
    try {
      model.options.set({
        ...NO_HEURISTICS,
        time_limit: Math.min(1e9, Math.max(0.001, (stop.deadline - now()) / 1000)),
      });
      const held = new Set(this.incumbent.best.vertices);
      model.setSolution({ colValue: costs.map((_, vertex) => (held.has(vertex) ? 1 : 0)) });
      const headStart = this.branchWork;
      model.run({
        [callbackType.mipImprovingSolution]: ({ data }): undefined => {
          if (data.mip_solution) this.post(heldIn(data.mip_solution), Infinity);
        },
        [callbackType.mipInterrupt]: (event): undefined => {
          this.post([], unscaled(event.data.mip_dual_bound));
          this.branchUntil(headStart + Number(event.data.mip_total_lp_iterations ?? 0) * edges * turn);
          if (this.isOver()) event.interrupt();
        },
      });
      if (model.getModelStatus() !== modelStatus.optimal) return;
      const optimum = heldIn(model.getSolution().colValue);
      this.post(optimum, totalScore(graph, optimum));
    } finally {
      model.dispose();
    }
  }

  private isOver(): boolean {
    return this.incumbent.isSettled() || isStopped(this.input.stop);
  }

  private post(vertices: readonly number[], bound: number): void {
    const { incumbent } = this;
    const { problem, shared } = this.input;
    if (vertices.length > 0) incumbent.offer(extendGreedily(problem, vertices));
    incumbent.tightenUpperBound(bound);
    const best = new Int32Array(shared.best.length);
    for (const vertex of incumbent.best.vertices) setBit(best, vertex);
    shared.best.set(best);
    shared.foundAt[0] = incumbent.foundAt;
    shared.bound[0] = incumbent.upperBound;
  }
}

/** The warm start is better than what these would find. */
const NO_HEURISTICS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

export async function prove(input: ProofInput): Promise<void> {
  const prover = new Prover(input);
  prover.branchUntil(HEAD_START);
  await prover.runHighs(ITERATION_WORK);
  prover.branchUntil(Infinity);
}

export const proofTask: Task<ProofInput, void> = { module: import.meta.url, run: prove };
