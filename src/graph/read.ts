import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../core/errors.js";
import { DimacsBinary, DimacsText } from "./dimacs.js";
import type { Graph } from "./graph.js";

const CHUNK_BYTES = 1 << 18;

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
    const lengthLine = parser ? undefined : /^ *\d+\r?\n/.exec(chunk.toString("latin1", 0, 16))?.[0];
    parser ??= lengthLine ? new DimacsBinary(path, Number(lengthLine)) : new DimacsText(path);
    parser.write(chunk.subarray(lengthLine?.length));
    bytes += chunk.length;
    if (bytes > mostBytes(parser.graph?.order ?? 0, parser.edges)) {
      throw new InputError(
        `${path} holds far more data than its graph needs.`,
        "Check that it is a DIMACS graph, and remove long comments and repeated lines.",
      );
    }
  }
  if (!parser) throw new InputError(`${path} is empty.`, "Give a DIMACS graph file.");
  return parser.end();
}

/** The allowance grows with the graph read so far, so a small archive that unpacks without end is stopped early. */
function mostBytes(order: number, edges: number): number {
  return 2 ** 24 + order * (256 + order / 16) + edges * 128;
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
    head = head && joined.length < 16 ? joined : undefined;
    if (!head) yield joined;
  }
  if (head?.length) yield head;
  return undefined;
}

function explain(path: string, error: NodeJS.ErrnoException): Error {
  if (error.code === "ENOENT") return new InputError(`${path} does not exist.`, "Check the path of the graph file.");
  if (error.code === "EISDIR") return new InputError(`${path} is a folder.`, "Give one DIMACS graph file.");
  if (error.code?.startsWith("Z_")) {
    return new InputError(`${path} is a damaged gzip file (${messageOf(error)}).`, "Fetch or pack it again.");
  }
  if (error.syscall) return new InputError(`Cannot read ${path} (${error.code}).`, "Check its path and permissions.");
  return error;
}
