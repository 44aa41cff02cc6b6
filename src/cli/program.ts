import { blameAddressSpace } from "../core/address-space.js";
import { isInputError, messageOf, templateOf } from "../core/errors.js";
import { asFlag, nameOptions } from "../core/option-names.js";
import { VERSION } from "../core/version.js";
import { askedCommand, COMMANDS, loadCommand } from "./commands.js";
import { commander } from "./support/commander.js";
import { inert, printLabelled } from "./support/print.js";

async function main(args: string[]): Promise<void> {
  const program = new commander.Command("coplex")
    .description("Picks the best-performing stocks among which none moves with more than k − 1 others.")
    .version(VERSION)
    .option("--db <file>", "the database (default: $COPLEX_DB, else ./coplex.db)")
    .option("--json", "print the result as JSON")
    .option("--all-warnings", "print minor warnings too")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    // A mistyped flag is echoed, and may hold a queue's password.
    .configureOutput({ outputError: (text, write): void => write(inert(text.replace(/:\/\/\S*@/g, "://…@"))) })
    .showHelpAfterError("       Add --help to see how the command is used.")
    .addHelpText("after", "\nExamples:\n  coplex demo\n  coplex pick prices.csv --goal growth")
    .exitOverride();
  const asked = askedCommand(args);
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === asked) (await import("./support/command.js")).register(command, await loadCommand(name));
  }
  await program.parseAsync(args, { from: "user" });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof commander.CommanderError) return error.exitCode === 0 ? 0 : 2;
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
  process.exitCode = exitCodeFor(blameAddressSpace(error));
}
