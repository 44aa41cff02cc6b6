// All work is done in other processes, one request at a time in each. Unlike a thread, a process has a working folder
// of its own, which keeps a request away from the user's files, and it can be ended whatever it is computing.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { CANCELLED, failure } from "./failures.js";
import type { Answer, Assignment, News, WorkerSetup } from "./protocol.js";

/** How long a cancelled request has to end by itself, before its process is ended and what that kept is lost. */
const GRACE_MS = 4000;
/** After this long without work, a process that is not a pool's last is ended. */
const IDLE_MS = 20_000;

export interface Listener {
  signal: AbortSignal;
  onNews?: (news: News) => void;
}

class WorkerProcess {
  private readonly child: ChildProcess;
  readonly ended: Promise<unknown>;
  alive = true;
  idleTimer: NodeJS.Timeout | undefined;

  constructor(setup: WorkerSetup) {
    this.child = fork(new URL("../../dist/app/worker/main.js", import.meta.url), [JSON.stringify(setup)], {
      cwd: setup.scratch,
      // Left to itself, glibc comes to take large graphs from its heap, which then fragments and is never given back.
      env: { MALLOC_MMAP_THRESHOLD_: String(2 ** 18), ...process.env },
      execArgv: process.execArgv.filter((flag) => /wasm|max-old-space/.test(flag)),
      stdio: ["ignore", "ignore", "inherit", "ipc"],
      serialization: "advanced",
    });
    // Sending to a process that has just died is an error too, and its exit says all that is needed.
    this.child.on("error", () => {});
    this.ended = once(this.child, "exit")
      .catch(() => this.child.kill("SIGKILL"))
      .finally(() => {
        this.alive = false;
      });
  }

  run(assignment: Assignment, { signal, onNews }: Listener): Promise<Answer> {
    const { child } = this;
    return new Promise((resolve) => {
      let deadline: NodeJS.Timeout | undefined;
      const cancel = (): void => {
        child.send("cancel");
        deadline = setTimeout(() => this.end(), GRACE_MS);
      };
      const finish = (answer: Answer): void => {
        clearTimeout(deadline);
        signal.removeEventListener("abort", cancel);
        child.off("message", hear).off("exit", die).off("error", die);
        resolve(answer);
      };
      const hear = (message: News | { answer: Answer }): void =>
        "answer" in message ? finish(message.answer) : onNews?.(message);
      const die = (): void => {
        this.end();
        finish(signal.aborted ? CANCELLED : DIED);
      };
      child.on("message", hear).on("exit", die).on("error", die).send(assignment);
      signal.addEventListener("abort", cancel);
    });
  }

  /** SQLite undoes an unfinished write when the database is next opened. */
  end(): void {
    clearTimeout(this.idleTimer);
    this.alive = false;
    this.child.kill("SIGKILL");
  }
}

const DIED = failure(
  500,
  "failed",
  "The work stopped short, perhaps for want of memory. The database is whole.",
  "Try again, with fewer stocks or a shorter window if it recurs.",
);

/** Up to `most` processes, which take requests in the order of their coming. */
export class Workers {
  private readonly idle: WorkerProcess[] = [];
  private readonly waiting: (() => void)[] = [];
  private readonly running = new Set<Promise<Answer>>();
  private busy = 0;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly most: number,
  ) {}

  /** Starts a process now, so that the first request does not wait for it. */
  warm(): this {
    this.idle.push(new WorkerProcess(this.setup));
    return this;
  }

  run(assignment: Assignment, listener: Listener): Promise<Answer> {
    const answer = this.runInTurn(assignment, listener).finally(() => this.running.delete(answer));
    this.running.add(answer);
    return answer;
  }

  /** Waits for the requests that are running, which the caller has cancelled, and ends every process. */
  async close(): Promise<void> {
    await Promise.all(this.running);
    for (const worker of this.idle) worker.end();
    await Promise.all(this.idle.map(({ ended }) => ended));
  }

  private async runInTurn(assignment: Assignment, listener: Listener): Promise<Answer> {
    if (this.busy < this.most) this.busy++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (listener.signal.aborted) return CANCELLED;
      const worker = this.take();
      const answer = await worker.run(assignment, listener);
      this.release(worker);
      return answer;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  private take(): WorkerProcess {
    for (let worker = this.idle.pop(); worker; worker = this.idle.pop()) {
      clearTimeout(worker.idleTimer);
      if (worker.alive) return worker;
    }
    return new WorkerProcess(this.setup);
  }

  private release(worker: WorkerProcess): void {
    if (!worker.alive) return;
    this.idle.push(worker);
    worker.idleTimer = setTimeout(() => {
      if (this.idle.length < 2) return;
      this.idle.splice(this.idle.indexOf(worker), 1);
      worker.end();
    }, IDLE_MS).unref();
  }
}
