// Options in the page's terms: their labels, and their passage between the address, a request and a command.
import { messageOf } from "../../core/errors.js";
import { nameOptions } from "../../core/option-names.js";
import { commandLine, flagFor, PARSERS } from "../../core/option-text.js";
import { type Declarations, rivalsOf } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import { expandGoal, GOALS } from "../../portfolio/goals.js";
import { type ApiError, type Body, type Control, RESULT_PREFIX } from "../protocol.js";
import type { Params } from "./address.js";
import { problem } from "./api.js";

export type Table = Record<string, Control>;

/** Where the option's name does not read well as words. */
const LABELS: Record<string, string> = {
  theta: "θ",
  k: "k",
  costBps: "Cost in basis points",
  lookback: "Window",
  skipBad: "Skip unreadable files",
  asOf: "As of",
  to: "Up to",
  include: "Pinned stocks",
  exclude: "Barred stocks",
  // Here a pinned stock is one that the analyst has pinned.
  skipPinned: "Skip stopped prices",
  maxChanges: "Changes",
  peers: "Compare with the usual rivals",
  riskFree: "Risk-free rate",
  walkForward: "Test out of sample",
};

export const capital = (text: string): string => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());

/** "Max holdings" for maxHoldings. */
export function labelOf(name: string): string {
  return LABELS[name] ?? capital(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

/** An option as a sentence names it: θ = 0.3, “Max holdings”, “Interval: weekly”. */
export function mentionOf(name: string, value?: string): string {
  const label = labelOf(name);
  if (label.length === 1) return value === undefined ? label : `${label} = ${value}`;
  return value === undefined || value === "true" ? `“${label}”` : `“${label}: ${value === "false" ? "off" : value}”`;
}

export function inWords(template: string): string {
  return nameOptions(template, mentionOf);
}

/** The options that `params` give, or the first of them that cannot be read. */
export function optionsOf(table: Table, params: Params): { options: Body; error?: ApiError } {
  const options: Body = {};
  for (const [name, { type }] of Object.entries(table)) {
    const text = params[name];
    if (text === undefined || text === "") continue;
    try {
      options[name] = type === "switch" ? text === "true" : (PARSERS[type]?.(text) ?? text);
    } catch (error) {
      return {
        options,
        error: problem("invalid-option", `[[${name}]] cannot be "${text}".\n${messageOf(error)}`, name),
      };
    }
  }
  return { options };
}

/** `params` with some changed. An option that cannot go with a new one gives way to it. */
export function changed(table: Table, params: Params, changes: Params): Params {
  const given = Object.keys(changes).filter((name) => changes[name] && name in table);
  const rivals = given.flatMap((name) => rivalsOf(table as Declarations, name));
  const all = { ...params, ...Object.fromEntries(rivals.map((name) => [name, undefined])), ...changes };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined && value !== ""));
}

/** What would hold for each option if it were not given: its goal's value, or else its default. */
export function usualOptions(table: Table, options: Body): Body {
  const defaults = Object.fromEntries(Object.entries(table).map(([name, option]) => [name, option.default]));
  const goal = options.goal as keyof typeof GOALS;
  if (!Object.hasOwn(GOALS, goal)) return defaults;
  // A study may lack an option that the goal sets.
  const declared = new Proxy(table, { get: (known, name: string): object => known[name] ?? {} });
  const without = (name: string): unknown =>
    (expandGoal(declared as Declarations, goal, omit(options, [name])) as Body)[name] ?? defaults[name];
  return Object.fromEntries(Object.keys(table).map((name) => [name, without(name)]));
}

/** The shortest params that give what a stored result recorded. Its lists are taken from the record, not from files. */
export function paramsOf(table: Table, recorded: Body, id: number | string): Params {
  const usual = usualOptions(table, only(recorded, ["goal", "holdings", "maxHoldings"]));
  const entries = Object.entries(table).flatMap(([name, { type }]) => {
    const value = recorded[name];
    const kept = String(value) !== String(usual[name]);
    if (value === undefined || !kept) return [];
    if (type !== "file") return [[name, String(value)]];
    return typeof value === "object" ? [[name, `${RESULT_PREFIX}${id}`]] : [];
  });
  return Object.fromEntries(entries);
}

/** The command that gives `options`. `recorded` has the names of the files that a stored result's lists came from. */
export function commandOf(
  words: readonly (string | number)[],
  table: Table,
  options: Body,
  recorded: Body = {},
): string {
  const flags = Object.entries(table).flatMap(([name, option]) => {
    const value = options[name];
    const isOff = value === false && option.default !== true && !option.negatable;
    if (value === undefined || isOff || (value === true && option.default === true)) return [];
    const isRecorded = option.type === "file" && String(value).startsWith(RESULT_PREFIX);
    return flagFor(name, option, isRecorded ? { ...recorded, [name]: {} } : options);
  });
  return commandLine([...words.map(String), ...flags]);
}
