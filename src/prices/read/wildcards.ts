import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../core/errors.js";

const IGNORES_CASE = process.platform === "win32";

/** A web address may well have a question mark. */
export function isPattern(path: string): boolean {
  return /[*?]/.test(path) && !/^\w+:\/\//.test(path) && !existsSync(path);
}

/**
 * The paths that a shell would make of one with * or ?. Windows's shells leave that to the program.
 * @example expandWildcards("prices/*.csv") // ["prices/AAA.csv", "prices/BBB.csv"]
 */
export function expandWildcards(path: string): string[] {
  if (!isPattern(path)) return [path];
  const found = matching(path);
  if (found.length > 0) return found;
  throw new InputError(`No file matches ${path}.`, "Check the path.", "unreadable-file");
}

function matching(path: string): string[] {
  if (!isPattern(path)) return existsSync(path) ? [path] : [];
  const name = basename(path);
  const source = name
    .replace(/[$()+.[\\\]^{|}]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  // As in a shell, a wildcard does not match the point of a hidden file. Nor does it match Excel's lock files.
  const pattern = new RegExp(`^${/^[*?]/.test(name) ? "(?!\\.|~\\$)" : ""}${source}$`, IGNORES_CASE ? "isu" : "su");
  return matching(dirname(path)).flatMap((folder) =>
    namesIn(folder)
      .filter((each) => pattern.test(each))
      .map((each) => join(folder, each)),
  );
}

/** None where `folder` is a file, or may not be listed. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
