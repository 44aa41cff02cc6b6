import { csvLine } from "../core/csv.js";
import type { OrderPlan } from "../portfolio/orders.js";

const COLUMNS = ["ticker", "side", "shares", "price", "value", "held", "weight", "targetWeight", "date"];

/**
 * A row for each order, sales first and with negative shares.
 * @example ordersCsv(plan) // "ticker,side,shares,price,…\nAAA,sell,-40,56.94,…"
 */
export function ordersCsv({ orders, date }: Pick<OrderPlan, "orders" | "date">): string {
  const rows = orders.map(({ ticker, shares, price, value, held, weight, targetWeight }) => [
    ...[ticker, shares < 0 ? "sell" : "buy", shares, price, +value.toPrecision(14), held],
    ...[+weight.toFixed(6), +targetWeight.toFixed(6), date],
  ]);
  return [COLUMNS, ...rows].map(csvLine).join("");
}
