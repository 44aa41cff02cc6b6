import { InputError } from "../../core/errors.js";
import { type Notice, notice, prefixed } from "../../core/notices.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, listed } from "../../core/text.js";
import type { NamedPiece } from "./combine.js";
import type { Settings } from "./options.js";
import { readSources } from "./parallel.js";
import { aboutVolumes, type Problem, problemError } from "./refusal.js";
import { askSiblings } from "./sibling-conventions.js";
import { listSources, type Source } from "./sources.js";
import type { ReadAttempt } from "./text-file.js";
import type { FileReport, SkippedFile } from "./types.js";
import { expandWildcards } from "./wildcards.js";

export interface FilesRead {
  pieces: NamedPiece[];
  reports: FileReport[];
  skipped: SkippedFile[];
  notices: Notice[];
}

/** Reads each table at `paths` into a piece, or refuses if there is none. */
export async function readFiles(paths: string[], settings: Settings, context: RunContext): Promise<FilesRead> {
  const { sources, skipped } = listSources(paths.flatMap(expandWildcards));
  const attempts = await readSources(sources, settings, context);
  const borrowed = await askSiblings(sources, attempts, settings);
  if (settings.counts) attempts.flat().forEach(speakOfVolumes);
  for (const [at, members] of attempts.entries()) {
    skipped.push(...passedOver(sources[at], members, sources.length === 1, settings.skipBad === true));
  }
  const read = attempts.flat().flatMap(({ read }) => read ?? []);
  const reasons = listed(
    skipped.map(({ path, reason }) => `${path} (${reason})`),
    3,
  );
  if (read.length === 0) {
    const what = settings.counts ? "volumes" : "prices";
    throw new InputError(
      `No ${what} were found in ${listed(paths)}${reasons ? `: passed over ${reasons}` : ", which is empty"}.`,
      `Give CSV, text, Excel or Parquet files with dates and ${what}.`,
      "unreadable-file",
    );
  }

  const notices = [...gathered(read.map(({ report, notices }) => [report.path, notices])), ...borrowed];
  if (skipped.length)
    notices.push(notice("files-skipped", `Passed over ${counted(skipped.length, "file")}: ${reasons}.`));
  const pieces = read.map(({ piece, report }) => ({ ...piece, path: report.path }));
  return { pieces, reports: read.map(({ report }) => report), skipped, notices };
}

function speakOfVolumes({ problem, read }: ReadAttempt): void {
  if (problem) Object.assign(problem, { cause: aboutVolumes(problem.cause), fix: aboutVolumes(problem.fix) });
  if (read)
    read.notices = read.notices.map((each) => notice(each.code, aboutVolumes(each.template ?? each.text), each));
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
export function gathered(byFile: [path: string, notices: Notice[]][]): Notice[] {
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
