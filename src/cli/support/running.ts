import { Worker } from "node:worker_threads";
import type { Progress, RunContext } from "../../core/tasks.js";
import { Interrupts, type Request } from "./interrupts.js";
import { inert, printLabelled } from "./print.js";

const REDRAW_MS = 100;

/** Runs `work` with progress on a terminal, and with Ctrl-C as its signal. A second Ctrl-C exits. */
export async function running<Result>(work: (context: RunContext) => Promise<Result>): Promise<Result> {
  const interruption = new AbortController();
  const stopListening = onInterrupt((request) => (request === "exit" ? exitNow() : interruption.abort()));
  const onProgress = process.stderr.isTTY ? progressLine() : undefined;
  try {
    return await work({ signal: interruption.signal, onProgress });
  } finally {
    stopListening();
    if (onProgress) process.stderr.write("\r\x1b[K");
  }
}

function exitNow(): void {
  // Exiting waits for pending file operations, which on a named pipe or a dead network drive never end. A signal does not.
  if (!process.getActiveResourcesInfo().some((resource) => resource.startsWith("FSReq"))) process.exit(1);
  process.removeAllListeners("SIGINT").kill(process.pid, "SIGINT");
}

/** This thread hears SIGTERM, and hears Ctrl-C until the sentry has started and taken that over. */
function onInterrupt(obey: (request: Request) => void): () => void {
  const interrupts = new Interrupts();
  const hear = (): void => obey(interrupts.record());
  process.on("SIGINT", hear).on("SIGTERM", hear);
  const sentry = new Worker(new URL("./sentry.js", import.meta.url), {
    workerData: interrupts.first,
    execArgv: [],
    // It compiles next to nothing, and the default counts against `ulimit -v`.
    resourceLimits: { codeRangeSizeMb: 16 },
  });
  sentry.on("error", (error) => printLabelled("warning", `Ctrl-C may be heard late: ${error.message}`));
  sentry.on("message", obey).unref();
  const stop = (): void => {
    process.off("SIGINT", hear).off("SIGTERM", hear);
    void sentry.terminate();
  };
  // An echo that is still to come must not kill the command before it has printed its result.
  return () => void setTimeout(stop, interrupts.echoLeft()).unref();
}

function progressLine(): (progress: Progress) => void {
  let start = { stage: "", done: 0, at: 0 };
  let drawnAt = performance.now();
  return ({ stage, done, total, detail }) => {
    const now = performance.now();
    if (stage !== start.stage) start = { stage, done, at: now };
    if (now - drawnAt < REDRAW_MS) return;
    drawnAt = now;
    const seconds = (((now - start.at) / 1000) * (total - done)) / (done - start.done);
    const parts = [
      Number.isFinite(total) && total > 0 ? `${stage} ${Math.floor((100 * done) / total)}%` : stage,
      detail,
      Number.isFinite(seconds) && seconds >= 0 && `${duration(seconds)} left`,
    ];
    process.stderr.write(
      `\r${inert(parts.filter(Boolean).join(", ")).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`,
    );
  };
}

function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
