import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "vitest";

const folder = process.env.COPLEX_REFERENCE_DATA;

export const referencePath = (...parts) => join(folder, ...parts);

/** The rows of a tab-separated reference file, keyed by its header. */
export function referenceRows(path) {
  const [header, ...rows] = readFileSync(referencePath(path), "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column] ?? ""])));
}

/** A suite that needs something outside npm. Without it the suite says that it skipped, or fails if it is `required`. */
export function describeNeeding(need, present, name, suite, required = Boolean(process.env.CI)) {
  if (present) return describe(name, suite);
  return describe(name, () => {
    it(`needs ${need}`, (context) => {
      if (required) throw new Error(`${name}: ${need} is missing, and CI skips nothing`);
      process.stderr.write(`skipped "${name}": it needs ${need}\n`);
      context.skip();
    });
  });
}

/** The data cannot be installed, so even CI may go without it. */
export const describeWithReference = (name, suite) =>
  describeNeeding("COPLEX_REFERENCE_DATA", folder, name, suite, false);
