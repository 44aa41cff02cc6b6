import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError, messageOf } from "../../core/errors.js";
import { STANDARD_INPUT } from "./input/bytes.js";
import type { SkippedFile } from "./types.js";

export interface Source {
  path: string;
  bytes: number;
  /** Found in a folder, not named by the user. */
  found: boolean;
  /** The subfolder that it is in, which may be named after its stock. */
  subfolder?: string;
  /** A pipe can be read only once, and only by the main thread. */
  piped: boolean;
}

/** The files at `paths`, each once. Folders are searched to any depth, but not for hidden files. */
export function listSources(paths: readonly string[]): { sources: Source[]; skipped: SkippedFile[] } {
  const sources: Source[] = [];
  const skipped: SkippedFile[] = [];
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;

  const visit = (path: string, depth: number, subfolder?: string): void => {
    const stats = statOf(path, depth > 0);
    if (!stats || (depth > 0 && !stats.isFile() && !stats.isDirectory())) {
      skipped.push({ path, reason: "it is a broken link or no ordinary file" });
    } else if (!stats.isDirectory()) {
      if (isNew(resolve(path)))
        sources.push({ path, bytes: stats.size, found: depth > 0, subfolder, piped: !stats.isFile() });
    } else if (isNew(realpathSync(path))) {
      for (const name of namesIn(path)) visit(join(path, name), depth + 1, depth > 0 ? basename(path) : undefined);
    }
  };
  for (const path of paths) {
    if (path !== STANDARD_INPUT) visit(path, 0);
    else if (isNew(path)) sources.push({ path, bytes: 0, found: false, piped: true });
  }
  return { sources, skipped };
}

function statOf(path: string, found: boolean): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (found) return undefined;
    if (/^\w+:\/\//.test(path))
      throw new InputError(`${path} is a web address.`, "Download it, and give the file.", "unreadable-file");
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError(
      missing ? `${path} does not exist.` : `${path} cannot be read (${messageOf(error)}).`,
      "Check the path.",
      "unreadable-file",
    );
  }
}

/** Names that start with ~$ are Excel's lock files. A name such as .SPX.csv is an index, not a hidden file. */
export function isHidden(name: string): boolean {
  return /^(?:\.(?![A-Z\d]+\.csv)|~\$|node_modules$|__MACOSX$)/.test(name);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !isHidden(name))
      .sort();
  } catch (error) {
    throw new InputError(
      `${folder} cannot be listed (${messageOf(error)}).`,
      "Check the folder's permissions.",
      "unreadable-file",
    );
  }
}
