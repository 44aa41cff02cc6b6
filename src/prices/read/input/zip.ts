// The zip format, by PKWARE's APPNOTE. Libraries for it check no checksums, and keep one member of each name.
import { isUtf8 } from "node:buffer";
import zlib from "node:zlib";
import { messageOf } from "../../../core/errors.js";
import { quoted, Refusal, unreadable } from "../refusal.js";

export interface ZipEntry {
  /** As stored. It is UTF-8 unless the zip was made with a code page. */
  name: Buffer;
  size: number;
  /** Gives bytes that have the size and the checksum on record, or refuses. */
  unpack(): Buffer;
}

const SIGNATURES = { member: 0x04034b50, entry: 0x02014b50, end: "PK\x05\x06", longEnd: 0x06064b50 };
const METHODS = { stored: 0, deflated: 8 };
const EXTRAS = { longNumbers: 0x0001, unicodeName: 0x7075 };
const ENCRYPTED = 1;
/** Stands for a number that is given elsewhere, in 64 bits. */
const SEE_LONG = 0xffffffff;

/** The members, in the order of the zip's directory. */
export function zipEntries(zip: Buffer): ZipEntry[] {
  return checked(() => {
    const { count, start, length } = directoryOf(zip);
    const entries: ZipEntry[] = [];
    let at = start;
    while (entries.length < count) {
      if (zip.readUInt32LE(at) !== SIGNATURES.entry) throw new Error("its list of files is broken");
      entries.push(entryAt(zip, at));
      at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
    }
    if (at !== start + length) throw new Error("its list of files is broken");
    return entries;
  });
}

function checked<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const why = error instanceof RangeError ? "its sizes do not fit its content" : messageOf(error);
    throw unreadable(`the workbook or zip is damaged (${why})`, "Download or save it again.");
  }
}

function directoryOf(zip: Buffer): { count: number; start: number; length: number } {
  const end = zip.lastIndexOf(SIGNATURES.end, undefined, "latin1");
  if (end < 0) throw new Error("it is cut short");
  const long = (at: number): number => Number(zip.readBigUInt64LE(at));
  // A zip of 65,535 members or more has a second record, to which the 20 bytes before the first point.
  const longEnd = end >= 20 && zip.toString("latin1", end - 20, end - 16) === "PK\x06\x07" ? long(end - 12) : -1;
  if (longEnd >= 0 && zip.readUInt32LE(longEnd) === SIGNATURES.longEnd)
    return { count: long(longEnd + 32), length: long(longEnd + 40), start: long(longEnd + 48) };
  return { count: zip.readUInt16LE(end + 10), length: zip.readUInt32LE(end + 12), start: zip.readUInt32LE(end + 16) };
}

function entryAt(zip: Buffer, at: number): ZipEntry {
  const [flags, method, checksum] = [zip.readUInt16LE(at + 8), zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 16)];
  const extrasAt = at + 46 + zip.readUInt16LE(at + 28);
  const stored = zip.subarray(at + 46, extrasAt);
  const extras = extrasOf(zip.subarray(extrasAt, extrasAt + zip.readUInt16LE(at + 30)));
  let longs = 0;
  const [size, packedSize, offset] = [24, 20, 42].map((field) => {
    const value = zip.readUInt32LE(at + field);
    return value === SEE_LONG ? Number(extras.get(EXTRAS.longNumbers)?.readBigUInt64LE(8 * longs++) ?? value) : value;
  });
  // No checksum covers a name, which may be a ticker. But the member's own header repeats it.
  const nameEnd = offset + 30 + zip.readUInt16LE(offset + 26);
  const dataAt = nameEnd + zip.readUInt16LE(offset + 28);
  const slashed = (name: Buffer): string => name.toString("latin1").replaceAll("\\", "/");
  const unicode = extras.get(EXTRAS.unicodeName);
  const repeated = extrasOf(zip.subarray(nameEnd, dataAt)).get(EXTRAS.unicodeName);
  if (
    zip.readUInt32LE(offset) !== SIGNATURES.member ||
    slashed(zip.subarray(offset + 30, nameEnd)) !== slashed(stored) ||
    (unicode && repeated && !unicode.equals(repeated))
  )
    throw new Error("its list of files does not match the files");
  const spelled = !isUtf8(stored) && unicode && unicode.length > 5 && unicode.readUInt32LE(1) === crc32(stored);
  const name = spelled ? unicode.subarray(5) : stored;

  const unpack = (): Buffer => {
    if (flags & ENCRYPTED) throw unreadable("the zip has a password", "Unzip it first.");
    if (!Object.values(METHODS).includes(method))
      throw unreadable(`${quoted(String(name))} is packed by a method other than deflate`, "Unzip it first.");
    const packed = zip.subarray(dataAt, dataAt + packedSize);
    const bytes =
      method === METHODS.stored
        ? packed
        : zlib.inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
    if (bytes.length === size && crc32(bytes) === checksum) return bytes;
    throw new Error(`the checksum of ${quoted(String(name))} is wrong`);
  };
  return { name, size, unpack: () => checked(unpack) };
}

function extrasOf(bytes: Buffer): Map<number, Buffer> {
  const extras = new Map<number, Buffer>();
  for (let at = 0; at + 4 <= bytes.length; at += 4 + bytes.readUInt16LE(at + 2))
    extras.set(bytes.readUInt16LE(at), bytes.subarray(at + 4, at + 4 + bytes.readUInt16LE(at + 2)));
  return extras;
}

/** zlib has the function from Node 20.15 on. Before, it gives the same sum near the end of a gzip. */
export function crc32(bytes: Uint8Array): number {
  return zlib.crc32?.(bytes) ?? zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
}
