import { rmSync } from "node:fs";
import type { Assignment, Job } from "./protocol.js";
import type { Workers } from "./workers.js";

/** Enough that a page finds how each job that it began has ended. */
const MOST_ENDED = 50;

/** Commands that run on with no request waiting for them. */
export class Jobs {
  private readonly jobs = new Map<number, { job: Job; cancellation: AbortController }>();
  private lastId = 0;

  constructor(private readonly workers: Workers) {}

  list(): Job[] {
    return Array.from(this.jobs.values(), ({ job }) => job);
  }

  start(assignment: Assignment): Job {
    const ended = this.list().filter(({ state }) => state !== "running");
    for (const { id } of ended.slice(0, -MOST_ENDED)) this.jobs.delete(id);
    const job: Job = { id: ++this.lastId, command: assignment.route, state: "running" };
    const cancellation = new AbortController();
    this.jobs.set(job.id, { job, cancellation });
    void this.follow(job, assignment, cancellation.signal);
    return job;
  }

  /** Whether there is such a job. */
  cancel(id: number): boolean {
    this.jobs.get(id)?.cancellation.abort();
    return this.jobs.has(id);
  }

  cancelAll(): void {
    for (const id of this.jobs.keys()) this.cancel(id);
  }

  private async follow(job: Job, assignment: Assignment, signal: AbortSignal): Promise<void> {
    const answer = await this.workers.run(assignment, {
      signal,
      onNews: (news) => Object.assign(job, "study" in news ? { result: news.study } : news),
    });
    if ("error" in answer) {
      Object.assign(job, signal.aborted ? { state: "cancelled" } : { state: "failed", error: answer.error });
      return;
    }
    if ("file" in answer) rmSync(answer.file, { force: true });
    else job.result = JSON.parse(answer.json).id ?? undefined;
    job.state = "done";
  }
}
