import { once } from "node:events";
import { addressSpaceLimit, NO_RESERVE_FLAG, nodeFlagsWithin } from "../../core/address-space.js";

const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Under `ulimit -v`, Node needs flags that it takes only as it starts. This then runs the command in a second Node that
 * has them, ends as that one does, and returns true.
 */
export async function relaunchIfLimited(): Promise<boolean> {
  const limit = addressSpaceLimit();
  if (!Number.isFinite(limit) || !process.allowedNodeEnvironmentFlags.has(NO_RESERVE_FLAG)) return false;
  if (process.execArgv.includes(NO_RESERVE_FLAG)) {
    // A first Node that is killed can pass nothing on, but its channel closes.
    process.once("disconnect", () => process.kill(process.pid, "SIGKILL")).channel?.unref();
    return false;
  }
  const { fork } = await import("node:child_process");
  const [, program, ...args] = process.argv;
  const child = fork(program, args, { execArgv: [...nodeFlagsWithin(limit), ...process.execArgv] });
  const passOn = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  const [status, fatalSignal] = await once(child, "exit");
  for (const signal of PASSED_ON) process.off(signal, passOn);
  process.exitCode = status ?? 1;
  if (fatalSignal) process.kill(process.pid, fatalSignal);
  return true;
}
