import type { Command } from "commander";
import { grouped, percent } from "../core/text.js";
import { type OrderOptions, type OrderPlan, planOrders } from "../portfolio/orders.js";
import { addDatasetFlag, type StoreFlags } from "./support/flags.js";
import { parseNumber } from "./support/parse.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command
    .argument("<portfolio>", "its id or name")
    .requiredOption("--cash <amount>", "the most to spend, fees included", parseNumber)
    .option("--cost-bps <bps>", "charged on each order's value (default: 10)", parseNumber)
    .option("--fee <amount>", "charged once on each order (default: 0)", parseNumber)
    .option("--as-of <date>", "the day whose prices to use (default: the last)");
  addDatasetFlag(command, "the portfolio's own");
  addExamples(command, "growth --cash 50000 --fee 1");

  onRunWithStore<OrderOptions & StoreFlags>(command, (store, flags, [reference]) => {
    const portfolio = store.getPortfolio(reference);
    const { table } = store.loadDataset(flags.dataset ?? portfolio.dataset);
    printResult(planOrders(table, portfolio, flags), flags, formatOrders);
  });
}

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
