// A worker process of the app. The server sends it one assignment at a time, and may then send "cancel".
import { rmSync } from "node:fs";
import { collectGarbageSoon } from "../../core/garbage.js";
import type { Progress } from "../../core/tasks.js";
import { LastingPool } from "../../runner/lasting-pool.js";
import type { Answer, Assignment, News, WorkerSetup } from "../protocol.js";
import { answer } from "./answer.js";
import { Cache } from "./cache.js";

const setup: WorkerSetup = JSON.parse(process.argv[2]);
const keeping = setup.memory > 0 ? { cache: new Cache(setup.memory), executor: new LastingPool() } : undefined;
let cancellation = new AbortController();

const send = (message: News | { answer: Answer }): void => void process.send?.(message, undefined, {}, () => {});

/** Progress comes far more often than a page can show it. */
const PROGRESS_MS = 100;

function progressSender(): (progress: Progress) => void {
  let sentAt = performance.now();
  return (progress) => {
    if (performance.now() - sentAt < PROGRESS_MS) return;
    sentAt = performance.now();
    send({ progress });
  };
}

async function work(assignment: Assignment): Promise<void> {
  cancellation = new AbortController();
  const context = {
    signal: cancellation.signal,
    executor: keeping?.executor,
    onProgress: progressSender(),
    onStudy: (study: number): void => send({ study }),
  };
  const answered = await answer(assignment, { ...setup, memo: keeping?.cache, context });
  await keeping?.executor.settled();
  send({ answer: answered });
  keeping?.cache.trim();
  collectGarbageSoon();
}

process.on("message", (message: Assignment | "cancel") =>
  message === "cancel" ? cancellation.abort() : work(message),
);
// A terminal sends these to every process, and the server decides what follows from them.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
// The server was killed, and has left the uploads behind.
process.on("disconnect", () => {
  try {
    rmSync(setup.scratch, { recursive: true, force: true });
  } finally {
    process.kill(process.pid, "SIGKILL");
  }
});
