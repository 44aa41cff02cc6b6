import { InputError } from "../../core/errors.js";
import { noticed, noticesOf } from "../../core/notices.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, listed } from "../../core/text.js";
import { combinePieces, withoutBlanks } from "./combine.js";
import { checkReadOptions } from "./options.js";
import { readSources } from "./parallel.js";
import { type Problem, problemError } from "./refusal.js";
import { applyTotalReturns, compoundReturns } from "./returns.js";
import { askSiblings } from "./siblings.js";
import { listSources, type Source } from "./sources.js";
import type { Outcome } from "./text-file.js";
import type { ReadOptions, ReadResult, SkippedFile } from "./types.js";

/**
 * Reads price files, workbooks and folders into one table; "-" is standard input. The layout of each is found from its
 * content, and what cannot be told is refused with the option that settles it.
 */
export async function readPrices(
  paths: string | readonly string[],
  options: ReadOptions = {},
  context: RunContext = {},
): Promise<ReadResult> {
  const given = [paths].flat();
  if (given.length === 0) throw new InputError("No file was given.", "Name a price file or a folder of them.");
  const settings = await checkReadOptions(options);
  const { sources, skipped } = listSources(given);
  const outcomes = await readSources(sources, settings, context);
  const borrowed = await askSiblings(sources, outcomes, settings);
  for (const [at, members] of outcomes.entries()) {
    skipped.push(...passedOver(sources[at], members, sources.length === 1, options.skipBad === true));
  }
  const read = outcomes.flat().flatMap(({ read }) => read ?? []);
  const reasons = listed(
    skipped.map(({ path, reason }) => `${path} (${reason})`),
    3,
  );
  if (read.length === 0) {
    throw new InputError(
      `No prices were found in ${listed(given)}${reasons ? `: passed over ${reasons}` : ", which is empty"}.`,
      "Give CSV, text or .xlsx files with dates and prices.",
    );
  }

  const warnings = [...gathered(read.map(({ report, warnings }) => [report.path, warnings])), ...borrowed];
  if (skipped.length) warnings.push(`Passed over ${counted(skipped.length, "file")}: ${reasons}.`);
  const { table, returns } = combinePieces(read.map(({ piece, report }) => ({ ...piece, path: report.path })));
  if (options.returns) warnings.push(...compoundReturns(table));
  if (returns) warnings.push(...applyTotalReturns(table, returns));
  const files = read.map(({ report }) => report);
  return {
    table: options.returns || returns ? withoutBlanks(table) : table,
    files,
    skipped,
    ...noticed(noticesOf({ warnings })),
  };
}

/** Lists the members of a source that gave no prices, or throws where one of them must stop the import. */
function passedOver(source: Source, members: Outcome[], alone: boolean, skipBad: boolean): SkippedFile[] {
  const failed = members.flatMap(({ path, problem }) => (problem ? [{ path, problem }] : []));
  const gaveNothing = !source.found && failed.length === members.length;
  const stops = ({ kind }: Problem): boolean =>
    (gaveNothing && alone) || (!skipBad && (kind === "unreadable" || (gaveNothing && kind === "not-prices")));
  const stopping = failed.filter(({ problem }) => stops(problem));
  const first = stopping.find(({ problem }) => problem.kind === "unreadable") ?? stopping[0];
  if (first) {
    const others = alone && members.length === 1 ? "" : " To import the rest without it, add --skip-bad.";
    throw problemError(first.path, { ...first.problem, fix: first.problem.fix + (gaveNothing && alone ? "" : others) });
  }
  return failed.map(({ path, problem: { cause, line } }) => ({
    path,
    reason: line ? `line ${line}: ${cause}` : cause,
  }));
}

/** One warning for all the files that have it. */
function gathered(byFile: [path: string, warnings: string[]][]): string[] {
  const paths = new Map<string, string[]>();
  for (const [path, warnings] of byFile) {
    for (const warning of warnings) {
      if (!paths.has(warning)) paths.set(warning, []);
      paths.get(warning)?.push(path);
    }
  }
  return [...paths].map(([warning, files]) => `${listed(files, 3)}: ${warning}`);
}
