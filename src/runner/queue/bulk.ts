import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import { isRecord } from "../../core/plain.js";
import { sharedFloat64, sharedInt32 } from "../../core/shared.js";

// A bulk value is an object with typed arrays among its fields, such as a price table or a graph. In a run's data
// hash, the field named by its fingerprint holds a JSON header, and `<fingerprint>:<n>` the arrays' bytes in pieces.

type TypedArray = Float64Array | Int32Array;

interface Header {
  plain: Record<string, unknown>;
  arrays: { key: string; bytesPerElement: number; length: number }[];
}

export interface Bulk {
  fingerprint: string;
  header: string;
  pieces: Buffer[];
}

const PIECE_BYTES = 4 << 20;

const isTypedArray = (value: unknown): value is TypedArray =>
  value instanceof Float64Array || value instanceof Int32Array;

export function isBulky(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && Object.values(value).some(isTypedArray);
}

/** Views of the arrays' memory, not copies. */
function piecesOf(arrays: readonly TypedArray[]): Buffer[] {
  return arrays.flatMap(({ buffer, byteOffset, byteLength }) =>
    Array.from({ length: Math.ceil(byteLength / PIECE_BYTES) }, (_, piece) =>
      Buffer.from(buffer, byteOffset + piece * PIECE_BYTES, Math.min(PIECE_BYTES, byteLength - piece * PIECE_BYTES)),
    ),
  );
}

function fingerprintOf(header: string, pieces: readonly Buffer[]): string {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256").update(header)).digest("hex");
}

export function encodeBulk(value: Record<string, unknown>): Bulk {
  const entries = Object.entries(value);
  const typed = entries.filter((entry): entry is [string, TypedArray] => isTypedArray(entry[1]));
  const header = JSON.stringify({
    plain: Object.fromEntries(entries.filter(([, field]) => !isTypedArray(field))),
    arrays: typed.map(([key, array]) => ({ key, bytesPerElement: array.BYTES_PER_ELEMENT, length: array.length })),
  } satisfies Header);
  const pieces = piecesOf(typed.map(([, array]) => array));
  return { fingerprint: fingerprintOf(header, pieces), header, pieces };
}

/** The header goes last, so that whoever sees it finds the rest. */
export async function uploadBulk(redis: Redis, hash: string, { fingerprint, header, pieces }: Bulk): Promise<void> {
  for (const [index, piece] of pieces.entries()) await redis.hset(hash, `${fingerprint}:${index}`, piece);
  await redis.hset(hash, fingerprint, header);
}

/** Whether every part is there. A server that restarts in the middle of an upload keeps only the later ones. */
export async function hasBulk(redis: Redis, hash: string, { fingerprint, pieces }: Bulk): Promise<boolean> {
  const ends = pieces.length > 0 ? [fingerprint, `${fingerprint}:0`] : [fingerprint];
  return (await Promise.all(ends.map((field) => redis.hexists(hash, field)))).every(Boolean);
}

/** Undefined while any part is missing. */
export async function downloadBulk(
  redis: Redis,
  hash: string,
  fingerprint: string,
): Promise<Record<string, unknown> | undefined> {
  const header = await redis.hget(hash, fingerprint);
  if (header === null) return undefined;
  const { plain, arrays } = JSON.parse(header) as Header;
  const filled = arrays.map(({ bytesPerElement, length }) =>
    (bytesPerElement === 8 ? sharedFloat64 : sharedInt32)(length),
  );
  const pieces = piecesOf(filled);
  for (const [index, piece] of pieces.entries()) {
    const bytes = await redis.hgetBuffer(hash, `${fingerprint}:${index}`);
    if (!bytes) return undefined;
    bytes.copy(piece);
  }
  if (fingerprintOf(header, pieces) !== fingerprint)
    throw new Error("the data in Redis does not match its fingerprint");
  return { ...plain, ...Object.fromEntries(arrays.map(({ key }, index) => [key, filled[index]])) };
}
