import type { Covariance } from "./ledoit-wolf.js";

/** A stock joins only if the objective falls faster than this share of its gain. */
const TOLERANCE = 1e-10;

/** The stocks that are held, and the Cholesky factor of their covariance, which grows by a row with each. */
class ActiveSet {
  readonly stocks: number[] = [];
  private readonly factor: number[][] = [];

  constructor(private readonly covariance: Covariance) {}

  add(stock: number): void {
    const column = this.covariance.column(stock);
    const row = this.forward(this.stocks.map((other) => column[other]));
    row.push(Math.sqrt(row.reduce((rest, value) => rest - value * value, column[stock])));
    this.factor.push(row);
    this.stocks.push(stock);
  }

  /** The rows before it stay as they are. */
  remove(position: number): void {
    this.factor.length = position;
    for (const stock of this.stocks.splice(position).slice(1)) this.add(stock);
  }

  /** The best weights for these stocks if they could be negative. */
  solve(gains: readonly number[]): number[] {
    const { factor } = this;
    const solved = this.forward(this.stocks.map((stock) => gains[stock]));
    for (let i = solved.length - 1; i >= 0; i--) {
      solved[i] /= factor[i][i];
      for (let j = 0; j < i; j++) solved[j] -= factor[i][j] * solved[i];
    }
    return solved;
  }

  private forward(values: number[]): number[] {
    for (const [i, row] of this.factor.entries()) {
      for (let j = 0; j < i; j++) values[i] -= row[j] * values[j];
      values[i] /= row[i];
    }
    return values;
  }
}

export interface LongOnlyOptimum {
  /** To no particular scale. */
  weights: Float64Array;
  /** The stocks by descending weight, and then in the order in which they would join. */
  ranked: number[];
}

/**
 * Minimises ½ w′Σw − gains′w over w ≥ 0, by Lawson and Hanson's active-set method. Up to scale, gains
 * of 1 give the portfolio of least variance, and gains equal to the volatilities the most diversified one.
 *
 * It reads only the columns of stocks that join, which are few. A general solver needs the whole matrix, and HiGHS
 * takes over five times as long on 500 stocks.
 */
export function longOnlyOptimum(covariance: Covariance, gains: readonly number[]): LongOnlyOptimum {
  const stocks = [...gains.keys()];
  const active = new ActiveSet(covariance);
  const weights = new Float64Array(gains.length);
  const risks = new Float64Array(gains.length);
  const appeal = (stock: number): number => 1 - risks[stock] / gains[stock];
  for (;;) {
    let best: number | undefined;
    for (const stock of stocks) {
      if (weights[stock] === 0 && appeal(stock) > (best === undefined ? TOLERANCE : appeal(best))) best = stock;
    }
    if (best === undefined) break;
    active.add(best);
    moveToOptimum(active, weights, gains);
    // In exact arithmetic a stock that joins gets a weight, so only rounding is left to gain.
    if (weights[best] === 0) break;
    risks.fill(0);
    for (const stock of active.stocks) {
      const [column, weight] = [covariance.column(stock), weights[stock]];
      for (let other = 0; other < risks.length; other++) risks[other] += weight * column[other];
    }
  }
  return { weights, ranked: stocks.sort((a, b) => weights[b] - weights[a] || appeal(b) - appeal(a)) };
}

/** Moves the weights towards the active stocks' optimum, and drops each stock whose weight reaches 0 on the way. */
function moveToOptimum(active: ActiveSet, weights: Float64Array, gains: readonly number[]): void {
  for (;;) {
    const goal = active.solve(gains);
    const reach = active.stocks.map((stock, index) =>
      goal[index] > 0 ? Infinity : weights[stock] / (weights[stock] - goal[index]) || 0,
    );
    const step = Math.min(1, ...reach);
    for (const [index, stock] of active.stocks.entries()) weights[stock] += step * (goal[index] - weights[stock]);
    const blocking = reach.indexOf(step);
    if (blocking < 0) return;
    weights[active.stocks[blocking]] = 0;
    active.remove(blocking);
  }
}
