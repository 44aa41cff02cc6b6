// Decodes a column's pages into one array of numbers. hyparquet does the unpacking, but its own reader would go on to
// make an object of every price, date and null, which takes several times as long as reading the same prices as text.
import { closeSync, openSync, readSync } from "node:fs";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { CompressionCodec, Compressors, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import { compressors, decompressZstd } from "hyparquet-compressors";
import { LIMITS } from "../../limits.js";
import { crc32 } from "../input/zip.js";

/** A path, or all of the file. */
export type ParquetFile = string | Uint8Array;

/** One column of one row group, and where its values go. */
export interface Chunk {
  element: SchemaElement;
  codec: CompressionCodec;
  start: number;
  length: number;
  rows: number;
  to: number;
}

/** Turns a page's values, or its dictionary's, into numbers. */
export type Numbering = (values: ArrayLike<unknown>) => ArrayLike<number>;

type Decoder = Parameters<typeof readDataPage>[2];

/** None may give more than its page claims to hold. */
const UNPACKERS: Compressors = {
  ...compressors,
  GZIP: (input, size) => gunzipSync(input, { maxOutputLength: size + 1 }),
  BROTLI: (input, size) => brotliDecompressSync(input, { maxOutputLength: size + 1 }),
  ZSTD: (input, size) => decompressZstd(input, new Uint8Array(size)),
};

/** Dates and times become milliseconds since 1970, rounded down. */
const PARSERS = {
  ...DEFAULT_PARSERS,
  dateFromDays: (days: number): number => days * 86_400_000,
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (count: bigint): number => Number(count / 1000n),
  timestampFromNanoseconds: (count: bigint): number => Number(count / 1_000_000n),
};

/** Gives `use` a function that reads part of the file, into memory that its next call overwrites. */
export function withReader<Result>(
  file: ParquetFile,
  use: (read: (start: number, length: number) => Uint8Array) => Result,
): Result {
  if (typeof file !== "string") return use((start, length) => file.subarray(start, start + length));
  const descriptor = openSync(file, "r");
  let room = new Uint8Array(0);
  try {
    return use((start, length) => {
      if (length > room.length) room = new Uint8Array(2 * length);
      return room.subarray(0, readSync(descriptor, room, 0, length, start));
    });
  } finally {
    closeSync(descriptor);
  }
}

/** Writes the chunk's values into `out`, with NaN for a null. Gives false if one is infinite. */
export function decodeChunk(bytes: Uint8Array, chunk: Chunk, numbered: Numbering, out: Float64Array): boolean {
  const { element, codec } = chunk;
  const schemaPath = [{ name: "" }, element].map((each) => ({ element: each, children: [], count: 1, path: [] }));
  const decoder = {
    type: element.type,
    element,
    pathInSchema: [element.name],
    schemaPath,
    codec,
    compressors: UNPACKERS,
    parsers: PARSERS,
  } as Decoder;
  const numbersOf = (values: Parameters<typeof convert>[0]): ArrayLike<number> => numbered(convert(values, decoder));
  const reader = { view: viewOf(bytes), offset: 0 };
  const end = chunk.to + chunk.rows;
  let dictionary: ArrayLike<number> = [];
  let finite = true;
  for (let to = chunk.to; to < end; ) {
    const header = parquetHeader(reader);
    const size = header.uncompressed_page_size;
    if (!(size <= LIMITS.archiveBytes && header.compressed_page_size >= 0)) throw new Error("a page is too large");
    const packed = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    reader.offset += header.compressed_page_size;
    if (packed.length < header.compressed_page_size) throw new Error("a page is cut short");
    if (header.crc !== undefined && header.crc >>> 0 !== crc32(packed)) throw new Error("a page's checksum is wrong");
    const unpacked = (): Uint8Array => decompressPage(packed, size, codec, UNPACKERS);
    const { dictionary_page_header: ofDictionary, data_page_header: first, data_page_header_v2: second } = header;
    if (ofDictionary && ofDictionary.num_values <= 8 * size) {
      const page = { view: viewOf(unpacked()), offset: 0 };
      dictionary = numbersOf(readPlain(page, decoder.type, ofDictionary.num_values, element.type_length));
      continue;
    }
    const count = (first ?? second)?.num_values ?? -1;
    if (!(count >= 0 && to + count <= end)) throw new Error("a page does not fit its column");
    const page = first ? readDataPage(unpacked(), first, decoder) : readDataPageV2(packed, header, decoder);
    const indexed = (first ?? second)?.encoding.endsWith("_DICTIONARY");
    const target = out.subarray(to, to + count);
    const known = target.subarray(count - page.dataPage.length);
    if (indexed) lookUp(page.dataPage as ArrayLike<number>, dictionary, known);
    else known.set(numbersOf(page.dataPage));
    finite &&= areFinite(known);
    if (known.length < count) spread(target, page.definitionLevels ?? [], count - known.length);
    to += count;
  }
  return finite;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** NaN counts, as it stands for a null. */
function areFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) === Number.POSITIVE_INFINITY) return false;
  return true;
}

function lookUp(indices: ArrayLike<number>, dictionary: ArrayLike<number>, out: Float64Array): void {
  for (let at = 0; at < out.length; at++) {
    if (!(indices[at] < dictionary.length)) throw new Error("a value is not in its dictionary");
    out[at] = dictionary[indices[at]];
  }
}

/** Moves the values, which start at `from`, to the places that are `present`. */
function spread(values: Float64Array, present: number[], from: number): void {
  for (let at = 0; at < values.length; at++) values[at] = present[at] ? values[from++] : Number.NaN;
  if (from !== values.length) throw new Error("a page's nulls do not add up");
}

/** The numbering of a column of numbers. */
export function asNumbers(values: ArrayLike<unknown>): Float64Array {
  if (values instanceof Float64Array) return values;
  const numbers = new Float64Array(values.length);
  if (values instanceof Float32Array) for (let at = 0; at < values.length; at++) numbers[at] = shortest(values[at]);
  else for (let at = 0; at < values.length; at++) numbers[at] = Number(values[at]);
  return numbers;
}

/** The shortest decimal that a number in single precision stands for: 10.1, and not 10.100000381469727. */
function shortest(single: number): number {
  const whole = Math.floor(Math.log10(Math.abs(single))) + 1;
  if (!(whole > -10)) return single;
  for (let scale = 10 ** Math.max(6 - whole, 0), tries = 0; tries < 4; tries++, scale *= 10) {
    const rounded = Math.round(single * scale) / scale;
    if (Math.fround(rounded) === single) return rounded;
  }
  return single;
}
