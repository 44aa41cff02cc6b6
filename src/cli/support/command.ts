import type { Command } from "commander";
import type { Declarations } from "../../core/options.js";
import { isRecord } from "../../core/plain.js";
import type { RunContext } from "../../core/tasks.js";
import type { OperationContext } from "../../operations/support/context.js";
import type { Store } from "../../store/store.js";
import { addFlags, typedOptions } from "./flags.js";
import { printChunks, printLabelled, printText, printWarnings } from "./print.js";

/** One use of a command, as it was typed. */
export interface Call<Options> {
  options: Options;
  args: string[];
  json: boolean;
  /** The path of the database. */
  database: string;
  /** Opens the database, which is closed when the command ends. */
  store(): Promise<Store>;
  context: OperationContext;
}

/** A command: what is typed, the one operation that it calls, and how the result reads. */
export interface CommandSpec<Options = never, Result = unknown> {
  /** Each argument's usage, such as "<file>", and its help. */
  arguments?: Record<string, string>;
  options?: Declarations;
  examples: string[];
  /** It hears Ctrl-C, and shows its progress. */
  long?: boolean;
  run(call: Call<Options>): Result | Promise<Result>;
  /** The result in words. A command without it writes its own output, and prints only warnings. */
  show?(result: Result, call: Call<Options>): string;
  /** `show` gives the warnings in its own words. */
  showsWarnings?: boolean;
}

export function register(command: Command, spec: CommandSpec<object>): void {
  for (const [usage, help] of Object.entries(spec.arguments ?? {})) command.argument(usage, help);
  addFlags(command, spec.options ?? {});
  const examples = spec.examples.map((example) => `  coplex ${command.name()} ${example}`.trimEnd());
  command.addHelpText("after", `\n${examples.length > 1 ? "Examples" : "Example"}:\n${examples.join("\n")}`);
  command.action(() => carryOut(command, spec));
}

async function carryOut(command: Command, spec: CommandSpec<object>): Promise<void> {
  const {
    db: database = process.env.COPLEX_DB || "coplex.db",
    json = false,
    allWarnings = false,
  } = command.optsWithGlobals();
  let store: Store | undefined;
  let wrote = false;
  const call: Call<object> = {
    options: typedOptions(command),
    args: command.args,
    json,
    database,
    async store(): Promise<Store> {
      store ??= (await import("../../store/store.js")).openStore(database);
      return store;
    },
    context: {
      write(chunks: Iterable<string>): Promise<void> {
        wrote = true;
        return printChunks(chunks);
      },
      onStatus: (status: string): void => printLabelled(command.name() === "worker" ? "worker" : "queue", status),
    },
  };
  const run = async (running: RunContext): Promise<unknown> =>
    spec.run({ ...call, context: { ...call.context, ...running } });
  try {
    const result = await (spec.long ? (await import("./running.js")).running(run) : run({}));
    const shown = json || wrote ? undefined : spec.show?.(result, call);
    if (shown !== undefined) printText(shown);
    else if (spec.show && !wrote) process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
    if (isRecord(result) && Array.isArray(result.warnings) && (json || !spec.showsWarnings))
      printWarnings({ ...result, warnings: result.warnings }, { all: allWarnings, json, shown });
  } finally {
    store?.close();
  }
}
