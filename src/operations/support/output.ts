import {
  accessSync,
  constants,
  createWriteStream,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../../core/errors.js";
import type { Noticed } from "../../core/notices.js";
import { refuseValue } from "../../core/validate.js";
import type { Store } from "../../store/store.js";
import type { OperationContext } from "./context.js";
import { checkReplaceable, replaceFile } from "./replace-file.js";

/** What an operation returns in place of the data that it wrote to `out`. */
export interface Written extends Noticed {
  path: string;
}

type Chunks = Iterable<string | Uint8Array>;
type Writer = (chunks: Chunks) => Promise<void>;

/** Matches /dev/fd/3 and /proc/812/fd/3: a file that is open already, and that only its opener may replace. */
const DESCRIPTOR = /^\/(dev|proc\/\d+)\/fd\/\d+$/;
const STANDARD_OUTPUT = ["-", "/dev/stdout", "/dev/fd/1"];
/** How many characters to gather for one write: a graph comes a line at a time. */
const BATCH = 1 << 16;

/** Refuses an `out` that cannot be written, so that no work is done in vain. */
export function checkOutput(out: string | undefined, store: Store, context: OperationContext): void {
  if (out !== undefined) writerFor(out, store, context);
}

/** Whether `format`, or else the ending of `out`, asks for Parquet. That is no text, and so needs a file. */
export function wantsParquet(format: string | undefined, out: string | undefined): boolean {
  if (format !== "parquet") return format === undefined && /\.(?:parquet|parq|pq)$/i.test(out ?? "");
  if (out !== undefined && !STANDARD_OUTPUT.includes(out)) return true;
  throw new InputError("[[format=parquet]] needs a file to write.", "Name one with [[out]].", "conflicting-options");
}

/** Writes to the file `out`, or text for "-" to the context. If that fails, a file that was there is as it was. */
export async function writeOutput(chunks: Chunks, out: string, store: Store, context: OperationContext): Promise<void> {
  await writerFor(out, store, context)(chunks);
}

function writerFor(out: string, store: Store, { write, signal }: OperationContext): Writer {
  if (write && STANDARD_OUTPUT.includes(out)) return (chunks) => write(chunks as Iterable<string>);
  if (out === "-" || out === "") refuseValue("[[out]]", out, "Give it the name of a file.");
  try {
    const stats = statSync(out, { throwIfNoEntry: false });
    if (stats?.isDirectory() || out.endsWith(sep)) throw unwritable(out, "it names a folder");
    const file = followLinks(out);
    if (file === followLinks(store.path) || isSameFile(out, store.path)) {
      throw new InputError(`[[out]] ${out} is the database itself.`, "Choose another file.", "unwritable-file");
    }
    const isStream = DESCRIPTOR.test(file) || (stats !== undefined && !stats.isFile());
    if (isStream) accessSync(out, constants.W_OK);
    else checkReplaceable(file);
    return (chunks) =>
      (isStream
        ? pipeline(Readable.from(batched(chunks)), createWriteStream(out, { flags: "a" }), { signal })
        : replaceFile(file, batched(chunks), signal)
      ).catch((error) => {
        const reason = systemReason(error);
        throw reason ? new Error(`Writing ${out} failed: ${reason}.`, { cause: error }) : error;
      });
  } catch (error) {
    const reason = systemReason(error);
    throw reason ? unwritable(out, reason) : error;
  }
}

/** Such as "no space left on device". Undefined if the error is not the system's. */
function systemReason(error: unknown): string | undefined {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
}

function unwritable(out: string, reason: string): InputError {
  return new InputError(
    `Cannot write ${out}: ${reason}.`,
    "Give [[out]] a file in a folder that exists and that you may write to.",
    "unwritable-file",
  );
}

/** The file that a path leads to, whether or not that exists yet. */
function followLinks(path: string): string {
  const file = join(realpathSync.native(dirname(path)), basename(path));
  if (DESCRIPTOR.test(file) || !lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const target = readlinkSync(file);
  return followLinks(isAbsolute(target) ? target : dirname(file) + sep + target);
}

function isSameFile(a: string, b: string): boolean {
  if (!existsSync(a) || !existsSync(b)) return false;
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}

function* batched(chunks: Chunks): Generator<string | Uint8Array> {
  let batch = "";
  for (const chunk of chunks) {
    if (typeof chunk !== "string") {
      yield chunk;
      continue;
    }
    batch += chunk;
    if (batch.length < BATCH) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}
