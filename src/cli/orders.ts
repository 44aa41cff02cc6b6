import { shareCount } from "../core/share-count.js";
import { grouped, percent } from "../core/text.js";
import { LIST_ORDERS_OPTIONS, type ListedOrders, type ListOrdersOptions, listOrders } from "../operations/orders.js";
import type { Order } from "../portfolio/orders.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";
import { unbroken } from "./support/wrap.js";

export const command: CommandSpec<ListOrdersOptions, ListedOrders> = {
  arguments: { "<portfolio>": "the one to hold after the orders, by its id or name" },
  options: LIST_ORDERS_OPTIONS,
  examples: [
    "growth --cash 50000 --fee 1 --save-as held",
    "next --positions mine --min-trade 200 --out orders.csv",
    "mine --positions mine --cash -5000",
  ],
  run: async ({ store, options, args: [reference], context }: Call<ListOrdersOptions>): Promise<ListedOrders> =>
    listOrders(await store(), reference, options, context),
  show: (plan: ListedOrders, { options }: Call<ListOrdersOptions>): string =>
    paragraphs(
      `At the dataset's prices of ${plan.date}. Adjusted or old prices are not quotes: check them before you trade.`,
      ...(options.positions === undefined ? formatPurchases(plan) : formatTrades(plan)),
      plan.path && `Wrote ${unbroken(plan.path)}`,
      plan.saved && `Stored the positions after these orders as ${plan.saved.id} "${plan.saved.name}".`,
    ),
};

const formatPrice = (price: number): string => grouped(price, price < 1 ? 4 : 2);

function formatPurchases({ orders, invested, fees, cashLeft }: ListedOrders): string[] {
  const rows = orders.map(({ ticker, shares, price, value, weight, targetWeight }) => [
    ...[ticker, grouped(shares), formatPrice(price), grouped(value, 2)],
    ...[percent(weight), percent(targetWeight)],
  ]);
  return [
    formatTable([["Ticker", "Shares", "Price", "Value", "Weight", "Target"], ...rows], "lr"),
    formatAmounts({ Invested: invested, Fees: fees, "Cash left": cashLeft }),
  ];
}

function formatTrades({ orders, cash, fees, cashLeft }: ListedOrders): string[] {
  const rows = orders.map(({ ticker, shares, price, value, held, weight, targetWeight }) => [
    ...[
      shares < 0 ? "Sell" : "Buy",
      ticker,
      shareCount(Math.abs(shares)),
      formatPrice(price),
      grouped(Math.abs(value), 2),
    ],
    ...[shareCount(held + shares), percent(weight), percent(targetWeight)],
  ]);
  const total = (side: Order[]): number => side.reduce((amount, { value }) => amount - value, 0);
  const header = ["Order", "Ticker", "Shares", "Price", "Value", "Then held", "Weight", "Target"];
  return [
    orders.length > 0 ? formatTable([header, ...rows], "llr", { keys: 2 }) : "There is nothing to trade.",
    formatAmounts({
      "Cash before": cash,
      Sales: total(orders.filter(({ shares }) => shares < 0)),
      Purchases: total(orders.filter(({ shares }) => shares > 0)),
      Fees: -fees,
      "Cash left": cashLeft,
    }),
  ];
}

function formatAmounts(amounts: Record<string, number>): string {
  return formatTable(
    Object.entries(amounts).map(([label, amount]) => [label, grouped(amount, 2)]),
    "lr",
  );
}
