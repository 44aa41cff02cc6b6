// One large text is scanned on several threads. They split stretches of it into cells and convert the numbers, while
// the thread that reads the file takes the records in order. A record is the same whichever thread scanned it.
import { sharedFloat64, sharedInt32 } from "../../../core/shared.js";
import type { RunContext, Task } from "../../../core/tasks.js";
import { type Chunks, discard, STRETCH_BYTES } from "./bytes.js";
import { scanPlain } from "./plain-scan.js";
import { type Manner, type Scanned, Scanner } from "./scanner.js";

/** A stretch of whole lines, and what a thread has made of it. All of it is in shared memory. */
interface Slot extends Omit<Scanned, "manner" | "records"> {
  text: Uint8Array;
  /** By `FIELDS`. */
  fields: Int32Array;
}

interface Ring {
  slots: Slot[];
  delimiter: string;
  /** How many stretches have been offered, or CLOSED. Stretch n is in slot n modulo their number. */
  offered: Int32Array;
}

const FIELDS = { state: 0, length: 1, mark: 2, wanted: 3, records: 4 };
const STATES = { readers: 0, offered: 1, scanning: 2, scanned: 3 };
const CLOSED = -1;
const LF = 10;
/** Scanning is at most two thirds of reading, so the reader could not keep more threads than this busy. */
const MOST_HELPERS = 4;
const SLOTS_PER_THREAD = 3;
/** A thread that has had nothing to do for this long goes back to its pool. */
const PATIENCE_MS = 200;

/** Scans what is offered, the latest first, so that the reader seldom finds a thread at work on what it needs next. */
export function scanOffered({ slots, delimiter, offered }: Ring): void {
  for (let count = Atomics.load(offered, 0); count !== CLOSED; count = Atomics.load(offered, 0)) {
    const latestFirst = slots.map((_, back) => slots[(count + slots.length - 1 - back) % slots.length]);
    const slot = latestFirst.find((each) => claim(each, STATES.scanning));
    if (!slot) {
      if (Atomics.wait(offered, 0, count, PATIENCE_MS) === "timed-out") return;
      continue;
    }
    const { fields } = slot;
    const scanner = new Scanner(delimiter, mannerOf(slot));
    scanner.push(textOf(slot));
    fields[FIELDS.records] = scanner.scanInto(slot, scanPlain(textOf(slot), delimiter, scanner.manner));
    Atomics.store(fields, FIELDS.state, STATES.scanned);
    Atomics.notify(fields, FIELDS.state);
  }
}

const task: Task<Ring, void> = { module: import.meta.url, run: scanOffered };

function claim({ fields }: Slot, state: number): boolean {
  return Atomics.compareExchange(fields, FIELDS.state, STATES.offered, state) === STATES.offered;
}

function mannerOf({ fields }: Slot): Manner {
  return { mark: fields[FIELDS.mark], wanted: fields[FIELDS.wanted] };
}

function textOf({ text, fields }: Slot): Buffer {
  return Buffer.from(text.buffer, 0, fields[FIELDS.length]);
}

/** A stretch has at most a cell and a record for each byte. Only the part that is used takes memory. */
function newSlot(most: number): Slot {
  return {
    text: new Uint8Array(new SharedArrayBuffer(STRETCH_BYTES)),
    fields: sharedInt32(Object.keys(FIELDS).length),
    rows: sharedInt32(3 * most),
    starts: sharedInt32(most + 1),
    ends: sharedInt32(most + 1),
    values: sharedFloat64(most + 1),
  };
}

/** Uses up `chunks`, and pushes them into `record` a stretch of whole lines at a time, and after each calls `drain` with its size. */
export async function scanInStretches(
  chunks: Chunks,
  record: Scanner,
  drain: (bytes: number) => void,
  { executor, signal }: RunContext,
): Promise<void> {
  const helpers = Math.min((executor?.threads ?? 1) - 1, MOST_HELPERS);
  // One slot is being filled, and the scanner may still hold the end of another.
  const waiting = helpers && SLOTS_PER_THREAD * (helpers + 1);
  const slots = Array.from({ length: waiting + 3 }, () => newSlot(helpers && STRETCH_BYTES));
  const ring: Ring = { slots, delimiter: String.fromCharCode(record.delimiter), offered: sharedInt32(1) };
  let [offered, taken, filled, running] = [0, 0, 0, 0];
  let failure: unknown;

  const offer = (length: number): void => {
    const [{ text, fields }, next] = [offered, offered + 1].map((number) => slots[number % slots.length]);
    next.text.set(text.subarray(length, filled));
    filled -= length;
    fields.set([length, record.manner.mark, record.manner.wanted], FIELDS.length);
    Atomics.store(fields, FIELDS.state, STATES.offered);
    Atomics.store(ring.offered, 0, ++offered);
    Atomics.notify(ring.offered, 0);
    for (; executor && running < helpers; running++) {
      executor.run(task, ring).then(
        () => running--,
        (error) => {
          failure = error;
        },
      );
    }
  };
  const take = async (): Promise<void> => {
    const slot = slots[taken++ % slots.length];
    const { fields } = slot;
    const own = claim(slot, STATES.readers);
    while (!own && Atomics.wait(fields, FIELDS.state, STATES.scanning, PATIENCE_MS) === "timed-out") {
      await new Promise(setImmediate);
      if (failure) throw failure;
    }
    const scanned = own
      ? scanPlain(textOf(slot), ring.delimiter, record.manner)
      : { ...slot, manner: mannerOf(slot), records: fields[FIELDS.records] };
    record.push(textOf(slot), scanned);
    drain(fields[FIELDS.length]);
    signal?.throwIfAborted();
  };

  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const { text } = slots[offered % slots.length];
        const copied = chunk.copy(text, filled, at);
        at += copied;
        filled += copied;
        if (filled < text.length) break;
        offer(Buffer.from(text.buffer).lastIndexOf(LF) + 1 || filled);
        if (offered - taken > waiting) await take();
      }
      discard(chunk);
    }
    if (filled > 0) offer(filled);
    while (taken < offered) await take();
  } finally {
    Atomics.store(ring.offered, 0, CLOSED);
    Atomics.notify(ring.offered, 0);
  }
}
