import { sharedFloat64 } from "../../core/shared.js";
import type { RunContext } from "../../core/tasks.js";
import type { Returns } from "../returns.js";
import { Kernel, prepare, runShares, type Share } from "./kernel.js";
import { BLOCK } from "./pack.js";

export function fillMatrix(share: Share & { matrix: Float64Array }): void {
  const kernel = new Kernel(share);
  const { tile } = kernel;
  const { matrix } = share;
  const size = share.packed.order.length;
  kernel.forEachTile((row, column) => {
    const height = kernel.width(row);
    const width = kernel.width(column);
    for (let i = 0; i < height; i++) {
      for (let j = 0, at = (row + i) * size + column; j < width; j++) matrix[at + j] = tile[i * BLOCK + j];
    }
    for (let j = 0; j < width; j++) {
      for (let i = 0, at = (column + j) * size + row; i < height; i++) matrix[at + i] = tile[i * BLOCK + j];
      if (row === column) matrix[(row + j) * (size + 1)] = 1;
    }
  });
}

/** Every pair's Pearson correlation in f64, row by row. NaN where a pair cannot be judged. */
export async function pearsonMatrix(returns: Returns, context: RunContext = {}): Promise<Float64Array> {
  const matrix = sharedFloat64(returns.stocks ** 2);
  const packed = await prepare(returns, false, context);
  await runShares({ module: import.meta.url, run: fillMatrix }, { packed, matrix }, context);
  return matrix;
}
