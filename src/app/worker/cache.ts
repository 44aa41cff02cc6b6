import { type Memo, rememberWorkOn } from "../../core/memo.js";
import { isRecord } from "../../core/plain.js";

/** Roughly what an object or a slot in one takes. */
const SLOT_BYTES = 16;
/** More windows than anyone goes back to. Each holds a WebAssembly memory, of which a process can have only so many. */
const MOST_ENTRIES = 64;

interface Entry {
  value: unknown;
  /** Other entries may share these. */
  buffers: Set<ArrayBufferLike>;
  otherBytes: number;
}

/** Keeps what was used last, up to `mostBytes`. A request may use more until `trim` is called. */
export class Cache implements Memo {
  /** The one used last comes last. */
  private readonly entries = new Map<string, Entry>();
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;

  constructor(private readonly mostBytes: number) {}

  recall<Value>(source: object, key: string, make: () => Value): Value {
    if (!this.ids.has(source)) this.ids.set(source, ++this.lastId);
    const place = `${this.ids.get(source)} ${key}`;
    const entry = this.entries.get(place) ?? this.admit(make(), place);
    this.entries.delete(place);
    this.entries.set(place, entry);
    return entry.value as Value;
  }

  /** Drops what was used longest ago, until the rest fits. Gives the bytes that are left. */
  trim(): number {
    const counted = new Set<ArrayBufferLike>();
    let [bytes, count] = [0, 0];
    for (const [place, { buffers, otherBytes }] of [...this.entries].reverse()) {
      const own = [...buffers].filter((buffer) => !counted.has(buffer));
      const size = own.reduce((total, { byteLength }) => total + byteLength, otherBytes);
      if (bytes + size > this.mostBytes || count >= MOST_ENTRIES) {
        this.entries.delete(place);
        continue;
      }
      for (const buffer of own) counted.add(buffer);
      [bytes, count] = [bytes + size, count + 1];
    }
    return bytes;
  }

  private admit(value: unknown, place: string): Entry {
    const entry: Entry = { value, buffers: new Set(), otherBytes: 2 * place.length };
    const settle = (made: unknown): void => {
      measure(made, entry);
      if (isRecord(made))
        for (const part of [made, ...Object.values(made).filter(isRecord)]) rememberWorkOn(part, this);
    };
    // Work that was cancelled must be done again.
    if (value instanceof Promise) value.then(settle, () => this.entries.delete(place));
    else settle(value);
    return entry;
  }
}

function measure(value: unknown, entry: Entry): void {
  entry.otherBytes += SLOT_BYTES;
  if (typeof value === "string") entry.otherBytes += 2 * value.length;
  else if (ArrayBuffer.isView(value) || value instanceof WebAssembly.Memory) entry.buffers.add(value.buffer);
  else if (typeof value === "object" && value !== null) for (const part of Object.values(value)) measure(part, entry);
}
