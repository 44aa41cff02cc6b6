import type { CommandSpec } from "./support/command.js";

/** Each command is defined by the file of its name, which is loaded only when the command is asked for. */
export const COMMANDS = {
  demo: "take the whole tour on the bundled synthetic sample",
  app: "do it all in your browser, with sliders",
  import: "read price files and folders into a dataset",
  undo: "take back the last import",
  prices: "print the stored prices as CSV, or write them as Parquet",
  check: "list what looks wrong in a dataset's prices",
  graph: "describe the market graph, or write it to a file",
  pick: "pick a diversified portfolio, and store it",
  add: "store your own holdings or a broker's file, to audit and trade from",
  explain: "say why a stock is in a portfolio, or why not",
  rebalance: "pick again from what you hold, with a limit on changes",
  suggest: "find the single swaps that lower a portfolio's volatility most",
  orders: "the whole shares to sell and buy for a portfolio",
  sweep: "study how the portfolio depends on θ and k, and recommend a pair",
  backtest: "see how stored portfolios did afterwards",
  "walk-forward": "test a rule by picking again at each date, from what was known then",
  stability: "say which holdings would be picked on slightly different data, and which are luck",
  compare: "set backtests and walk-forwards side by side",
  report: "write anything stored as one HTML file",
  list: "list the stored portfolios, studies and datasets",
  show: "show a stored portfolio or study",
  export: "write a stored portfolio or study as CSV, JSON or Parquet",
  delete: "delete a portfolio, a study or a dataset",
  solve: "run the solver alone on a DIMACS graph",
  worker: "take study tasks from a Redis queue",
};

export function askedCommand(args: readonly string[]): string | undefined {
  return args.find((arg, index) => Object.hasOwn(COMMANDS, arg) && args[index - 1] !== "--db");
}

export async function loadCommand(name: string): Promise<CommandSpec<object>> {
  return (await import(/* @vite-ignore */ `./${name}.js`)).command;
}
