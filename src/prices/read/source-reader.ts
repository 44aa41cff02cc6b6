import { basename } from "node:path";
import querystring from "node:querystring";
import { dayNumber, isoDate } from "../../core/dates.js";
import { notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { type Day, isoDateOf, parseDate } from "./cells/dates.js";
import { PRICE_ROLES, roleOf } from "./cells/header-names.js";
import { volumeNameOf } from "./cells/volume-names.js";
import { type Archive, isArchive, isParquet, type Member, openArchive } from "./input/archive.js";
import { checkRest, type Peeked, peek, STANDARD_INPUT, wholeOf, withBytes } from "./input/bytes.js";
import { DAYS_FROM_1900_TO_1904 } from "./input/workbook.js";
import { stemOf } from "./layout/file-name.js";
import type { Naming } from "./layout/plan.js";
import { empty, notPrices, quoted, Refusal, wrongOption } from "./refusal.js";
import type { Source } from "./sources.js";
import { type Job, type ReadAttempt, readTable, readText } from "./text-file.js";

const FIELD_SHEETS: readonly unknown[] = ["open", "high", "low", "volume", "event", "measure"];
/** What is not the ticker in "ACME_volume" or "volume-ACME". */
const VOLUME_IN_NAME = /^(?:volumes?(?:[-_ .]+|$))|[-_ .]+vol(?:umes?)?$/i;

/** The "ACME" of "prices/ticker=ACME/year=2024/part-0.parquet", where the file's own name means nothing. */
const PARTITION = /(?:^|[\\/])(?:ticker|symbol|code|permno|asset|instrument)=([^\\/]+)[\\/]/i;

export function displayPath(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/** Reads one file: a text gives one attempt, and a workbook or zip one for each of its members. */
export function readSource(source: Source, job: Job): Promise<ReadAttempt[]> {
  const naming = namingOf(source.piped ? "" : source.path, job, source.subfolder);
  return readFile(source.path, displayPath(source.path), naming, job);
}

/** `file` is a path, or the content of a zip's member. */
async function readFile(file: string | Buffer, path: string, naming: Naming, job: Job): Promise<ReadAttempt[]> {
  const { returns: percentSigns, encoding } = job.settings;
  const read = async (bytes: Peeked): Promise<ReadAttempt[]> => {
    if (isParquet(bytes)) {
      // Only a plain file can be read out of order.
      const whole =
        typeof file === "string" && bytes.size && !bytes.whole && !bytes.checksummed ? file : await wholeOf(bytes);
      const { openParquet } = await import("./parquet/records.js");
      return [await readTable(path, () => openParquet(whole, job), naming, job)];
    }
    if (!isArchive(bytes)) {
      const attempt = await readText(path, bytes, naming, job);
      if (attempt.problem?.code !== "too-large") await checkRest(bytes, job.signal);
      return [attempt];
    }
    const archive = await openArchive(bytes, { percentSigns, encoding });
    if (archive.members.length === 0) throw empty("it is empty");
    if (archive.format !== "zip") return readSheets(path, archive, naming, job);
    if (typeof file !== "string") throw notPrices("it is a zip within a zip", "Unzip it first.");
    return readMembers(path, archive.members, naming, job);
  };
  try {
    return await withBytes(file, read, job.signal);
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
  const partition = PARTITION.exec(path)?.[1];
  if (partition) sources.unshift([querystring.unescape(partition), "the folder's name"]);
  return { stem, sources: subfolder ? [...sources, [subfolder, "the folder's name"]] : sources };
}

/** Reads a zip as the folder that it unpacks to. A lone member may also take its ticker from the zip's name. */
async function readMembers(path: string, members: Member[], zip: Naming, job: Job): Promise<ReadAttempt[]> {
  const attempts: ReadAttempt[] = [];
  const copies = new Map<string, number>();
  for (const { name, bytes, guessedEncoding } of members) {
    const copy = (copies.get(name) ?? 0) + 1;
    copies.set(name, copy);
    const { stem, sources } = namingOf(name, job, name.split("/").at(-2));
    const naming = { stem, sources: members.length === 1 ? [...sources, ...zip.sources] : sources };
    for (const attempt of await readFile(bytes, `${path} [${name}${copy > 1 ? `, copy ${copy}` : ""}]`, naming, job)) {
      attempts.push(attempt);
      const tickers = attempt.read?.piece.tickers.filter((ticker) => name.includes(ticker) && /[^ -~]/.test(ticker));
      if (!guessedEncoding || !tickers?.length) continue;
      const text = `Its name was read as ${guessedEncoding}. If ${quoted(tickers[0])} is misspelt, use [[encoding]].`;
      attempt.read?.notices.push(notice("encoding-guessed", text, { tickers }));
    }
  }
  return attempts;
}

async function readSheets(path: string, workbook: Archive, naming: Naming, job: Job): Promise<ReadAttempt[]> {
  const { members } = workbook;
  const { counts } = job.settings;
  const ofVolumes = counts ? members.find(({ name }) => volumeNameOf(name)?.kind === "shares") : undefined;
  const sheet = ofVolumes?.name ?? job.settings.sheet;
  const chosen = members.filter(({ name }) => name === (sheet ?? name));
  if (chosen.length === 0) {
    const names = listed(
      members.map(({ name }) => quoted(name)),
      15,
    );
    throw wrongOption(`it has no sheet ${quoted(sheet ?? "")}`, `Give [[sheet]] one of ${names}.`);
  }
  // The sheets were written out as UTF-8, whatever the flag says of the text files beside them.
  const sheetJob = { ...job, settings: { ...job.settings, encoding: undefined } };
  const several = members.filter(({ bytes }) => bytes.length > 0).length > 1;
  const attempts: ReadAttempt[] = [];
  for (const { name, bytes } of chosen) {
    const sheetPath = members.length === 1 ? path : `${path} [${name}]`;
    const role = roleOf(name);
    if (chosen.length > 1 && FIELD_SHEETS.includes(role) && !/^[A-Z]{1,4}$/.test(name)) {
      attempts.push(
        refused(sheetPath, notPrices("its name says that it holds no closing prices", "Choose it with [[sheet]].")),
      );
      continue;
    }
    const own: Naming["sources"] =
      (role && PRICE_ROLES.includes(role)) || ofVolumes ? [] : [[name, "the sheet's name"]];
    const sources = several ? [...own, ...naming.sources] : [...naming.sources, ...own];
    const attempt = await readText(sheetPath, await peek([bytes]), { ...naming, sources }, sheetJob);
    if (attempt.read) Object.assign(attempt.read.report, { encoding: workbook.format, delimiter: "" });
    if (attempt.read?.report.dateFormat === "excel" && workbook.from1904) countFrom1904(attempt.read);
    attempts.push(attempt);
  }
  return attempts;
}

/** Dates that a sheet shows as bare numbers were read as days since 1900. */
function countFrom1904({ piece, notices }: NonNullable<ReadAttempt["read"]>): void {
  const later = (day: Day): string => isoDate(dayNumber(isoDateOf(day)) + DAYS_FROM_1900_TO_1904);
  piece.days = piece.days.map((day) => parseDate(later(day))?.ymd ?? day);
  const text = `Its dates are bare numbers, which this workbook counts from 1904, so they start on ${isoDateOf(piece.days[0])}. If that is four years late, export the sheet as CSV.`;
  notices.push(notice("dates-from-1904", text));
}
