import { createReadStream, readFileSync, statSync } from "node:fs";
import { addAbortSignal, pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf } from "../../../core/errors.js";
import { LIMITS, sizeName } from "../../limits.js";
import { notPrices, overLimit, Refusal, unreadable } from "../refusal.js";

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** The start of a stream, to judge it by, and all of the stream. */
export interface Peeked {
  head: Buffer;
  /** Whether `head` is everything. */
  whole: boolean;
  /** What follows `head`. */
  rest: Chunks;
  all: Chunks;
  /** Damage shows only once `rest` has been read. */
  checksummed?: boolean;
}

export const STANDARD_INPUT = "-";
export const CHUNK_BYTES = 2 ** 20;

const OTHER_FORMATS: [signature: string, name: string, fix: string][] = [
  ["PAR1\x15", "a Parquet file", "Export it as CSV."],
  ["%PDF-", "a PDF document", "Export the prices as CSV or .xlsx."],
  ["SQLite format 3", "a SQLite database", "Export the prices as CSV."],
  ["BZh91AY", "packed with bzip2", "Unpack it first."],
  ["\xfd7zXZ", "packed with xz", "Unpack it first."],
  ["\x28\xb5\x2f\xfd", "packed with zstd", "Unpack it first."],
  ["7z\xbc\xaf", "packed with 7-Zip", "Unpack it first."],
];

export function startsWith(bytes: Buffer, signature: string): boolean {
  return bytes.toString("latin1", 0, signature.length) === signature;
}

/** Reads until `enough` is content with what it has been shown, or the stream ends. */
export async function peek(
  chunks: Chunks,
  enough: (head: Buffer) => boolean = (head) => head.length >= CHUNK_BYTES,
): Promise<Peeked> {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  let head: Buffer = Buffer.alloc(0);
  let whole = false;
  while (!whole && !enough(head)) {
    const next = await iterator.next();
    if (next.done) whole = true;
    else head = head.length ? Buffer.concat([head, next.value]) : next.value;
  }
  if (whole) return { head, whole, rest: [], all: [head] };
  async function* resume(...first: Buffer[]): AsyncGenerator<Buffer> {
    yield* first;
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
  }
  return { head, whole, rest: resume(), all: resume(head) };
}

/** All of a stream that has to be held in memory. */
export async function wholeOf({ all }: Peeked): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of all) {
    size = withinArchiveLimit(size + chunk.length);
    chunks.push(chunk);
  }
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

export function withinArchiveLimit(size: number): number {
  if (size <= LIMITS.archiveBytes) return size;
  throw overLimit(
    `it unpacks to more than ${sizeName(LIMITS.archiveBytes)}, the limit for a workbook or zip`,
    "Unzip it, or export it as CSV, which may be gzipped.",
  );
}

/**
 * Gives `use` the bytes of a file, of standard input or of a zip's member, unpacked if gzipped, and closes the file
 * afterwards.
 */
export async function withBytes<Result>(
  source: string | Buffer,
  use: (bytes: Peeked) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const streams: Readable[] = [];
  try {
    let bytes = await peek(bounded(() => (typeof source === "string" ? open(source, streams, signal) : [source])));
    if (startsWith(bytes.head, "\x1f\x8b")) {
      // A deep buffer lets zlib's thread work ahead while this one parses.
      const options = { chunkSize: CHUNK_BYTES, highWaterMark: 4 * CHUNK_BYTES };
      const unpacked = pipeline(Readable.from(bytes.all), createGunzip(options), () => {});
      streams.push(unpacked);
      bytes = { ...(await peek(bounded(() => unpacked))), checksummed: true };
    }
    const format = OTHER_FORMATS.find(([signature]) => startsWith(bytes.head, signature));
    if (format) throw notPrices(`it is ${format[1]}`, format[2]);
    return await use(bytes);
  } finally {
    for (const stream of streams) stream.destroy();
  }
}

/** Reads what is left of a gzip, whose checksum comes last, and refuses it if that is wrong. */
export async function checkRest({ checksummed, rest }: Peeked, signal?: AbortSignal): Promise<void> {
  if (checksummed) for await (const _ of rest) signal?.throwIfAborted();
}

function open(path: string, streams: Readable[], signal?: AbortSignal): Chunks {
  const stats = path === STANDARD_INPUT ? undefined : statSync(path);
  if (stats && stats.size > LIMITS.fileBytes) throw tooLarge();
  if (stats?.isFile() && stats.size <= CHUNK_BYTES) return [readFileSync(path)];
  const stream = stats ? createReadStream(path, { highWaterMark: CHUNK_BYTES }) : process.stdin;
  streams.push(stream);
  return signal ? addAbortSignal(signal, stream) : stream;
}

function tooLarge(): Refusal {
  return overLimit(`it is larger than the limit of ${sizeName(LIMITS.fileBytes)}`, "Split it into smaller files.");
}

async function* bounded(source: () => Chunks): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    for await (const chunk of source()) {
      size += chunk.length;
      if (size > LIMITS.fileBytes) throw tooLarge();
      yield chunk;
    }
  } catch (error) {
    if (error instanceof Refusal || (error as Error).name === "AbortError") throw error;
    if (String((error as NodeJS.ErrnoException).code).startsWith("Z_")) {
      throw unreadable(`its gzip data is damaged or cut short (${messageOf(error)})`, "Download or pack it again.");
    }
    throw unreadable(`it cannot be read (${messageOf(error)})`, "Check the file and its permissions.");
  }
}
