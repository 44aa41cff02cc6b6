export const DEFAULT_SEED = 1;

/** Scrambles 32 bits so that neighbouring inputs give unrelated outputs (the MurmurHash3 finaliser). */
function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** The seed of one numbered stream of work, so that its draws do not depend on where or when it runs. */
export function deriveSeed(seed: number, ...stream: number[]): number {
  const start = scramble(seed ^ scramble(Math.floor(seed / 2 ** 32)));
  return stream.reduce((mixed, part) => scramble(mixed + scramble(part + 0x9e3779b9)), start);
}

/** The small fast counting generator sfc32. Integer arithmetic only, so every machine draws alike. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(deriveSeed(seed, 0), deriveSeed(seed, 1), deriveSeed(seed, 2), 1);
  }

  /** Uniform on [0, 1). */
  next(): number {
    const state = this.state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return (this.next() * count) | 0;
  }

  /** Standard normal, by the Box–Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }
}
