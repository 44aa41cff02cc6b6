/** The position of the lowest set bit of a word that is not zero. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function hasBit(set: Int32Array, index: number): boolean {
  return (set[index >>> 5] & (1 << index)) !== 0;
}

export function setBit(set: Int32Array, index: number): void {
  set[index >>> 5] |= 1 << index;
}

export function clearBit(set: Int32Array, index: number): void {
  set[index >>> 5] &= ~(1 << index);
}

/** The first member of `set` from `start` on, or −1. */
export function nextBit(set: Int32Array, start: number = 0): number {
  for (let word = start >>> 5, mask = -1 << start; word < set.length; word++, mask = -1) {
    if ((set[word] & mask) !== 0) return (word << 5) | lowestBit(set[word] & mask);
  }
  return -1;
}

export function listBits(set: Int32Array): number[] {
  const members: number[] = [];
  for (let word = 0; word < set.length; word++) {
    for (let bits = set[word]; bits !== 0; bits &= bits - 1) members.push((word << 5) | lowestBit(bits));
  }
  return members;
}

/** The set of `start` … `end` − 1. */
export function bitRange(words: number, start: number, end: number): Int32Array {
  const set = new Int32Array(words);
  for (let index = start; index < end; index++) setBit(set, index);
  return set;
}
