#!/usr/bin/env node
import { createRequire } from "node:module";
import { isInputError, messageOf, templateOf } from "../core/errors.js";
import { asFlag, nameOptions } from "../core/option-names.js";
import { VERSION } from "../core/version.js";
import { inert, printLabelled } from "./support/print.js";

// Required, not imported, which spares every command a scan of the package for its exports.
const { Command, CommanderError }: typeof import("commander") = createRequire(import.meta.url)("commander");

/** Each command is defined by the file of its name, which is loaded only when the command is asked for. */
const COMMANDS = {
  demo: "take the whole tour on the bundled synthetic sample",
  import: "read price files and folders into a dataset",
  prices: "print the stored prices as CSV",
  check: "list what looks wrong in a dataset's prices",
  graph: "describe the market graph, or write it to a file",
  pick: "pick a diversified portfolio, and store it",
  add: "store your own holdings, to audit and backtest them",
  explain: "say why a stock is in a portfolio, or why not",
  orders: "turn a portfolio into whole shares to buy",
  sweep: "study how the portfolio depends on θ and k",
  backtest: "see how stored portfolios did afterwards",
  "walk-forward": "pick again at each date, from the past only",
  report: "write anything stored as one HTML file",
  list: "list the stored portfolios, studies and datasets",
  show: "show a stored portfolio or study",
  export: "write a stored portfolio or study as CSV or JSON",
  delete: "delete a portfolio, a study or a dataset",
  solve: "run the solver alone on a DIMACS graph",
  worker: "take study tasks from a Redis queue",
};

async function main(args: string[]): Promise<void> {
  const program = new Command("coplex")
    .description("Picks the best-performing stocks among which none moves with more than k − 1 others.")
    .version(VERSION)
    .option("--db <file>", "the database (default: $COPLEX_DB, else ./coplex.db)")
    .option("--json", "print the result as JSON")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    // A mistyped flag is echoed, and may hold a queue's password.
    .configureOutput({ outputError: (text, write): void => write(inert(text.replace(/:\/\/\S*@/g, "://…@"))) })
    .showHelpAfterError("       Add --help to see how the command is used.")
    .addHelpText("after", "\nExamples:\n  coplex demo\n  coplex pick prices.csv --lookback 1y --max-holdings 20")
    .exitOverride();
  const asked = args.find((arg, index) => Object.hasOwn(COMMANDS, arg) && args[index - 1] !== "--db");
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === asked) (await import(`./${name}.js`)).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const interrupted = error instanceof Error && error.name === "AbortError";
  const message = isInputError(error) ? nameOptions(templateOf(error.fault), asFlag) : messageOf(error);
  const detail = process.env.COPLEX_DEBUG && error instanceof Error ? (error.stack ?? "") : message;
  printLabelled("error", interrupted ? "Interrupted, and nothing was stored." : detail);
  return isInputError(error) ? 2 : 1;
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : exitCodeFor(error)),
);

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
