import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../core/errors.js";
import { DimacsBinary, DimacsText } from "./dimacs.js";
import type { Graph } from "./graph.js";

/** Large enough that the cost of a chunk is in parsing it, not in passing it on. */
const CHUNK_BYTES = 1 << 18;
/** Enough of a file's start to tell its format. */
const HEAD_BYTES = 16;
/** The first line of a binary graph, which gives the length of its preamble, such as "412\n". */
const LENGTH_LINE = /^ *\d+\r?\n/;
/** Far more bytes than any honest file spends on comments, on a vertex's lines, and on an edge's. */
const ALLOWED_BYTES = { comments: 2 ** 24, perVertex: 256, perEdge: 128 };

/** Reads a DIMACS graph, text or binary, gzipped or not. The content decides, not the name. */
export async function readDimacs(path: string): Promise<Graph> {
  try {
    return await parse(path, unpacked(createReadStream(path, { highWaterMark: CHUNK_BYTES })));
  } catch (error) {
    throw explain(path, error as NodeJS.ErrnoException);
  }
}

async function parse(path: string, chunks: AsyncIterable<Buffer>): Promise<Graph> {
  let parser: DimacsText | DimacsBinary | undefined;
  let bytes = 0;
  for await (const chunk of withLongHead(chunks)) {
    const lengthLine = parser ? undefined : LENGTH_LINE.exec(chunk.toString("latin1", 0, HEAD_BYTES))?.[0];
    parser ??= lengthLine ? new DimacsBinary(path, Number(lengthLine)) : new DimacsText(path);
    parser.write(chunk.subarray(lengthLine?.length));
    bytes += chunk.length;
    if (bytes > mostBytes(parser.graph?.order ?? 0, parser.edges)) {
      throw new InputError(
        `${path} holds far more data than its graph needs.`,
        "Check that it is a DIMACS graph, and remove long comments and repeated lines.",
        "too-large",
      );
    }
  }
  if (!parser) throw new InputError(`${path} is empty.`, "Give a DIMACS graph file.", "unreadable-file");
  return parser.end();
}

/** The allowance grows with the graph read so far, so a small archive that unpacks without end is stopped early. */
function mostBytes(order: number, edges: number): number {
  // The binary format holds half of the matrix, at eight pairs to a byte.
  const matrixBytes = order ** 2 / 16;
  return ALLOWED_BYTES.comments + order * ALLOWED_BYTES.perVertex + matrixBytes + edges * ALLOWED_BYTES.perEdge;
}

async function* unpacked(file: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = withLongHead(file);
  const { value: head } = await chunks.next();
  if (!head) return;
  const whole = (async function* (): AsyncGenerator<Buffer> {
    yield head;
    yield* chunks;
  })();
  const gzipped = head[0] === 0x1f && head[1] === 0x8b;
  // An error reaches the reader through the last stream of the pipeline.
  yield* gzipped ? pipeline(whole, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : whole;
}

/** The same bytes, with enough of them in the first chunk to tell the format: a pipe may deliver one at a time. */
async function* withLongHead(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, undefined> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const joined: Buffer = head ? Buffer.concat([head, chunk]) : chunk;
    head = head && joined.length < HEAD_BYTES ? joined : undefined;
    if (!head) yield joined;
  }
  if (head?.length) yield head;
  return undefined;
}

function explain(path: string, error: NodeJS.ErrnoException): Error {
  const unreadable = (cause: string, fix: string): Error => new InputError(cause, fix, "unreadable-file");
  if (error.code === "ENOENT") return unreadable(`${path} does not exist.`, "Check the path of the graph file.");
  if (error.code === "EISDIR") return unreadable(`${path} is a folder.`, "Give one DIMACS graph file.");
  if (error.code?.startsWith("Z_")) {
    return unreadable(`${path} is a damaged gzip file (${messageOf(error)}).`, "Fetch or pack it again.");
  }
  if (error.syscall) return unreadable(`Cannot read ${path} (${error.code}).`, "Check its path and permissions.");
  return error;
}
