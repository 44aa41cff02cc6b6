import { createWriteStream, existsSync, statSync } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { InputError, messageOf } from "../../core/errors.js";
import { databasePath, type GlobalFlags } from "./session.js";

/** Writes text to the file that `--out` names, or else to stdout. */
export async function writeOutput(chunks: Iterable<string>, flags: GlobalFlags & { out?: string }): Promise<void> {
  const { out } = flags;
  if (out === undefined || out === "-") return pipeline(Readable.from(chunks), process.stdout, { end: false });
  if (isSameFile(out, databasePath(flags)))
    throw new InputError(`--out ${out} is the database itself.`, "Choose another file.");
  try {
    await pipeline(Readable.from(chunks), createWriteStream(out));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall !== "open") throw error;
    throw new InputError(
      `Cannot write ${out}: ${messageOf(error)}.`,
      "Give --out a file in a folder that exists and that you may write to.",
    );
  }
}

function isSameFile(a: string, b: string): boolean {
  if (!existsSync(a) || !existsSync(b)) return false;
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}
