// Some settings Node takes only as it starts. A command that needs them runs in a second Node, and the first ends as that does.
import { readFileSync, statSync } from "node:fs";
import { addressSpaceLimit, NO_RESERVE_FLAG, nodeFlagsWithin } from "../../core/address-space.js";

const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Set for the second Node. */
const RELAUNCHED = "COPLEX_RELAUNCHED";
/** Has glibc ask Linux for memory in pages of 2 MB, as numpy does. In pages of 4 KB, getting it is a fifth of the work. */
const HUGE_PAGES = "glibc.malloc.hugetlb=1";
/** From this size of the files on, huge pages save more time than a second Node takes to start. */
const BYTES_FOR_HUGE_PAGES = 16 * 2 ** 20;

/**
 * Collecting garbage and compiling go on beside the work, and take its cores. These spare the first collections, and on
 * Node 20 the compiling of code that is used only briefly. Later versions do not know the second.
 */
const LARGE_RUN_FLAGS = [
  "--min-semi-space-size=8",
  ...(process.version.startsWith("v20.") ? ["--interrupt-budget=500000"] : []),
];

/** Whether a second Node has run the command. */
export async function relaunchIfBetter(command: string, args: string[]): Promise<boolean> {
  if (process.env[RELAUNCHED] === String(process.ppid)) {
    // A first Node that is killed can pass nothing on, but its channel closes.
    process.once("disconnect", () => process.kill(process.pid, "SIGKILL")).channel?.unref();
    return false;
  }
  const flags = flagsForAddressSpace();
  const huge = flags.length === 0 && ["import", "pick"].includes(command) && gainsByHugePages(args);
  if (flags.length === 0 && !huge) return false;
  const { fork } = await import("node:child_process");
  const env = { ...process.env, [RELAUNCHED]: String(process.pid), ...(huge && { GLIBC_TUNABLES: HUGE_PAGES }) };
  const child = fork(process.argv[1], args, {
    execArgv: [...(huge ? LARGE_RUN_FLAGS : flags), ...process.execArgv],
    env,
  });
  const passOn = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  const ending = await new Promise<{ status: number | null; signal: NodeJS.Signals | null } | undefined>((resolve) => {
    child.on("exit", (status, signal) => resolve({ status, signal }));
    child.on("error", () => child.pid ?? resolve(undefined));
  });
  for (const signal of PASSED_ON) process.off(signal, passOn);
  if (!ending) return false;
  process.exitCode = ending.status ?? 1;
  if (ending.signal) process.kill(process.pid, ending.signal);
  return true;
}

function flagsForAddressSpace(): string[] {
  const limit = addressSpaceLimit();
  if (!Number.isFinite(limit) || process.execArgv.includes(NO_RESERVE_FLAG)) return [];
  return process.allowedNodeEnvironmentFlags.has(NO_RESERVE_FLAG) ? nodeFlagsWithin(limit) : [];
}

/** Whether the arguments name large files, on a system that gives huge pages only to those who ask. */
function gainsByHugePages(args: string[]): boolean {
  // Whoever tunes Node or glibc is left alone. And an open file, such as /dev/fd/63, is not handed on.
  const isTuned = process.execArgv.length > 0 || process.env.GLIBC_TUNABLES !== undefined;
  if (process.platform !== "linux" || isTuned || args.some((arg) => /\/(?:dev|proc)\//.test(arg))) return false;
  let bytes = 0;
  const isLarge = args.some((arg) => {
    bytes += attempt(() => statSync(arg).size) ?? 0;
    return bytes >= BYTES_FOR_HUGE_PAGES;
  });
  const text = (path: string): string => attempt(() => readFileSync(path, "latin1")) ?? "";
  // This is glibc's name from 2.34 on, about when it got the setting.
  return (
    isLarge &&
    text("/sys/kernel/mm/transparent_hugepage/enabled").includes("[madvise]") &&
    text("/proc/self/maps").includes("/libc.so.6")
  );
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
