import type { Progress, RunContext } from "../../core/tasks.js";
import { inert } from "./print.js";

/** npm and npx pass on a Ctrl-C that has already arrived, so a second one this soon is the same one. */
const ECHO_MS = 500;
const REDRAW_MS = 100;

/** Runs `work` with progress on a terminal, and with Ctrl-C as its signal. A second Ctrl-C exits. */
export async function running<Result>(work: (context: RunContext) => Promise<Result>): Promise<Result> {
  const interruption = new AbortController();
  let interruptedAt = Number.POSITIVE_INFINITY;
  const interrupt = (): void => {
    if (performance.now() - interruptedAt > ECHO_MS) process.exit(1);
    interruptedAt = Math.min(interruptedAt, performance.now());
    interruption.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const onProgress = process.stderr.isTTY ? progressLine() : undefined;
  try {
    return await work({ signal: interruption.signal, onProgress });
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    if (onProgress) process.stderr.write("\r\x1b[K");
  }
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
