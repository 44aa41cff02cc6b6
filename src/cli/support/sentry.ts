// A thread that hears Ctrl-C, however busy the main thread is. Node delivers signal events to the main thread alone, and
// only between its tasks. But on any thread, Ctrl-C breaks off a script that was run with `breakOnSigint`.
import { runInThisContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import { Interrupts } from "./interrupts.js";

/** How long the main thread has to exit by itself, which it does if it is not computing. */
const GRACE_MS = 200;
/** Outside every script Ctrl-C kills. Scripts are nested, so that an echo that follows at once finds one still running. */
const NESTED_SCRIPTS = 4;

const interrupts = new Interrupts(workerData);
let exiting = false;

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Passes each Ctrl-C on to the main thread, and returns after one that asks to exit. */
function listen(depth: number): void {
  while (!exiting) {
    Object.assign(globalThis, { wait: (): void => (depth > 1 ? listen(depth - 1) : sleep(Number.POSITIVE_INFINITY)) });
    try {
      runInThisContext("wait()", { breakOnSigint: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      const request = interrupts.record();
      exiting = request === "exit";
      parentPort?.postMessage(request);
    }
  }
}

listen(NESTED_SCRIPTS);
sleep(GRACE_MS);
// With no script running, this ends the process. SQLite undoes an unfinished write when the database is next opened.
process.kill(process.pid, "SIGINT");
