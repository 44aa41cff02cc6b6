import { loadHighs } from "../../core/highs.js";
import type { Task } from "../../core/tasks.js";
import { countEdges } from "../../graph/graph.js";
import { setBit } from "../state/bit-set.js";
import { extendGreedily } from "../state/greedy.js";
import { Incumbent } from "../state/incumbent.js";
import { type FeasibleSet, type Problem, roundingOf, totalScore } from "../state/problem.js";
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

/** Branch and bound looks at the clock and posts its results after this much work: about 20 ms. */
const SLICE_WORK = 2e7;
/** Branch and bound proves most of what it can prove within this work, and so before HiGHS has finished its root. */
const HEAD_START = 2e9;
/** A larger model does not fit in HiGHS's memory, or gets nowhere. */
const MOST_EDGES = 2e6;
/** The work of a simplex iteration and all that goes with it, for each edge of the graph. */
const SIMPLEX_WORK_PER_EDGE = 6;
/** HiGHS's tolerances are absolute, so the greatest cost is scaled to about 2 to this power. */
const SCALE_BITS = 10;
/** However tiny the scores are, the scale must stay a finite number. */
const MOST_SCALE_BITS = 1000;
/** HiGHS's bound holds only to this tolerance, so it is raised by as much. */
const HIGHS_TOLERANCE = 1e-6;
/** Its bounds count only if that tolerance is within this many roundings of the objective: about one part in 10⁸. */
const MOST_ROUNDINGS = 1e4;
/** HiGHS is always given a time limit that is above zero and finite. */
const LEAST_SECONDS = 0.001;
const MOST_SECONDS = 1e9;
/** The relaxation, which finds the cliques for HiGHS, gets work in step with the model's size, up to about 2 s. */
const RELAXATION_WORK_PER_EDGE = 3000;
const MOST_RELAXATION_WORK = 2e9;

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

  /** For each of HiGHS's simplex iterations, branch and bound gets `workPerEdge` for each edge of the graph. */
  async runHighs(workPerEdge: number): Promise<void> {
    const { problem, stop } = this.input;
    const { graph, fixedCount, minSize } = problem;
    const edges = countEdges(graph);
    if (this.isOver()) return;
    const relaxation = new LagrangianRelaxation(problem);
    this.post([], relaxation.tighten(Math.min(MOST_RELAXATION_WORK, RELAXATION_WORK_PER_EDGE * edges), stop));
    if (edges > MOST_EDGES || this.isOver()) return;

    const highs = await loadHighs();
    const { callbackType, modelStatus } = highs.constants;
    // Under an exact size only differences of score matter, so costs count from the lowest.
    const zero = minSize > 0 ? graph.scores[graph.order - 1] : 0;
    const scale = 2 ** Math.min(MOST_SCALE_BITS, SCALE_BITS - Math.ceil(Math.log2(graph.scores[fixedCount] - zero)));
    const offset = totalScore(graph, this.incumbent.best.vertices.slice(0, fixedCount)) + zero * (minSize - fixedCount);
    const costs = graph.scores.map((score, vertex) => (vertex < fixedCount ? 0 : (score - zero) * scale));
    // One score far below the rest can leave their differences too small for HiGHS to see.
    const isPrecise = (): boolean =>
      HIGHS_TOLERANCE / scale <= MOST_ROUNDINGS * roundingOf(problem, this.incumbent.best);
    const unscaled = (bound: number = Infinity): number =>
      Number.isFinite(bound) && isPrecise() ? offset + (bound + HIGHS_TOLERANCE) / scale : Infinity;
    const model = createModel(highs, costs, fixedCount, [...definingRows(problem), ...relaxation.cliques]);
    try {
      model.options.set({
        ...NO_HEURISTICS,
        time_limit: Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, (stop.deadline - now()) / 1000)),
      });
      const held = new Set(this.incumbent.best.vertices);
      if (held.size >= minSize) model.setSolution({ colValue: costs.map((_, vertex) => (held.has(vertex) ? 1 : 0)) });
      const headStart = this.branchWork;
      model.run({
        [callbackType.mipImprovingSolution]: ({ data }): undefined => {
          if (data.mip_solution) this.post(heldIn(data.mip_solution), Infinity);
        },
        [callbackType.mipInterrupt]: (event): undefined => {
          this.post([], unscaled(event.data.mip_dual_bound));
          this.branchUntil(headStart + Number(event.data.mip_total_lp_iterations ?? 0) * edges * workPerEdge);
          if (this.isOver()) event.interrupt();
        },
      });
      const status = model.getModelStatus();
      if (status === modelStatus.infeasible && this.incumbent.best.objective === -Infinity) this.post([], -Infinity);
      if (status !== modelStatus.optimal) return;
      const optimum = heldIn(model.getSolution().colValue);
      this.post(optimum, Infinity);
      if (isPrecise()) this.post([], totalScore(graph, optimum));
    } finally {
      model.dispose();
    }
  }

  private isOver(): boolean {
    return this.incumbent.isSettled() || isStopped(this.input.stop);
  }

  /** Takes a solution, unless `vertices` is empty, and a bound. Then writes the best of each to shared memory. */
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
  await prover.runHighs(SIMPLEX_WORK_PER_EDGE);
  prover.branchUntil(Infinity);
}

export const proofTask: Task<ProofInput, void> = { module: import.meta.url, run: prove };
