// V8 does not count shared or WebAssembly memory, and lets hundreds of megabytes of it pile up before it collects any.
// A command ends before that matters, but the app does not.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** A collection takes some tens of milliseconds, so it waits until the process has grown by this share. */
const GROWTH = 0.04;

let collect: (() => void) | undefined;
let leastBytes = 0;

/** Collects this thread's garbage once its present work is done, if the process has grown since it last did. */
export function collectGarbageSoon(): void {
  setImmediate(() => {
    const bytes = process.memoryUsage.rss();
    leastBytes = Math.min(leastBytes, bytes);
    if (bytes < leastBytes * (1 + GROWTH)) return;
    if (!collect) setFlagsFromString("--expose-gc");
    collect ??= runInNewContext("gc") as () => void;
    collect();
    leastBytes = process.memoryUsage.rss();
  });
}
