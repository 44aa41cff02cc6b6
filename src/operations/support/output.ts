import { createWriteStream, existsSync, statSync } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { InputError, messageOf } from "../../core/errors.js";
import type { Noticed } from "../../core/notices.js";
import { refuseValue } from "../../core/validate.js";
import type { Store } from "../../store/store.js";
import type { OperationContext } from "./context.js";

/** What an operation returns in place of the data that it wrote to `out`. */
export interface Written extends Noticed {
  path: string;
}

/** Writes text to the file `out`, or for "-" to the context. */
export async function writeOutput(
  chunks: Iterable<string>,
  out: string,
  store: Store,
  { write }: OperationContext,
): Promise<void> {
  if (out === "-") return write ? write(chunks) : refuseValue("[[out]]", out, "Give it the name of a file.");
  if (isSameFile(out, store.path)) {
    throw new InputError(`[[out]] ${out} is the database itself.`, "Choose another file.", "unwritable-file");
  }
  try {
    await pipeline(Readable.from(chunks), createWriteStream(out));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall !== "open") throw error;
    throw new InputError(
      `Cannot write ${out}: ${messageOf(error)}.`,
      "Give [[out]] a file in a folder that exists and that you may write to.",
      "unwritable-file",
    );
  }
}

function isSameFile(a: string, b: string): boolean {
  if (!existsSync(a) || !existsSync(b)) return false;
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}
