import { type Executor, inProcess, type RunContext } from "../core/tasks.js";
import { type Place, rootOf, sliceTask } from "./branch.js";
import { admit } from "./elite.js";
import { Mix } from "./mix.js";
import { type Job, runPipeline } from "./pipeline.js";
import { type Candidate, totalScore } from "./problem.js";
import { complete, type Standing } from "./standing.js";
import { GraspTotals } from "./statistics.js";
import { halt, isStopped, now, type Stop, stopAt } from "./stop.js";
import { batchTask, type Outcome, type Strategy } from "./strategies.js";
import type { Algorithm } from "./types.js";

/** A run ends at the first of these that it reaches. All count from the start of the search. */
export interface Budget {
  work: number;
  iterations: number;
  /** By `now()`. */
  deadline: number;
}

/** Work that costs less than starting threads. */
const LOCAL_WORK = 1e8;
/** Above this order a single iteration may keep this thread from hearing a signal. */
const LOCAL_ORDER = 4000;
const MOST_BATCH_WORK = 2e7;
const MOST_PENDING = 64;

/** Iterations of one algorithm, on any number of threads. For "hybrid", slices of branch and bound run among them. */
export class Search {
  iterations = 0;
  work = 0;
  readonly graspTotals = new GraspTotals();
  /** How far branch and bound has come. */
  place: Place;
  private readonly began = now();
  private readonly mix: Mix;
  private elite: readonly Candidate[];
  private planned = 0;
  private batches = 0;
  private branchWork = 0;
  private branching = false;

  constructor(
    private readonly standing: Standing,
    private readonly algorithm: Algorithm,
    private readonly seed: number,
    private readonly context: RunContext,
  ) {
    this.mix = new Mix(algorithm);
    this.elite = [complete(standing.problem)];
    this.place = rootOf(standing.problem);
    // GRASP is a baseline, so it gets no such help.
    if (algorithm === "hybrid") standing.offer(this.elite[0]);
  }

  /** Searches on within `budget`, which is a first part of `whole`. */
  run(budget: Budget, whole: Budget = budget): Promise<void> {
    const { standing, began } = this;
    return this.runUntil(stopAt(budget.deadline), budget, () => {
      const elapsed = (now() - began) / (whole.deadline - began);
      const done = Math.min(1, Math.max(this.work / whole.work, this.iterations / whole.iterations, elapsed));
      this.context.onProgress?.({ stage: "searching", done, total: 1, detail: standing.describe() });
      const isBrief = this.work < LOCAL_WORK || whole.work < 2.5 * LOCAL_WORK;
      return isBrief && standing.problem.graph.order <= LOCAL_ORDER ? inProcess : (this.context.executor ?? inProcess);
    });
  }

  /** Searches on, quietly, beside another task that shares `stop`. */
  runBeside(stop: Stop): Promise<void> {
    const budget = { work: Infinity, iterations: Infinity, deadline: stop.deadline };
    return this.runUntil(stop, budget, () => this.context.executor ?? inProcess);
  }

  private async runUntil(stop: Stop, budget: Budget, executor: () => Executor): Promise<void> {
    const { signal } = this.context;
    const end = (): void => halt(stop);
    if (signal?.aborted) end();
    signal?.addEventListener("abort", end);
    try {
      const unwanted = await runPipeline({
        next: (pending) => (isStopped(stop) ? undefined : this.plan(pending, budget, stop)),
        executor,
        isOver: () => this.standing.isSettled(),
      });
      end();
      await Promise.allSettled(unwanted);
    } finally {
      end();
      signal?.removeEventListener("abort", end);
    }
  }

  /** Early results steer the search most, so at first few jobs are planned ahead, and short ones. */
  private plan(pending: number, budget: Budget, stop: Stop): Job | undefined {
    if (pending >= Math.min(MOST_PENDING, 2 + this.batches / 4)) return undefined;
    if (this.planned >= budget.iterations || this.mix.plannedWork() >= budget.work) return undefined;
    const jobWork = Math.min(MOST_BATCH_WORK, this.work / 64);
    // Proofs tend to come soon or never, so their share falls as the search goes on.
    const allowance = Math.min(this.work, Math.sqrt(4e7 * this.work)) - this.branchWork;
    if (this.algorithm === "hybrid" && !this.branching && allowance > jobWork) {
      return this.planSlice(Math.min(allowance, MOST_BATCH_WORK));
    }
    return this.planBatch(jobWork, budget.iterations - this.planned, stop);
  }

  private planBatch(work: number, mostIterations: number, stop: Stop): Job {
    const { problem } = this.standing;
    const { elite, seed } = this;
    const chosen = elite[0].vertices.slice(problem.fixedCount);
    const { strategy, count } = this.mix.plan(
      work,
      elite[0].objective,
      totalScore(problem.graph, chosen) / chosen.length,
    );
    const batch = { problem, strategy, elite, seed, first: this.planned, count: Math.min(count, mostIterations), stop };
    this.planned += batch.count;
    return async (executor) => {
      const outcomes = await executor.run(batchTask, batch);
      return (): void => this.absorb(strategy, outcomes);
    };
  }

  private absorb(strategy: Strategy, outcomes: Outcome[]): void {
    this.batches++;
    for (const outcome of outcomes) {
      this.iterations++;
      this.work += outcome.work;
      this.mix.record(strategy, outcome);
      this.graspTotals.record(outcome);
      this.elite = admit(this.elite, outcome);
      this.standing.offer(outcome, outcome.endedAt);
      if (this.standing.isSettled()) return;
    }
  }

  private planSlice(budget: number): Job {
    const { problem, best } = this.standing;
    const slice = { problem, place: this.place, best, budget };
    this.branching = true;
    return async (executor) => {
      const outcome = await executor.run(sliceTask, slice);
      return (): void => {
        const found = complete(problem, outcome.best.vertices);
        this.branching = false;
        this.branchWork += outcome.work;
        this.elite = admit(this.elite, found);
        this.standing.offer(found);
        if (outcome.place) this.place = outcome.place;
        else this.standing.lowerBound(found.objective);
      };
    };
  }
}
