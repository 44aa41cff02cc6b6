// What the main thread and the sentry share: when the command was first asked to stop.

/** npm and npx pass on a Ctrl-C that has already arrived, so a second one this soon is the same one. */
const ECHO_MS = 500;

/** What a Ctrl-C or a SIGTERM asks for: to finish with what there is, or to exit at once. */
export type Request = "finish" | "exit";

export class Interrupts {
  /** `first` is in shared memory. It holds the process's high-resolution time at the first interrupt, and 0 before. */
  constructor(readonly first: BigInt64Array = new BigInt64Array(new SharedArrayBuffer(8))) {}

  /** Notes an interrupt that has just arrived. */
  record(): Request {
    Atomics.compareExchange(this.first, 0, 0n, process.hrtime.bigint());
    return this.echoLeft() > 0 ? "finish" : "exit";
  }

  /** For how many more milliseconds an interrupt counts as an echo of the first. */
  echoLeft(): number {
    const first = Atomics.load(this.first, 0);
    return first === 0n ? 0 : Math.max(0, ECHO_MS - Number(process.hrtime.bigint() - first) / 1e6);
  }
}
