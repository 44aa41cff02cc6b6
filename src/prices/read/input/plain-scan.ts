import { readFileSync } from "node:fs";
import { addressSpaceLimit } from "../../../core/address-space.js";
import { STRETCH_BYTES } from "./bytes.js";
import { POWERS_OF_TEN } from "./long-decimal.js";
import type { Manner, Scanned } from "./scanner.js";

/** The function of `cells.as.ts`, and its memory. */
interface Machine extends Omit<Scanned, "manner" | "records"> {
  text: Uint8Array;
  scanPlain(...numbers: number[]): number;
}

const LF = 10;
const PAGE = 2 ** 16;
/** What the machine may read beyond the text. */
const OVERRUN = 64;
/** Any other may also be part of a number. */
const DELIMITERS = ",;\t|";

let machine: Machine | undefined;

/** A stretch has at most a cell and a record for each byte. Only the part that is used takes memory. */
function start(): Machine {
  const size = STRETCH_BYTES;
  const pages = (32 * size) / PAGE;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const code = readFileSync(new URL("../../../../dist/prices/read/input/cells.wasm", import.meta.url));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } });
  const { buffer } = memory;
  new Float64Array(buffer).set(POWERS_OF_TEN);
  return {
    scanPlain: exports.scanPlain as Machine["scanPlain"],
    text: new Uint8Array(buffer, size, size + OVERRUN),
    starts: new Int32Array(buffer, 4 * size, size),
    ends: new Int32Array(buffer, 8 * size, size),
    values: new Float64Array(buffer, 12 * size, size),
    rows: new Int32Array(buffer, 20 * size, 3 * size),
  };
}

/**
 * The records of a stretch, in memory that this thread's next call overwrites. Undefined if the text is not plain, or
 * under `ulimit -v`, where WebAssembly's address space is better left to the search.
 */
export function scanPlain(text: Buffer, delimiter: string, manner: Manner): Scanned | undefined {
  if (!DELIMITERS.includes(delimiter) || (!machine && Number.isFinite(addressSpaceLimit()))) return undefined;
  machine ??= start();
  const { rows, starts, ends, values } = machine;
  const length = text.lastIndexOf(LF) + 1;
  machine.text.set(text);
  machine.text.fill(0, length, length + OVERRUN);
  const [from, ...places] = [machine.text, rows, starts, ends, values].map(({ byteOffset }) => byteOffset);
  const records = machine.scanPlain(from, length, delimiter.charCodeAt(0), manner.mark, manner.wanted, ...places);
  return records < 0 ? undefined : { manner: { ...manner }, records, rows, starts, ends, values };
}
