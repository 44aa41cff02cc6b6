// Writes a file so that it is wholly the new one or wholly the old: first to a draft beside it, which is then renamed.
import { randomBytes } from "node:crypto";
import { accessSync, constants, createReadStream, createWriteStream, rmSync, statSync, writeFileSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";

/** The folder may not be changed, or the file is a mount of its own. The file itself may still be writable. */
const FIXED_IN_PLACE = ["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV"];
const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const PERMISSIONS = 0o777;

const isFixedInPlace = (error: unknown): boolean =>
  FIXED_IN_PLACE.includes((error as NodeJS.ErrnoException).code ?? "");

export function draftIn(folder: string): string {
  return join(folder, `.coplex-${randomBytes(6).toString("hex")}.tmp`);
}

/** Creates an empty draft for `file`, and gives its path. Throws if `file` could not be replaced. */
function createDraft(file: string): string {
  const old = statSync(file, { throwIfNoEntry: false });
  if (old) accessSync(file, constants.W_OK);
  const create = (folder: string): string => {
    const draft = draftIn(folder);
    // The draft of a file that may be private is private, until it gets that file's permissions.
    writeFileSync(draft, "", { flag: "wx", mode: old ? 0o600 : 0o666 });
    return draft;
  };
  try {
    return create(dirname(file));
  } catch (error) {
    if (old && isFixedInPlace(error)) return create(tmpdir());
    throw error;
  }
}

/** Throws the system's error if `replaceFile` could not begin. */
export function checkReplaceable(file: string): void {
  rmSync(createDraft(file));
}

/** `file` is no symbolic link. It keeps its permissions, and its owner where the system allows that. */
export async function replaceFile(
  file: string,
  chunks: Iterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const draft = createDraft(file);
  const discard = (): void => rmSync(draft, { force: true });
  const release = beforeProcessEnds(discard);
  try {
    await fill(draft, chunks, file, signal);
    await rename(draft, file).catch((error) => {
      if (!isFixedInPlace(error)) throw error;
      return pipeline(createReadStream(draft), createWriteStream(file));
    });
  } finally {
    discard();
    release();
  }
}

async function fill(
  draft: string,
  chunks: Iterable<string | Uint8Array>,
  file: string,
  signal?: AbortSignal,
): Promise<void> {
  const handle = await open(draft, "r+");
  try {
    for (const chunk of chunks) {
      await handle.writeFile(chunk);
      signal?.throwIfAborted();
    }
    await handle.sync();
    const old = statSync(file, { throwIfNoEntry: false });
    if (!old) return;
    // Only root may give a file away, and some file systems have neither owners nor permissions.
    await handle
      .chown(old.uid, old.gid)
      .catch(() => handle.chown(-1, old.gid))
      .catch(() => {});
    await handle.chmod(old.mode & PERMISSIONS).catch(() => {});
  } finally {
    await handle.close();
  }
}

/** Calls `cleanUp` if the process exits, or gets a signal that ends it. Gives the function that calls this off. */
export function beforeProcessEnds(cleanUp: () => void): () => void {
  const unheard = FATAL_SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  const release = (): void => {
    process.off("exit", cleanUp);
    for (const signal of unheard) process.off(signal, die);
  };
  const die = (signal: NodeJS.Signals): void => {
    cleanUp();
    release();
    process.kill(process.pid, signal);
  };
  process.on("exit", cleanUp);
  for (const signal of unheard) process.on(signal, die);
  return release;
}
