import type { Command } from "commander";
import { InputError } from "../../core/errors.js";
import type { Store } from "../../store/store.js";

export interface GlobalFlags {
  db?: string;
  json?: boolean;
}

export function databasePath({ db }: GlobalFlags): string {
  return db ?? (process.env.COPLEX_DB || "coplex.db");
}

/** Sets what a command does. It gets its own flags and the global ones together, and its arguments. */
export function onRun<Flags>(
  command: Command,
  run: (flags: Flags & GlobalFlags, args: string[]) => void | Promise<void>,
): void {
  command.action(() => run(command.optsWithGlobals() as Flags & GlobalFlags, command.args));
}

/** As `onRun`, with the database open. */
export function onRunWithStore<Flags>(
  command: Command,
  run: (store: Store, flags: Flags & GlobalFlags, args: string[]) => void | Promise<void>,
): void {
  onRun<Flags>(command, async (flags, args) => {
    const store = (await import("../../store/store.js")).openStore(databasePath(flags));
    try {
      await run(store, flags, args);
    } finally {
      store.close();
    }
  });
}

export function addExamples(command: Command, ...examples: string[]): void {
  const lines = examples.map((example) => `  coplex ${command.name()} ${example}`.trimEnd());
  command.addHelpText("after", `\n${lines.length > 1 ? "Examples" : "Example"}:\n${lines.join("\n")}`);
}

/** Refuses any argument, and any flag but those `allowed`, where `source` has settled everything else. */
export function refuseOtherFlags(command: Command, source: string, allowed: readonly string[]): void {
  const given = command.options.find((option) => {
    const name = option.attributeName();
    return !allowed.includes(name) && command.getOptionValueSource(name) === "cli";
  });
  const extra = given?.long ?? command.args[0];
  if (extra === undefined) return;
  throw new InputError(`${extra} cannot go with ${source}.`, "Leave it out.");
}
