import type { RunContext } from "../../core/tasks.js";
import { Kernel, runShares, type Share } from "./kernel.js";
import { BLOCK, type Packed } from "./pack.js";

const BINS_PER_UNIT = 2048;
/** The histogram reaches beyond ±1, where a screened value may fall. */
const REACH = 2;

/** The least value that falls in `bin`. */
export function binStart(bin: number): number {
  return bin / BINS_PER_UNIT - REACH;
}

const emptyHistogram = (): Float64Array => new Float64Array(2 * REACH * BINS_PER_UNIT);

export function countPairs(share: Share): Float64Array {
  const kernel = new Kernel(share);
  const { tile } = kernel;
  const counts = emptyHistogram();
  kernel.forEachTile((row, column) => {
    const height = kernel.width(row);
    const width = kernel.width(column);
    for (let i = 0; i < height; i++) {
      for (let j = row === column ? i + 1 : 0; j < width; j++) {
        const value = tile[i * BLOCK + j];
        if (!Number.isNaN(value)) counts[((value + REACH) * BINS_PER_UNIT) | 0]++;
      }
    }
  });
  return counts;
}

/** How many of the pairs that can be judged fall in each bin, each within `packed.screenError` of its place. */
export async function histogram(packed: Packed, context: RunContext): Promise<Float64Array> {
  const shares = await runShares({ module: import.meta.url, run: countPairs }, { packed }, context);
  return shares.reduce((total, counts) => total.map((count, bin) => count + counts[bin]), emptyHistogram());
}
