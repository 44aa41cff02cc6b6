import { type Executor, inProcess, type RunContext } from "../../core/tasks.js";
import { rootOf, sliceTask, type TreePosition } from "../proof/branch-and-bound.js";
import { extendGreedily } from "../state/greedy.js";
import type { Incumbent } from "../state/incumbent.js";
import { type FeasibleSet, totalScore } from "../state/problem.js";
import { halt, isStopped, now, type StopCondition, stopAt } from "../state/stop-condition.js";
import type { Algorithm } from "../types.js";
import type { Budget } from "./budget.js";
import { admit } from "./elite-pool.js";
import { GraspTotals } from "./grasp-statistics.js";
import { type Job, runInOrder } from "./ordered-jobs.js";
import { batchTask, type IterationResult, type Strategy } from "./strategies.js";
import { StrategyScheduler } from "./strategy-scheduler.js";

/** A search starts on this thread, since this much work costs less than starting others and bringing them up to speed. */
const LOCAL_WORK = 2e8;
/** With a whole budget below this it stays there: too little would be left to repay the threads. */
const LOCAL_BUDGET = 1.25 * LOCAL_WORK;
/** Above this order a single iteration may keep this thread from hearing a signal. */
const LOCAL_ORDER = 4000;
/** A batch gets the work done so far divided by this, so that no one batch is a large part of the search. */
const BATCH_WORK_DIVISOR = 64;
/** About 20 ms: long enough to repay sending a job to a thread, and short enough to act on its result soon. */
const MOST_JOB_WORK = 2e7;
/** Jobs planned ahead cannot use the latest results. So they start few, and grow by one every few batches. */
const FIRST_PENDING = 2;
const BATCHES_PER_EXTRA_PENDING = 4;
/** Enough to keep a large machine busy. It cannot depend on the threads, or the answer would. */
const MOST_PENDING = 64;
/**
 * Branch and bound gets as much work as the iterations up to this point, and then grows only by the square root of
 * theirs: proofs tend to come soon or never.
 */
const EVEN_BRANCHING_WORK = 4e7;

/** Iterations of one algorithm, on any number of threads. For "hybrid", slices of branch and bound run among them. */
export class Search {
  /** The iterations absorbed so far, and their work. Branch and bound's is counted apart, in `branchWork`. */
  iterations = 0;
  work = 0;
  readonly graspTotals = new GraspTotals();
  /** How far branch and bound has come. */
  position: TreePosition;
  private readonly began = now();
  private readonly scheduler: StrategyScheduler;
  private elite: readonly FeasibleSet[];
  /** Iterations planned, whether or not they are absorbed. It is also the next one's number. */
  private planned = 0;
  private batches = 0;
  private branchWork = 0;
  /** Whether a slice is pending. Each starts where the last ended, so only one can be. */
  private branching = false;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly algorithm: Algorithm,
    private readonly seed: number,
    private readonly context: RunContext,
  ) {
    this.scheduler = new StrategyScheduler(algorithm, incumbent.problem.minSize > 0);
    this.elite = [extendGreedily(incumbent.problem)];
    this.position = rootOf(incumbent.problem);
    // GRASP is a baseline, so it gets no such help.
    if (algorithm === "hybrid") incumbent.offer(this.elite[0]);
    // Under an exact size, the incumbent holds a fit, which the greedy solution may not match.
    if (incumbent.best.objective > this.elite[0].objective) this.elite = [incumbent.best];
  }

  /** Searches on within `budget`, which is a first part of `whole`. */
  run(budget: Budget, whole: Budget = budget): Promise<void> {
    const { incumbent, began } = this;
    return this.runUntil(stopAt(budget.deadline), budget, () => {
      const elapsed = (now() - began) / (whole.deadline - began);
      const done = Math.min(1, Math.max(this.work / whole.work, this.iterations / whole.iterations, elapsed));
      this.context.onProgress?.({ stage: "searching", done, total: 1, detail: incumbent.describe() });
      const isBrief = this.work < LOCAL_WORK || whole.work < LOCAL_BUDGET;
      return isBrief && incumbent.problem.graph.order <= LOCAL_ORDER ? inProcess : (this.context.executor ?? inProcess);
    });
  }

  /** Searches on, quietly, beside another task that shares `stop`. */
  runBeside(stop: StopCondition): Promise<void> {
    const budget = { work: Infinity, iterations: Infinity, deadline: stop.deadline };
    return this.runUntil(stop, budget, () => this.context.executor ?? inProcess);
  }

  private async runUntil(stop: StopCondition, budget: Budget, executor: () => Executor): Promise<void> {
    const { signal } = this.context;
    const end = (): void => halt(stop);
    if (signal?.aborted) end();
    signal?.addEventListener("abort", end);
    try {
      const unwanted = await runInOrder({
        next: (pending) => (isStopped(stop) ? undefined : this.plan(pending, budget, stop)),
        executor,
        isOver: () => this.incumbent.isSettled(),
      });
      end();
      await Promise.allSettled(unwanted);
    } finally {
      end();
      signal?.removeEventListener("abort", end);
    }
  }

  /** Early results steer the search most, so at first few jobs are planned ahead, and short ones. */
  private plan(pending: number, budget: Budget, stop: StopCondition): Job | undefined {
    if (pending >= Math.min(MOST_PENDING, FIRST_PENDING + this.batches / BATCHES_PER_EXTRA_PENDING)) return undefined;
    if (this.planned >= budget.iterations || this.scheduler.plannedWork() >= budget.work) return undefined;
    const jobWork = Math.min(MOST_JOB_WORK, this.work / BATCH_WORK_DIVISOR);
    const allowance = Math.min(this.work, Math.sqrt(EVEN_BRANCHING_WORK * this.work)) - this.branchWork;
    if (this.algorithm === "hybrid" && !this.branching && allowance > jobWork) {
      return this.planSlice(Math.min(allowance, MOST_JOB_WORK));
    }
    return this.planBatch(jobWork, budget.iterations - this.planned, stop);
  }

  private planBatch(work: number, mostIterations: number, stop: StopCondition): Job {
    const { problem } = this.incumbent;
    const { elite, seed } = this;
    const chosen = elite[0].vertices.slice(problem.fixedCount);
    const { strategy, count } = this.scheduler.plan(
      work,
      elite[0].objective,
      totalScore(problem.graph, chosen) / chosen.length,
    );
    const batch = { problem, strategy, elite, seed, first: this.planned, count: Math.min(count, mostIterations), stop };
    this.planned += batch.count;
    return async (executor) => {
      const results = await executor.run(batchTask, batch);
      return (): void => this.absorb(strategy, results);
    };
  }

  private absorb(strategy: Strategy, results: IterationResult[]): void {
    this.batches++;
    for (const result of results) {
      this.iterations++;
      this.work += result.work;
      this.scheduler.record(strategy, result);
      this.graspTotals.record(result);
      this.elite = admit(this.elite, result);
      this.incumbent.offer(result, result.endedAt);
      if (this.incumbent.isSettled()) return;
    }
  }

  private planSlice(budget: number): Job {
    const { problem, best } = this.incumbent;
    const slice = { problem, position: this.position, best, budget };
    this.branching = true;
    return async (executor) => {
      const result = await executor.run(sliceTask, slice);
      return (): void => {
        const found = extendGreedily(problem, result.best.vertices);
        this.branching = false;
        this.branchWork += result.work;
        this.elite = admit(this.elite, found);
        this.incumbent.offer(found);
        if (result.position) this.position = result.position;
        else this.incumbent.tightenUpperBound(found.objective);
      };
    };
  }
}
