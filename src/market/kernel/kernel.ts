import { readFileSync } from "node:fs";
import { isRemembered, remembered } from "../../core/memo.js";
import { sharedFloat64, sharedInt32 } from "../../core/shared.js";
import { inProcess, type RunContext, type Task } from "../../core/tasks.js";
import { clampCorrelation, leastCommonReturns, pearson } from "../pearson.js";
import { type Returns, returnsOf } from "../returns.js";
import {
  BLOCK,
  dayPairs,
  maskWords,
  type Packed,
  pack,
  SCREEN_UNIT,
  slotOffset,
  TILE_BYTES,
  TILES_PER_THREAD,
} from "./pack.js";

/** The functions of `tiles.as.ts`. */
interface Exports {
  dotTile(rows: number, columns: number, days: number, tile: number): void;
  dotPair(a: number, b: number, days: number): number;
  screenTile(rows: number, columns: number, dayPairs: number, scale: number, tile: number): void;
  gapSums(block: number, days: number, gapStarts: number, gapDays: number, sums: number, squares: number): void;
  commonDays(rows: number, columns: number, words: number, tile: number): void;
  correctTile(tile: number, least: number, leastSpread: number): number;
  summariseTile(tile: number, height: number, width: number, diagonal: boolean, out: number): void;
  compareTile(tile: number, low: number, high: number, out: number): void;
}

let compiled: WebAssembly.Module | undefined;
/** One for each memory: code that calls an instance is compiled anew for the next. */
const instances = new WeakMap<WebAssembly.Memory, Exports>();

/** When the gaps take all but this share of a series' spread, subtracting them would lose too many digits. */
const LEAST_SPREAD = 1e-3;

/** One call's share of the work. Threads claim rows of tiles as they go, so a late or slow one holds up no other. */
export interface Share {
  packed: Packed;
  /** Which working tiles to use. */
  thread: number;
  /** In shared memory: the first row that nobody has claimed. */
  next: Int32Array;
  /** The most rows to claim. */
  rows: number;
}

/** Computes correlations a tile at a time, for one thread. */
export class Kernel {
  /** The current tile: row i, column j at `i * BLOCK + j`. NaN where a pair cannot be judged. */
  readonly tile: Float64Array;
  /** How far the current tile's values may be from exact. */
  error = 0;
  private readonly packed: Packed;
  private readonly wasm: Exports;
  private readonly tiles: Float64Array[];
  private readonly words: Int32Array;
  private readonly gapStarts: Int32Array;

  constructor(private readonly share: Share) {
    const { memory, at, blocks } = share.packed;
    compiled ??= new WebAssembly.Module(
      readFileSync(new URL("../../../dist/market/kernel/tiles.wasm", import.meta.url)),
    );
    this.packed = share.packed;
    this.wasm =
      instances.get(memory) ?? (new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Exports);
    instances.set(memory, this.wasm);
    const first = at.tiles + share.thread * TILES_PER_THREAD * TILE_BYTES;
    this.tiles = Array.from(
      { length: TILES_PER_THREAD },
      (_, index) => new Float64Array(memory.buffer, first + index * TILE_BYTES, BLOCK * BLOCK),
    );
    this.tile = this.tiles[0];
    this.words = new Int32Array(memory.buffer, this.tiles[1].byteOffset, 4 * BLOCK);
    this.gapStarts = new Int32Array(memory.buffer, at.gapStarts, blocks * BLOCK + 1);
  }

  /** Computes the tiles on or above the diagonal in each row that it claims, and calls `visit` with their first slots. */
  forEachTile(visit: (row: number, column: number) => void): void {
    for (let claimed = 0; claimed < this.share.rows; claimed++) {
      const block = Atomics.add(this.share.next, 0, 1);
      for (let other = block; other < this.packed.blocks; other++) {
        this.load(block, other);
        visit(block * BLOCK, other * BLOCK);
      }
    }
  }

  /** How many stocks the block that starts at `slot` holds. */
  width(slot: number): number {
    return Math.min(BLOCK, this.packed.order.length - slot);
  }

  /** The f64 correlation of two slots of the current tile. */
  exact(row: number, column: number): number {
    if (this.error === 0) return this.tile[(row % BLOCK) * BLOCK + (column % BLOCK)];
    return clampCorrelation(this.wasm.dotPair(this.address(row), this.address(column), this.packed.returns.days));
  }

  /** Of the current tile's pairs, whose blocks start at these slots. `sum` and `max` leave out those not judged. */
  summarise(row: number, column: number): { sum: number; unjudged: number; max: number } {
    const [tile, out] = this.tiles;
    this.wasm.summariseTile(tile.byteOffset, this.width(row), this.width(column), row === column, out.byteOffset);
    return { sum: out[0], unjudged: out[1], max: out[2] };
  }

  /** Two words for each half of each of the current tile's rows: a bit for each value under `low`, and for each up to `high`. */
  compare(low: number, high: number): Int32Array {
    this.wasm.compareTile(this.tile.byteOffset, low, high, this.words.byteOffset);
    return this.words;
  }

