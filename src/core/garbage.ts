// V8 does not count shared or WebAssembly memory, and lets hundreds of megabytes of it pile up before it collects any.
// A command ends before that matters, but the app does not.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** A collection takes some tens of milliseconds. Amid work it waits until the process has grown by this share. */
const BUSY_GROWTH = 0.04;
/** After so long without work, far less is worth it. */
const IDLE_MS = 500;
const IDLE_GROWTH = 0.005;

let collect: (() => void) | undefined;
let leastBytes = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** Collects this thread's garbage once its present work is done, if the process has grown since it last did. */
export function collectGarbageSoon(): void {
  setImmediate(collectBeyond, BUSY_GROWTH);
  clearTimeout(idleTimer);
  idleTimer = setTimeout(collectBeyond, IDLE_MS, IDLE_GROWTH).unref();
}

function collectBeyond(growth: number): void {
  const bytes = process.memoryUsage.rss();
  leastBytes = Math.min(leastBytes, bytes);
  if (bytes < leastBytes * (1 + growth)) return;
  if (!collect) setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc") as () => void;
  collect();
  leastBytes = process.memoryUsage.rss();
}
