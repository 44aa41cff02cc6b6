import { once } from "node:events";
import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from "node:fs";
import { addAbortSignal, Readable } from "node:stream";
import { MessageChannel, type MessagePort } from "node:worker_threads";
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
  /** About how many bytes there are in all, where that is known. */
  size?: number;
  /** Damage shows only once `rest` has been read. */
  checksummed?: boolean;
}

export const STANDARD_INPUT = "-";
/** How much of a file's start is judged. */
export const HEAD_BYTES = 2 ** 20;
/** How much is scanned at a time. It stays in the processor's cache. */
export const STRETCH_BYTES = 2 ** 18;
/** How much is read at a time. zlib stops after each read until this thread pauses, so they are few. */
const READ_BYTES = 2 ** 20;
/** What gzip usually makes of prices, for where a file does not say how large it was. */
const USUAL_PACKING = 4;

const OTHER_FORMATS: [signature: string, name: string, fix: string][] = [
  ["PARE\x15", "an encrypted Parquet file", "Write it without encryption."],
  ["ARROW1", "an Arrow or Feather file", "Write it as Parquet or CSV."],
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
  enough: (head: Buffer) => boolean = (head) => head.length >= HEAD_BYTES,
): Promise<Peeked> {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  let head: Buffer = Buffer.alloc(0);
  let whole = false;
  while (!whole && !enough(head)) {
    const parts = head.length ? [head] : [];
    for (let added = 0; added < HEAD_BYTES && !whole; ) {
      const next = await iterator.next();
      if (next.done) whole = true;
      else added += parts[parts.push(next.value) - 1].length;
    }
    head = parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
  if (whole) return { head, whole, rest: [], all: [head] };
  async function* resume(...first: Buffer[]): AsyncGenerator<Buffer> {
    yield* first;
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
  }
  return { head, whole, rest: resume(), all: resume(head) };
}

/** The memory of streamed chunks that nothing else holds, and the port into which it is thrown. */
const streamed = new WeakSet<ArrayBufferLike>();
let nowhere: MessagePort | undefined;

/**
 * Frees a chunk that has been used, so that the next one gets its memory. The collector would let a hundred megabytes
 * pile up first, and the first touch of memory costs more than unpacking into it.
 */
export function discard({ buffer, byteOffset, length }: Buffer): void {
  // zlib fills one buffer in several parts.
  if (!streamed.has(buffer) || byteOffset + length < buffer.byteLength) return;
  if (!nowhere) {
    nowhere = new MessageChannel().port1;
    nowhere.close();
  }
  nowhere.postMessage(null, [buffer as ArrayBuffer]);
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
      const unpacked = gunzipped(bytes);
      streams.push(unpacked);
      bytes = { ...(await peek(bounded(() => unpacked))), checksummed: true };
    }
    const format = OTHER_FORMATS.find(([signature]) => startsWith(bytes.head, signature));
    if (format) throw notPrices(`it is ${format[1]}`, format[2]);
    return await use({ ...bytes, size: bytes.whole ? bytes.head.length : sizeOf(source, bytes) });
  } finally {
    for (const stream of streams) stream.destroy();
  }
}

/** Reads what is left of a gzip, whose checksum comes last, and refuses it if that is wrong. */
export async function checkRest({ checksummed, rest }: Peeked, signal?: AbortSignal): Promise<void> {
  if (checksummed) for await (const _ of rest) signal?.throwIfAborted();
}

function gunzipped({ all: packed, whole }: Peeked): Readable {
  // A deep buffer lets zlib's thread work ahead while this one parses.
  const options = { chunkSize: USUAL_PACKING * READ_BYTES, highWaterMark: 2 * USUAL_PACKING * READ_BYTES };
  const gunzip = createGunzip(whole ? { ...options, chunkSize: STRETCH_BYTES } : options);
  const feed = async (): Promise<void> => {
    for await (const chunk of packed) {
      if (gunzip.destroyed) return;
      const hasRoom = gunzip.write(chunk, (error) => error || discard(chunk));
      if (!hasRoom) await once(gunzip, "drain");
    }
    gunzip.end();
  };
  feed().catch((error) => gunzip.destroy(error));
  return gunzip;
}

/** A gzip ends with its size, but modulo 4 GiB, and only that of its last part. */
function sizeOf(source: string | Buffer, { checksummed }: Peeked): number | undefined {
  if (typeof source !== "string") return source.length * (checksummed ? USUAL_PACKING : 1);
  const stats = source === STANDARD_INPUT ? undefined : statSync(source);
  if (!stats?.isFile()) return undefined;
  if (!checksummed) return stats.size;
  const [file, end] = [openSync(source, "r"), Buffer.alloc(4)];
  try {
    readSync(file, end, 0, end.length, stats.size - end.length);
  } finally {
    closeSync(file);
  }
  return end.readUInt32LE() > stats.size ? end.readUInt32LE() : USUAL_PACKING * stats.size;
}

function open(path: string, streams: Readable[], signal?: AbortSignal): Chunks {
  const stats = path === STANDARD_INPUT ? undefined : statSync(path);
  if (stats && stats.size > LIMITS.fileBytes) throw tooLarge();
  if (stats?.isFile() && stats.size <= HEAD_BYTES) return [readFileSync(path)];
  const stream = stats ? createReadStream(path, { highWaterMark: READ_BYTES }) : process.stdin;
  streams.push(stream);
  return signal ? addAbortSignal(signal, stream) : stream;
}

function tooLarge(): Refusal {
  return overLimit(`it is larger than the limit of ${sizeName(LIMITS.fileBytes)}`, "Split it into smaller files.");
}

async function* bounded(source: () => Chunks): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    const chunks = source();
    const isStream = chunks instanceof Readable;
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > LIMITS.fileBytes) throw tooLarge();
      if (isStream && chunk.buffer.byteLength >= READ_BYTES) streamed.add(chunk.buffer);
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
