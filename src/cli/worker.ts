import type { Command } from "commander";
import type { RunContext } from "../core/tasks.js";
import { STUDY_TASKS } from "../study/queue-tasks.js";
import { addThreadsFlag, type ThreadFlags } from "./support/flags.js";
import { printLabelled } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRun } from "./support/session.js";

export function define(command: Command): void {
  command.requiredOption("--queue <url>", "the Redis server that sweep and walk-forward are given with --queue");
  addThreadsFlag(command);
  addExamples(command, "--queue redis://localhost:6379");

  onRun<ThreadFlags & { queue: string }>(command, async ({ queue, threads }) => {
    const { serveQueue } = await import("../runner/queue/worker.js");
    const onNotice = (notice: string): void => printLabelled("worker", notice);
    await running(threads, (context) =>
      serveQueue(queue, { ...(context as Required<RunContext>), tasks: STUDY_TASKS, onNotice }),
    );
  });
}
