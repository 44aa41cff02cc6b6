// A message names an option as [[maxHoldings]], or with a value as [[interval=weekly]]. Each face then puts that in
// its own terms: `maxHoldings` in the library, and --max-holdings on the command line.

const MENTION = /\[\[([a-z][A-Za-z]*)(?:=([^\]]*))?\]\]/g;

/** How a face writes an option, and its value if the message gives one. */
export type Naming = (option: string, value?: string) => string;

/** "--max-holdings" for maxHoldings, and "-k" for k. */
export function flagOf(option: string): string {
  return `${option.length > 1 ? "--" : "-"}${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export const asFlag: Naming = (option: string, value?: string): string => {
  if (value === "false") return flagOf(option).replace("--", "--no-");
  return value === undefined || value === "true" ? flagOf(option) : `${flagOf(option)} ${value}`;
};

export const asProperty: Naming = (option: string, value?: string): string => {
  if (value === undefined) return `\`${option}\``;
  const literal = value === "true" || value === "false" || !Number.isNaN(Number(value));
  return `\`${option}: ${literal ? value : JSON.stringify(value)}\``;
};

/**
 * A message in one face's terms.
 * @example nameOptions("Try [[interval=weekly]].", asFlag) // "Try --interval weekly."
 */
export function nameOptions(template: string, naming: Naming): string {
  return template.replace(MENTION, (_, option: string, value?: string) => naming(option, value));
}

export function optionsNamedIn(template: string): string[] {
  return Array.from(template.matchAll(MENTION), ([, option]) => option);
}
