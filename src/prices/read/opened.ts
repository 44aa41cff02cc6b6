import { type RunContext, withoutOneThread } from "../../core/tasks.js";
import { LIMITS } from "../limits.js";
import type { BodyReader } from "./body/reader.js";
import { HEAD_BYTES, type Peeked, peek } from "./input/bytes.js";
import { type Decoded, decode } from "./input/encoding.js";
import { scanInStretches } from "./input/scan-ahead.js";
import { Scanner } from "./input/scanner.js";
import { firstCellEnd, withTabs } from "./input/spaces.js";
import type { Detected } from "./layout/detect.js";
import type { Plan } from "./layout/plan.js";
import type { DecimalMark } from "./types.js";

/** A table that is ready to be read, whether it is text or Parquet. */
export interface Opened {
  /** Its start as UTF-8 text, by which its layout is judged. */
  text: Peeked;
  /** It may be settled only once the rows have been read. */
  decoded: Omit<Decoded, "chunks">;
  rowsFor(detected: Detected): Rows;
}

export interface Rows {
  record: Scanner;
  /** As the report gives it. */
  delimiter: string;
  /** Where the format settles it. */
  mark?: DecimalMark;
  /** A generous guess at the number of cells in the price table. */
  expected: number;
  /** Moves `record` through all the rows, for `reader` to take. */
  feed(reader: BodyReader): Promise<void>;
}

export interface ReadContext extends Pick<RunContext, "executor" | "signal"> {
  /** Called with each stretch of bytes read. */
  onBytes?: (count: number) => void;
}

/** Lines enough to judge a layout by, however long they are. */
const HEAD_LINES = 8;
const LF = 10;
/** A table also has places for the prices that a file leaves out. */
const ROOM_TO_SPARE = 2;

function hasEnoughLines(head: Buffer): boolean {
  if (head.length < HEAD_BYTES) return false;
  const lines = head.toString("latin1").split(/\r\n?|\n/, HEAD_LINES + 1).length - 1;
  return lines >= HEAD_LINES || head.length > Math.min(lines + 1, 3) * LIMITS.lineBytes;
}

export async function openText(bytes: Peeked, encoding: string | undefined, context: ReadContext): Promise<Opened> {
  const decoded = decode(bytes, encoding);
  const written = await peek(decoded.chunks, hasEnoughLines);
  const spaced = firstCellEnd(written.head);
  const text = spaced ? await peek(withTabs(written.all, spaced), hasEnoughLines) : written;
  const rowsFor = ({ plan, delimiter }: Detected): Rows => {
    const record = new Scanner(delimiter);
    const feed = async (reader: BodyReader): Promise<void> => {
      const drain = (count: number): void => {
        reader.drain();
        context.onBytes?.(count);
      };
      if (text.whole) {
        record.push(text.head);
        drain(text.head.length);
      } else await scanInStretches(text.all, record, drain, bytes.checksummed ? besideZlib(context) : context);
      context.signal?.throwIfAborted();
      record.end();
      reader.drain();
    };
    const lines = text.whole ? 0 : (linesIn(text.head) * (bytes.size ?? 0)) / text.head.length;
    return { record, delimiter: spaced ? " " : delimiter, expected: expectedCells(plan, lines), feed };
  };
  return { text, decoded, rowsFor };
}

/** Unpacking keeps a core busy. */
function besideZlib({ executor, signal }: ReadContext): RunContext {
  return { signal, executor: executor && withoutOneThread(executor) };
}

function linesIn(text: Buffer): number {
  let lines = 0;
  for (let at = text.indexOf(LF); at >= 0; at = text.indexOf(LF, at + 1)) lines++;
  return lines;
}

export function expectedCells({ blocks }: Plan, rows: number): number {
  const inARow = blocks.reduce((sum, { prices }) => sum + prices.length, 0);
  return Math.min(Math.ceil(ROOM_TO_SPARE * rows * inARow), LIMITS.cells);
}
