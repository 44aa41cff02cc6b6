import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import { sharedFloat32, sharedFloat64, sharedInt32 } from "../../core/shared.js";
import { type Path, putPart, takeParts } from "./parts.js";

// A bulk value is too large to send with each task: a price table, a graph, or a long list. In a run's data hash, the
// field named by its fingerprint holds a JSON header, and `<fingerprint>:<n>` its typed arrays' bytes in pieces.

const ALLOCATORS = { Float64Array: sharedFloat64, Float32Array: sharedFloat32, Int32Array: sharedInt32 };

type TypedArray = Float64Array | Float32Array | Int32Array;

interface Header {
  plain: { value: object };
  arrays: { path: Path; type: keyof typeof ALLOCATORS; length: number }[];
}

export interface Bulk {
  fingerprint: string;
  header: string;
  pieces: Buffer[];
}

const PIECE_BYTES = 4 << 20;
/** A list of this many entries is some kilobytes of JSON, and so worth a request of its own. */
const LONG_LIST = 256;

function isTypedArray(value: unknown): value is TypedArray {
  if (!ArrayBuffer.isView(value)) return false;
  if (Object.hasOwn(ALLOCATORS, value.constructor.name)) return true;
  throw new Error(`A ${value.constructor.name} cannot be sent through the queue.`);
}

export function isBulky(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  if (isTypedArray(value)) return true;
  const fields = Array.isArray(value) ? value : Object.values(value);
  return fields.length >= LONG_LIST || fields.some(isTypedArray);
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

export function encodeBulk(value: object): Bulk {
  const { rest, parts } = takeParts({ value }, isTypedArray);
  const arrays = parts.map(({ path, part }) => ({ path, type: part.constructor.name, length: part.length }));
  const header = JSON.stringify({ plain: rest, arrays });
  const pieces = piecesOf(parts.map(({ part }) => part));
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
export async function downloadBulk(redis: Redis, hash: string, fingerprint: string): Promise<object | undefined> {
  const header = await redis.hget(hash, fingerprint);
  if (header === null) return undefined;
  const { plain, arrays } = JSON.parse(header) as Header;
  const filled = arrays.map(({ type, length }) => ALLOCATORS[type](length));
  const pieces = piecesOf(filled);
  for (const [index, piece] of pieces.entries()) {
    const bytes = await redis.hgetBuffer(hash, `${fingerprint}:${index}`);
    if (!bytes) return undefined;
    bytes.copy(piece);
  }
  if (fingerprintOf(header, pieces) !== fingerprint)
    throw new Error("the data in Redis does not match its fingerprint");
  for (const [index, { path }] of arrays.entries()) putPart(plain, path, filled[index]);
  return plain.value;
}

/** Enough for all that one task needs: its prices or graphs, and its lists. */
const CACHED = 8;

/** The bulk values used last, by fingerprint, so that prices reach a worker once however many tasks use them. */
export class BulkCache {
  private readonly values = new Map<string, Promise<unknown>>();

  get(fingerprint: string, load: () => Promise<unknown>): Promise<unknown> {
    const value = this.values.get(fingerprint) ?? load();
    this.values.delete(fingerprint);
    this.values.set(fingerprint, value);
    for (const stale of [...this.values.keys()].slice(0, -CACHED)) this.values.delete(stale);
    value.catch(() => this.values.delete(fingerprint));
    return value;
  }
}
