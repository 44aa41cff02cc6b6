import { grouped, percent } from "../core/text.js";
import { LIST_ORDERS_OPTIONS, type ListOrdersOptions, listOrders } from "../operations/orders.js";
import type { OrderPlan } from "../portfolio/orders.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";

export const command: CommandSpec<ListOrdersOptions, OrderPlan> = {
  arguments: { "<portfolio>": "its id or name" },
  options: LIST_ORDERS_OPTIONS,
  examples: ["growth --cash 50000 --fee 1"],
  run: async ({ store, options, args: [reference] }: Call<ListOrdersOptions>): Promise<OrderPlan> =>
    listOrders(await store(), reference, options),
  show: formatOrders,
};

function formatOrders({ date, orders, invested, fees, cashLeft }: OrderPlan): string {
  const rows = orders.map(({ ticker, shares, price, value, weight, targetWeight }) => [
    ...[ticker, grouped(shares), grouped(price, price < 1 ? 4 : 2), grouped(value, 2)],
    ...[percent(weight), percent(targetWeight)],
  ]);
  const totals = Object.entries({ Invested: invested, Fees: fees, "Cash left": cashLeft });
  return paragraphs(
    `At the dataset's prices of ${date}. Adjusted or old prices are not quotes: check them before you trade.`,
    formatTable([["Ticker", "Shares", "Price", "Value", "Weight", "Target"], ...rows], "lr"),
    formatTable(
      totals.map(([label, amount]) => [label, grouped(amount, 2)]),
      "lr",
    ),
  );
}
