import { basename } from "node:path";
import { listed } from "../../core/text.js";
import { PRICE_ROLES, roleOf } from "./cells/header-names.js";
import { volumeNameOf } from "./cells/volume-names.js";
import { type Archive, isArchive, openArchive } from "./input/archive.js";
import { type Peeked, peek, STANDARD_INPUT, withBytes } from "./input/bytes.js";
import { stemOf } from "./layout/file-name.js";
import type { Naming } from "./layout/plan.js";
import { empty, notPrices, quoted, Refusal, wrongOption } from "./refusal.js";
import type { Source } from "./sources.js";
import { type Job, type ReadAttempt, readText } from "./text-file.js";

const FIELD_SHEETS: readonly unknown[] = ["open", "high", "low", "volume", "event"];
/** What is not the ticker in "ACME_volume" or "volume-ACME". */
const VOLUME_IN_NAME = /^(?:volumes?(?:[-_ .]+|$))|[-_ .]+vol(?:umes?)?$/i;

export function displayPath(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/** Reads one file: a text gives one attempt, and a workbook or zip one for each of its members. */
export async function readSource(source: Source, job: Job): Promise<ReadAttempt[]> {
  const path = displayPath(source.path);
  const naming = namingOf(source.piped ? "" : source.path, job, source.subfolder);
  try {
    const read = async (bytes: Peeked): Promise<ReadAttempt[]> =>
      isArchive(bytes)
        ? readArchive(path, await openArchive(bytes, job.settings.returns), naming, job)
        : [await readText(path, bytes, naming, job)];
    return await withBytes(source.path, read, job.signal);
  } catch (error) {
    if (error instanceof Refusal) return [refused(path, error)];
    throw error;
  }
}

function refused(path: string, { problem }: Refusal): ReadAttempt {
  return { path, problem, proven: {}, open: [], borrowed: {} };
}

function namingOf(path: string, { settings }: Job, subfolder?: string): Naming {
  const whole = stemOf(basename(path));
  const stem = settings.counts ? whole.replace(VOLUME_IN_NAME, "") : whole;
  const sources: Naming["sources"] = [[stem, "the file's name"]];
  return { stem, sources: subfolder ? [...sources, [subfolder, "the folder's name"]] : sources };
}

async function readArchive(
  path: string,
  { workbook, members }: Archive,
  naming: Naming,
  job: Job,
): Promise<ReadAttempt[]> {
  const { counts } = job.settings;
  const ofVolumes = counts ? members.find(({ name }) => volumeNameOf(name)?.kind === "shares") : undefined;
  const sheet = ofVolumes?.name ?? job.settings.sheet;
  const chosen = members.filter(({ name }) => !workbook || name === (sheet ?? name));
  if (members.length === 0) throw empty("it is empty");
  if (chosen.length === 0) {
    const names = listed(
      members.map(({ name }) => quoted(name)),
      15,
    );
    throw wrongOption(`it has no sheet ${quoted(sheet ?? "")}`, `Give [[sheet]] one of ${names}.`);
  }
  // The sheets were written out as UTF-8, whatever the flag says of the text files beside them.
  const memberJob = workbook ? { ...job, settings: { ...job.settings, encoding: undefined } } : job;
  const several = members.filter(({ bytes }) => bytes.length > 0).length > 1;
  const attempts: ReadAttempt[] = [];
  for (const { name, bytes } of chosen) {
    const memberPath = workbook && members.length === 1 ? path : `${path} [${name}]`;
    const role = roleOf(name);
    if (workbook && chosen.length > 1 && FIELD_SHEETS.includes(role) && !/^[A-Z]{1,4}$/.test(name)) {
      attempts.push(
        refused(memberPath, notPrices("its name says that it holds no closing prices", "Choose it with [[sheet]].")),
      );
      continue;
    }
    const own: Naming["sources"] =
      (role && PRICE_ROLES.includes(role)) || ofVolumes ? [] : [[name, "the sheet's name"]];
    const sources = several ? [...own, ...naming.sources] : [...naming.sources, ...own];
    const attempt = await readText(
      memberPath,
      await peek([bytes]),
      workbook ? { ...naming, sources } : namingOf(name, job),
      memberJob,
    );
    if (workbook && attempt.read) Object.assign(attempt.read.report, { encoding: "xlsx", delimiter: "" });
    attempts.push(attempt);
  }
  return attempts;
}
