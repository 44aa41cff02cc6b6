import type { Command, Option as Flag } from "commander";
import { asFlag, flagOf, nameOptions } from "../../core/option-names.js";
import type { Declarations, Option, OptionType } from "../../core/options.js";
import { commander } from "./commander.js";
import { parseNumber, parseNumbers, parseShare, parseTickers } from "./parse.js";

type Parser = (text: string, earlier: never) => unknown;

/** How each type of value is typed. A flag has no default and no check of its own: the operation has those. */
const PARSERS: Record<OptionType, Parser | undefined> = {
  number: parseNumber,
  share: parseShare,
  numbers: parseNumbers,
  tickers: parseTickers,
  texts: (text: string, earlier: string[] = []): string[] => [...earlier, text],
  choice: undefined,
  text: undefined,
  file: undefined,
  switch: undefined,
};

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
  if (parser) flag.argParser(parser as (text: string, earlier: unknown) => unknown);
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
