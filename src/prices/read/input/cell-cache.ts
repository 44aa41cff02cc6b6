import type { Scanner } from "./scanner.js";

const MOST_ENTRIES = 2 ** 18;
const LONGEST_CELL = 255;

/**
 * Remembers a whole number for each distinct cell, found by the cell's bytes. Dates and tickers repeat millions of
 * times, and making a string of each would take longer than all the rest of the reading.
 */
export class CellCache {
  /** Open addressing, at most half full. A slot holds an entry's number, or 0. */
  private slots = new Int32Array(64);
  /** Entry i is `pool[offsets[i] … offsets[i + 1])`. Entry 0 has a length of −1, which no cell matches. */
  private offsets = [1, 0];
  private pool = new Uint8Array(2 * LONGEST_CELL);
  private results = [0];
  /** The entry that last came after each. Cells mostly recur in the same order, which saves the hashing. */
  private successors = [0];
  private last = 0;
  /** For records without bytes: each column's results, by the cell's key. */
  private keyed: { of?: object; columns: Map<number, number>[] } = { columns: [] };

  constructor(private readonly compute: (text: string, line: number) => number) {}

  get(record: Scanner, column: number): number {
    if (record.typed) return this.byKey(record, column, record.typed);
    const expected = this.successors[this.last];
    if (!this.matches(expected, record.bytes, record.starts[column], record.ends[column]))
      return this.find(record, column);
    this.last = expected;
    return this.results[expected];
  }

  private byKey(record: Scanner, column: number, typed: { keys: Float64Array }): number {
    if (this.keyed.of !== typed) this.keyed = { of: typed, columns: [] };
    this.keyed.columns[column] ??= new Map();
    const results = this.keyed.columns[column];
    const number = typed.keys[column];
    // A key that is known to be a whole number is looked up much sooner.
    const key = (number | 0) === number ? number | 0 : number;
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = this.compute(record.text(column), record.line);
    if (results.size < MOST_ENTRIES) results.set(key, result);
    return result;
  }

  private matches(entry: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { pool, offsets } = this;
    let offset = offsets[entry];
    if (offsets[entry + 1] - offset !== end - start) return false;
    for (let at = start; at < end; at++) if (pool[offset++] !== bytes[at]) return false;
    return true;
  }

  private find(record: Scanner, column: number): number {
    const [start, end] = [record.starts[column], record.ends[column]];
    let entry = this.slots[this.slotOf(record.bytes, start, end)];
    if (entry === 0) {
      const result = this.compute(record.text(column), record.line);
      if (end - start > LONGEST_CELL) return result;
      entry = this.add(record.bytes.subarray(start, end), result);
    }
    this.successors[this.last] = entry;
    this.last = entry;
    return this.results[entry];
  }

  /** The slot that holds these bytes, or else the free one where they belong. The hash is FNV-1a. */
  private slotOf(bytes: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    while (slots[slot] !== 0 && !this.matches(slots[slot], bytes, start, end)) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private add(cell: Uint8Array, result: number): number {
    if (this.results.length === MOST_ENTRIES) {
      [this.offsets, this.results, this.successors, this.last] = [[1, 0], [0], [0], 0];
      this.slots.fill(0);
    }
    const entry = this.results.push(result) - 1;
    const offset = this.offsets[entry];
    if (offset + cell.length > this.pool.length) {
      const pool = new Uint8Array(2 * this.pool.length);
      pool.set(this.pool);
      this.pool = pool;
    }
    this.pool.set(cell, offset);
    this.offsets.push(offset + cell.length);
    this.successors.push(0);
    const crowded = 2 * entry >= this.slots.length;
    if (crowded) this.slots = new Int32Array(4 * this.slots.length);
    for (let placed = crowded ? 1 : entry; placed <= entry; placed++) {
      this.slots[this.slotOf(this.pool, this.offsets[placed], this.offsets[placed + 1])] = placed;
    }
    return entry;
  }
}
