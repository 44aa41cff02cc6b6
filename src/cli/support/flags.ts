import type { Command, Option as Flag } from "commander";
import { messageOf } from "../../core/errors.js";
import { asFlag, flagOf, nameOptions } from "../../core/option-names.js";
import { PARSERS } from "../../core/option-text.js";
import type { Declarations, Option } from "../../core/options.js";
import { commander } from "./commander.js";

/** Such as "--max-holdings <n>", or "--no-screens" for a switch that is on by default. */
export function usageOf(name: string, option: Option): string {
  if (option.type === "switch") return asFlag(name, String(option.default !== true));
  return `${flagOf(name)} <${option.placeholder}>`;
}

/** What holds when the flag is not given, if there is anything to say. */
export function defaultOf(option: Option): string | undefined {
  const fixed = option.type === "switch" ? undefined : option.default?.toString();
  return fixed ?? (option.otherwise && nameOptions(option.otherwise, asFlag));
}

export function helpOf({ help, type }: Option): string {
  return nameOptions(type === "tickers" || type === "texts" ? `${help}, separated by commas` : help, asFlag);
}

function flagFor(name: string, option: Option): Flag {
  const usage = name.length > 1 ? usageOf(name, option) : `-${name}, -${usageOf(name, option)}`;
  const choices = option.choices ? `: ${Object.keys(option.choices).join(", ")}` : "";
  const otherwise = defaultOf(option);
  const flag = new commander.Option(usage, `${helpOf(option)}${choices}${otherwise ? ` (default: ${otherwise})` : ""}`);
  const parser = PARSERS[option.type];
  if (parser) {
    flag.argParser((text: string, earlier: unknown): unknown => {
      try {
        return parser(text, earlier as never);
      } catch (error) {
        throw new commander.InvalidArgumentError(messageOf(error));
      }
    });
  }
  if (option.group) flag.helpGroup(`${option.group}:`);
  return flag.makeOptionMandatory(option.required === true);
}

export function addFlags(command: Command, options: Declarations): void {
  for (const [name, option] of Object.entries(options)) {
    if (!option.hidden) command.addOption(flagFor(name, option));
    if (option.negatable) command.addOption(new commander.Option(asFlag(name, "false")).hideHelp());
  }
}

/** The options that were typed, and no others. */
export function typedOptions(command: Command): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) === "cli"),
  );
}
