import type { RunContext } from "../../core/tasks.js";

/** How an operation runs, and how it reaches whoever called it. */
export interface OperationContext extends RunContext {
  /** Takes the text of `out: "-"`. */
  write?: (chunks: Iterable<string>) => Promise<void>;
  /** Told what a queue or a worker is waiting for. */
  onStatus?: (status: string) => void;
  /** Called once with the id of a stored study, as soon as it has one. */
  onStudy?: (id: number) => void;
}