  private load(block: number, other: number): void {
    const { kept, screenedBlocks, screenError } = this.packed;
    const screened = other < screenedBlocks;
    const index = (other * (other + 1)) / 2 + block;
    const start = index * this.tile.length;
    this.error = screened ? screenError : 0;
    if (kept?.computed[index]) {
      this.tile.set(kept.tiles.subarray(start, start + this.tile.length));
      return;
    }
    if (screened) this.screen(block * BLOCK, other * BLOCK);
    else this.compute(block * BLOCK, other * BLOCK);
    if (!kept) return;
    kept.tiles.set(this.tile, start);
    kept.computed[index] = 1;
  }

  private address(slot: number): number {
    return this.packed.at.exact + 8 * slotOffset(slot, this.packed.returns.days);
  }

  private screen(row: number, column: number): void {
    const pairs = dayPairs(this.packed.returns.days);
    const { rounded } = this.packed.at;
    const scale = 1 / SCREEN_UNIT ** 2;
    this.wasm.screenTile(rounded + row * pairs * 4, rounded + column * pairs * 4, pairs, scale, this.tile.byteOffset);
  }

  private compute(row: number, column: number): void {
    const { tile, gapStarts } = this;
    this.wasm.dotTile(this.address(row), this.address(column), this.packed.returns.days, tile.byteOffset);
    const hasGaps = gapStarts[row] < gapStarts[row + BLOCK] || gapStarts[column] < gapStarts[column + BLOCK];
    if (hasGaps) this.correctForGaps(row, column);
  }

  private correctForGaps(row: number, column: number): void {
    const { at, returns, order } = this.packed;
    const { days } = returns;
    const [tile, common, rowSums, rowSquares, columnSums, columnSquares] = this.tiles;
    const words = maskWords(days);
    const sumOverGaps = (of: number, gaps: number, sums: Float64Array, squares: Float64Array): void =>
      this.wasm.gapSums(
        this.address(of),
        days,
        at.gapStarts + 4 * gaps,
        at.gapDays,
        sums.byteOffset,
        squares.byteOffset,
      );
    this.wasm.commonDays(at.present + row * words * 8, at.present + column * words * 8, words, common.byteOffset);
    sumOverGaps(row, column, rowSums, rowSquares);
    sumOverGaps(column, row, columnSums, columnSquares);

    const doubtful = this.wasm.correctTile(tile.byteOffset, leastCommonReturns(days), LEAST_SPREAD);
    for (let count = 0, pair = -1; count < doubtful; count++) {
      pair = tile.indexOf(Number.POSITIVE_INFINITY, pair + 1);
      const [a, b] = [row + Math.floor(pair / BLOCK), column + (pair % BLOCK)];
      tile[pair] = pearson(returnsOf(returns, order[a]), returnsOf(returns, order[b]));
    }
  }
}

/** Below this many multiplications, starting threads costs more than they save. */
const LEAST_PARALLEL_WORK = 2e9;
const FEW_BLOCKS = 8;

/** Packs `returns` for as many threads as are worth starting, which start meanwhile. */
export async function prepare(
  returns: Returns,
  screen: boolean,
  { executor = inProcess }: RunContext,
): Promise<Packed> {
  const { stocks, days } = returns;
  const small = (stocks * stocks * days) / 2 < LEAST_PARALLEL_WORK;
  const threads = small ? 1 : Math.min(executor.threads, Math.ceil(stocks / BLOCK));
  if (threads > 1) await executor.warm?.(threads - 1);
  if (!screen || !isRemembered(returns)) return pack(returns, threads, screen);
  return remembered(returns, ["packed", threads], () => keepingTiles(pack(returns, threads, screen)));
}

/** The correlations of about 8,000 stocks. More would crowd all else out of a memo. */
const MOST_KEPT_BYTES = 2 ** 28;

function keepingTiles(packed: Packed): Packed {
  const count = (packed.blocks * (packed.blocks + 1)) / 2;
  if (count * TILE_BYTES > MOST_KEPT_BYTES) return packed;
  return { ...packed, kept: { tiles: sharedFloat64(count * BLOCK * BLOCK), computed: sharedInt32(count) } };
}

/** Runs `task` over all tiles, on the threads that they were packed for. This one is among them, a row at a time so that it hears signals. */
export async function runShares<Input, Output>(
  task: Task<Input & Share, Output>,
  input: Input & { packed: Packed },
  { executor = inProcess, signal }: RunContext,
): Promise<Output[]> {
  const { blocks, threads } = input.packed;
  const next = sharedInt32(1);
  const share = (thread: number, rows: number): Input & Share => ({ ...input, thread, next, rows });
  const here = async (): Promise<Output[]> => {
    const outputs: Output[] = [];
    const rows = blocks > FEW_BLOCKS ? 1 : blocks;
    while (Atomics.load(next, 0) < blocks) outputs.push(await inProcess.run(task, share(0, rows), signal));
    return outputs;
  };
  const elsewhere = Array.from({ length: threads - 1 }, (_, other) =>
    executor.run(task, share(other + 1, blocks), signal),
  );
  const [own, ...others] = await Promise.all([here(), ...elsewhere]);
  return [...own, ...others];
}
