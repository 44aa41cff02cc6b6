// Options as they are typed: text to values, and values to the flags that give them.
import { InputError } from "./errors.js";
import { asFlag, flagOf } from "./option-names.js";
import type { Declarations, Option, OptionType } from "./options.js";
import { splitList } from "./text.js";

function parseNumber(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InputError("It must be a plain number, such as 2 or 0.3.", undefined, "invalid-option");
}

/** A fraction, written as 0.05 or 5%. */
function parseShare(text: string): number {
  const percentage = /^(.*)%\s*$/.exec(text)?.[1];
  // Rounding makes 7% the very 0.07 that would be typed.
  return percentage === undefined ? parseNumber(text) : Number((parseNumber(percentage) / 100).toPrecision(15));
}

/** Tickers apart by commas, added to those of an earlier use of the flag. */
function parseTickers(text: string, earlier: string[] = []): string[] {
  return [...new Set([...earlier, ...splitList(text)])];
}

const MOST_STEPS = 2000;

/** Numbers and ranges apart by commas: "0.1:0.5:0.05" is from:to:step, and "1:3" steps by 1. */
export function parseNumbers(text: string, earlier: number[] = []): number[] {
  const values = text.split(",").flatMap((part) => {
    const [from, to = from, step = 1, ...extra] = part.split(":").map(parseShare);
    const steps = Math.floor((to - from) / step + 1e-9);
    if (
      extra.length > 0 ||
      !(step > 0 && steps >= 0 && steps < MOST_STEPS) ||
      (to > from && steps === 0 && part.split(":").length < 3)
    ) {
      throw new InputError(
        `Write a range as from:to:step, rising and of under ${MOST_STEPS} steps: 0.1:0.5:0.05.`,
        undefined,
        "invalid-option",
      );
    }
    // Rounding makes 0.1 + 4 × 0.05 the very 0.3 that a pick would be given.
    return Array.from({ length: steps + 1 }, (_, index) =>
      index === 0 ? from : Number((from + index * step).toFixed(12)) + 0,
    );
  });
  return [...earlier, ...values];
}

type Parser = (text: string, earlier?: never) => unknown;

/** How each type of value is typed. A flag has no default and no check of its own: the operation has those. */
export const PARSERS: Record<OptionType, Parser | undefined> = {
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

/** Quotes a word for a POSIX shell, where it needs that. */
function shellWord(word: string): string {
  return /^[\w.,:/@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * A command as it would be typed.
 * @example commandLine(["pick", "--name", "my pick"]) // "coplex pick --name 'my pick'"
 */
export function commandLine(words: readonly string[]): string {
  return ["coplex", ...words].map(shellWord).join(" ");
}

/** The flags that give `options`, but for those that change nothing. */
export function flagsFor(declared: Declarations, options: Record<string, unknown>): string[] {
  return Object.entries(declared).flatMap(([name, option]) => {
    const value = options[name];
    const usual = option.default ?? (option.type === "switch" ? false : undefined);
    if (option.hidden || option.shorthand || value === undefined || (value === usual && !option.spelledOut)) return [];
    return flagFor(name, option, options);
  });
}

/** The flag that gives one of `options`, with its value. */
export function flagFor(name: string, option: Pick<Option, "type">, options: Record<string, unknown>): string[] {
  const value = options[name];
  if (option.type === "switch") return [asFlag(name, String(value))];
  // What a program gave without a file has to be written to one.
  const text = option.type === "file" && typeof value !== "string" ? (options[`${name}File`] ?? `${name}.csv`) : value;
  return String(text) === "" ? [] : [flagOf(name), String(text)];
}
