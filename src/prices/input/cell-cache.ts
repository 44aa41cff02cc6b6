import type { Scanner } from "./scanner.js";

const MOST_ENTRIES = 2 ** 18;

/**
 * Remembers a whole number for each distinct cell, found by the cell's bytes. Dates and tickers repeat millions of
 * times, and making a string of each would take longer than all the rest of the reading.
 */
export class CellCache {
  /** Open addressing, at most half full. A slot holds an entry's number plus 1. */
  private slots = new Int32Array(64);
  private hashes: number[] = [];
  private results: number[] = [];
  /** Entry i is `pool[offsets[i] … offsets[i + 1])`. */
  private offsets = [0];
  private pool = new Uint8Array(256);

  constructor(private readonly compute: (text: string, line: number) => number) {}

  get(record: Scanner, column: number): number {
    const { bytes } = record;
    const { slots, offsets, pool } = this;
    const start = record.starts[column];
    const length = record.ends[column] - start;
    let hash = 0x811c9dc5 | 0;
    for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[start + at], 0x01000193);
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    for (let slot = hash & (slots.length - 1); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1;
      const offset = offsets[entry];
      if (offsets[entry + 1] - offset !== length) continue;
      let same = 0;
      while (same < length && pool[offset + same] === bytes[start + same]) same++;
      if (same === length) return this.results[entry];
    }
    const result = this.compute(record.text(column), record.line);
    if (length < 256) this.add(bytes.subarray(start, start + length), hash, result);
    return result;
  }

  private add(cell: Uint8Array, hash: number, result: number): void {
    if (this.results.length === MOST_ENTRIES) {
      [this.hashes, this.results, this.offsets] = [[], [], [0]];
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
    this.hashes.push(hash);
    if (2 * entry >= this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length);
      for (let earlier = 0; earlier < entry; earlier++) this.place(earlier);
    }
    this.place(entry);
  }

  private place(entry: number): void {
    const mask = this.slots.length - 1;
    let slot = this.hashes[entry] & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = entry + 1;
  }
}
