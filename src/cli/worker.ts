import { type RunWorkerOptions, runWorker, WORKER_OPTIONS } from "../operations/worker.js";
import type { Call, CommandSpec } from "./support/command.js";

export const command: CommandSpec<RunWorkerOptions, void> = {
  options: WORKER_OPTIONS,
  examples: ["--queue redis://localhost:6379"],
  long: true,
  run: ({ options, context }: Call<RunWorkerOptions>): Promise<void> => runWorker(options, context),
};
