import type { Command } from "commander";
import { explainStock } from "../portfolio/explain.js";
import { printResult } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command.argument("<portfolio>", "its id or name").argument("<ticker>", "any stock of its dataset");
  addExamples(command, "growth NVDA");

  onRunWithStore(command, (store, flags, [reference, ticker]) => {
    const portfolio = store.getPortfolio(reference);
    const explanation = explainStock(store.loadDataset(portfolio.dataset).table, portfolio, ticker);
    printResult(explanation, flags, ({ summary }) => summary);
  });
}
