import { isRecord } from "../core/plain.js";
import type { QueueTask } from "../runner/queue/protocol.js";
import { cellTask } from "./grid.js";
import { peersTask } from "./peers/pick-peers.js";
import { sampleTask } from "./stability/pick-sample.js";
import { repickTask } from "./walk-forward/repick.js";

const isArrayOf = (value: unknown, accepts: (item: unknown) => boolean): value is unknown[] =>
  Array.isArray(value) && value.every(accepts);
const isText = (value: unknown): boolean => typeof value === "string";

function isPriceTable(table: unknown): boolean {
  if (!isRecord(table) || !isArrayOf(table.tickers, isText) || !isArrayOf(table.dates, isText)) return false;
  const { prices, tradedValue } = table;
  const cells = table.tickers.length * table.dates.length;
  if (!(prices instanceof Float64Array) || prices.length !== cells) return false;
  return tradedValue === undefined || (tradedValue instanceof Float32Array && tradedValue.length === cells);
}

function isGraph(graph: unknown): boolean {
  if (!isRecord(graph) || !(graph.scores instanceof Float64Array) || !(graph.adjacency instanceof Int32Array))
    return false;
  const order = graph.scores.length;
  const stride = Math.ceil(order / 32);
  return graph.order === order && graph.stride === stride && graph.adjacency.length === order * stride;
}

/** All that a worker will run, with the shape that each needs. The tasks check their options' values themselves. */
export const STUDY_TASKS: readonly QueueTask[] = [
  { task: cellTask, accepts: ({ graph, options }) => isGraph(graph) && isRecord(options) },
  {
    task: repickTask,
    accepts: ({ prices, date, settings, grid, held, draws }) =>
      isPriceTable(prices) &&
      isText(date) &&
      isRecord(settings) &&
      isRecord(grid) &&
      isArrayOf(grid.thresholds, isRecord) &&
      isArrayOf(grid.ks, Number.isInteger) &&
      (held === undefined || (isRecord(held) && isText(held.asOf) && isArrayOf(held.holdings, isRecord))) &&
      Number.isInteger(draws),
  },
  {
    task: peersTask,
    accepts: ({ prices, date, settings, stocks, count }) =>
      isPriceTable(prices) &&
      isText(date) &&
      isRecord(settings) &&
      isArrayOf(stocks, Number.isInteger) &&
      Number.isInteger(count),
  },
  {
    task: sampleTask,
    accepts: ({ prices, rule, held, seed, sample }) =>
      isPriceTable(prices) && isRecord(rule) && isArrayOf(held, isText) && [seed, sample].every(Number.isInteger),
  },
];
