import { loadHighs } from "../../core/highs.js";
import { shrunkCovariance } from "./covariance.js";
import type { WeightBounds } from "./methods.js";

/** The long-only weights of least variance under the shrunk covariance, within the bounds. */
export async function minimumVariance(
  series: readonly Float64Array[],
  { minWeight, maxWeight }: WeightBounds,
): Promise<number[]> {
  const size = series.length;
  const covariance = shrunkCovariance(series);
  const stocks = [...series.keys()];
  const filled = (value: number): number[] => stocks.map(() => value);
  const highs = await loadHighs();
  // The unknowns are the weights times their number, which keeps them near 1, where the solver's tolerances suit.
  const problem = {
    numCols: size,
    numRows: 1,
    colCost: filled(0),
    colLower: filled(minWeight * size),
    colUpper: filled(maxWeight * size),
    rowLower: [size],
    rowUpper: [size],
    matrix: {
      format: "csr" as const,
      numRows: 1,
      numCols: size,
      starts: [0, size],
      indices: stocks,
      values: filled(1),
    },
    hessian: {
      format: "triangular" as const,
      dimension: size,
      starts: [...stocks, size].map((column) => column * size - (column * (column - 1)) / 2),
      indices: stocks.flatMap((column) => stocks.slice(column)),
      values: covariance.flatMap((row, column) => row.slice(column)),
    },
  };
  return highs.withModel(problem, (model) => {
    model.options.set({ output_flag: false, qp_iteration_limit: 1000 * size });
    model.run();
    if (model.getModelStatus() !== highs.constants.modelStatus.optimal) {
      throw new Error("The minimum-variance weights could not be found. Choose another allocation.");
    }
    return Array.from(model.getSolution().colValue, (value) => (value > 1e-9 ? value / size : 0));
  });
}
