import { InputError } from "../../core/errors.js";
import { type Notice, notice, noticed, prefixed } from "../../core/notices.js";
import { asFlag, nameOptions } from "../../core/option-names.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, listed } from "../../core/text.js";
import { combinePieces, withoutBlanks } from "./combine.js";
import { checkReadOptions } from "./options.js";
import { readSources } from "./parallel.js";
import { type Problem, problemError } from "./refusal.js";
import { applyTotalReturns, compoundReturns } from "./returns.js";
import { askSiblings } from "./sibling-conventions.js";
import { listSources, type Source } from "./sources.js";
import type { ReadAttempt } from "./text-file.js";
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
  const attempts = await readSources(sources, settings, context);
  const borrowed = await askSiblings(sources, attempts, settings);
  for (const [at, members] of attempts.entries()) {
    skipped.push(...passedOver(sources[at], members, sources.length === 1, settings.skipBad === true));
  }
  const read = attempts.flat().flatMap(({ read }) => read ?? []);
  const reasons = listed(
    skipped.map(({ path, reason }) => `${path} (${reason})`),
    3,
  );
  if (read.length === 0) {
    throw new InputError(
      `No prices were found in ${listed(given)}${reasons ? `: passed over ${reasons}` : ", which is empty"}.`,
      "Give CSV, text or .xlsx files with dates and prices.",
      "unreadable-file",
    );
  }

  const notices = [...gathered(read.map(({ report, notices }) => [report.path, notices])), ...borrowed];
  if (skipped.length)
    notices.push(notice("files-skipped", `Passed over ${counted(skipped.length, "file")}: ${reasons}.`));
  const { table, returns } = combinePieces(read.map(({ piece, report }) => ({ ...piece, path: report.path })));
  if (settings.returns) notices.push(...compoundReturns(table));
  if (returns) notices.push(...applyTotalReturns(table, returns));
  return {
    table: settings.returns || returns ? withoutBlanks(table) : table,
    files: read.map(({ report }) => report),
    skipped: skipped.map(({ path, reason }) => ({ path, reason: nameOptions(reason, asFlag) })),
    ...noticed(notices),
  };
}

/** Lists the members of a source that gave no prices, or throws where one of them must stop the import. */
function passedOver(source: Source, members: ReadAttempt[], alone: boolean, skipBad: boolean): SkippedFile[] {
  const failed = members.flatMap(({ path, problem }) => (problem ? [{ path, problem }] : []));
  const gaveNothing = !source.found && failed.length === members.length;
  const stops = ({ kind }: Problem): boolean =>
    (gaveNothing && alone) || (!skipBad && (kind === "unreadable" || (gaveNothing && kind === "not-prices")));
  const stopping = failed.filter(({ problem }) => stops(problem));
  const first = stopping.find(({ problem }) => problem.kind === "unreadable") ?? stopping[0];
  if (first) {
    const others = alone && members.length === 1 ? "" : " To import the rest without it, add [[skipBad=true]].";
    throw problemError(first.path, { ...first.problem, fix: first.problem.fix + (gaveNothing && alone ? "" : others) });
  }
  return failed.map(({ path, problem: { cause, line } }) => ({
    path,
    reason: line ? `line ${line}: ${cause}` : cause,
  }));
}

/** One notice for all the files that have it, headed by their paths. */
function gathered(byFile: [path: string, notices: Notice[]][]): Notice[] {
  const byText = new Map<string, { first: Notice; paths: string[]; tickers: Set<string> }>();
  for (const [path, notices] of byFile) {
    for (const each of notices) {
      const group = byText.get(each.text) ?? { first: each, paths: [], tickers: new Set<string>() };
      group.paths.push(path);
      for (const ticker of each.tickers) group.tickers.add(ticker);
      byText.set(each.text, group);
    }
  }
  return [...byText.values()].map(({ first, paths, tickers }) =>
    prefixed(`${listed(paths, 3)}: `, first, { tickers: [...tickers] }),
  );
}
