// Under `ulimit -v`, memory that is only reserved counts too. Node reserves 10 GB for each WebAssembly memory, of which
// coplex has a few on each thread, unless it is started with the flags below.
import { readFileSync } from "node:fs";
import { InputError, messageOf } from "./errors.js";

const GB = 2 ** 30;
const WASM_PAGE = 2 ** 16;
/** What Node and the prices take, and what a further thread takes, both without WebAssembly. */
const PROCESS_BYTES = 1.5 * GB;
const THREAD_BYTES = 0.4 * GB;
/** The solver's, and HiGHS's. */
const MEMORIES_PER_THREAD = 2;

/** Makes WebAssembly check its own bounds, which is a little slower, and needs no reserve. Node has it from 20.15. */
export const NO_RESERVE_FLAG = "--disable-wasm-trap-handler";

/** In bytes. Infinite where there is none, as on any system but Linux. */
export function addressSpaceLimit(): number {
  try {
    // Such as "Max address space   17179869184   unlimited   bytes"
    const [, bytes] = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1")) ?? [];
    return bytes ? Number(bytes) : Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

/** A memory reserves all that it may grow to. A 16th of 4 GB holds the returns of 10,000 stocks over ten years. */
function memoryBytes(limit: number): number {
  return Math.min(limit / 16, 4 * GB);
}

/** The flags with which Node keeps within `limit`. */
export function nodeFlagsWithin(limit: number): string[] {
  return [NO_RESERVE_FLAG, `--wasm-max-mem-pages=${Math.floor(memoryBytes(limit) / WASM_PAGE)}`];
}

/** How many threads fit within `limit`, beside the main one. Node aborts when one does not. */
export function threadsWithin(limit: number): number {
  const memories = MEMORIES_PER_THREAD * memoryBytes(limit);
  return Math.max(1, Math.floor((limit - PROCESS_BYTES - memories) / (THREAD_BYTES + memories)));
}

/** Such as "WebAssembly.Memory(): could not allocate memory" and "Array buffer allocation failed". */
const NO_MEMORY = /WebAssembly\.Memory|WebAssembly.*Out of memory|Array buffer allocation failed/;

/** An error that says what to do, if `error` comes from a limit on address space. Otherwise `error` itself. */
export function blameAddressSpace(error: unknown): unknown {
  const limit = NO_MEMORY.test(messageOf(error)) ? addressSpaceLimit() : Number.POSITIVE_INFINITY;
  if (!Number.isFinite(limit)) return error;
  const raise = "Raise the limit, as with: ulimit -v unlimited";
  return new InputError(
    `There is too little address space: ulimit -v allows this process ${Number((limit / GB).toFixed(1))} GB.`,
    process.execArgv.includes(NO_RESERVE_FLAG)
      ? raise
      : `${raise}\nOr start Node 20.15 or later with: node ${nodeFlagsWithin(limit).join(" ")}`,
    "too-large",
  );
}

/** Calls `allocate`, and says what to do if the address space has no room. */
export function allocating<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (error) {
    throw blameAddressSpace(error);
  }
}
