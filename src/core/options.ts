import { InputError } from "./errors.js";
import type { Notice } from "./notices.js";

/** How a value is written, from which a face makes its flag or control. "texts" are passed on as they were typed. */
export type OptionType = "number" | "share" | "numbers" | "choice" | "text" | "texts" | "tickers" | "switch" | "file";

/** All that is known of an option. Its name is its key in a table of `Declarations`. */
export interface Option<Value = unknown> {
  type: OptionType;
  /** What it does, in a phrase. It may name other options, as [[maxHoldings]]. */
  help: string;
  /** What stands for the value in the help, such as "date". */
  placeholder?: string;
  /** The heading under which it is listed. */
  group?: string;
  /** It is written into every result, so that the record means the same in any release. */
  default?: Value;
  /** What happens without it, where that is not a fixed value. */
  otherwise?: string;
  required?: boolean;
  /** Each choice, with what it means. */
  choices?: Readonly<Record<string, { help: string }>>;
  /** The options that cannot be given with this one, and what they "both" do. */
  insteadOf?: { option: string | readonly string[]; both: string };
  /** The command that reproduces a result gives it even at its default. */
  spelledOut?: boolean;
  /** It stands for other options, which a result records in full. The reproducing command gives those. */
  shorthand?: boolean;
  /** A switch that is off by default, but has a --no- flag too, because a shorthand may turn it on. */
  negatable?: boolean;
  /** It is only recorded, and has no flag. */
  hidden?: boolean;
  /** Throws if the value that was given is not valid. */
  check(value: Value, name: string): void;
  /** Turns a path into the option's value. Undefined means that the text is no path. In a list, each item is tried. */
  read?(path: string): Promise<FileContent<Value> | undefined>;
}

/** What reading a file gives. `others` are the values of further options that the same file holds. */
export interface FileContent<Value> {
  value: Value;
  notices?: Notice[];
  others?: Record<string, unknown>;
}

export type Declarations = Readonly<Record<string, Option>>;

type ValueOf<Declared> = Declared extends Option<infer Value> ? Value : never;
type Having<Table, Trait> = { [Name in keyof Table as Table[Name] extends Trait ? Name : never]: ValueOf<Table[Name]> };

/** The options that a caller may give. */
export type OptionsOf<Table> = { [Name in keyof Table]?: ValueOf<Table[Name]> } & Having<Table, { required: true }>;

/** The same once they are checked, with the defaults written in. */
export type SettingsOf<Table> = OptionsOf<Table> &
  Omit<Having<Table, { default: unknown }>, keyof Having<Table, { insteadOf: unknown }>>;

/** Lists `options` under a heading, in the help and the manual. */
export function inGroup<Table extends Declarations>(group: string, options: Table): Table {
  return Object.fromEntries(Object.entries(options).map(([name, option]) => [name, { ...option, group }])) as Table;
}

const replacedBy = ({ insteadOf }: Option): readonly string[] => [insteadOf?.option ?? []].flat();

/** The options that cannot be given together with `name`. */
export function rivalsOf(table: Declarations, name: string): string[] {
  return [...replacedBy(table[name]), ...Object.keys(table).filter((other) => replacedBy(table[other]).includes(name))];
}

/** Those of `given` that `table` declares and that have a value, checked. */
export function checkOptions<Table extends Declarations>(table: Table, given: object): OptionsOf<Table> {
  const values = given as Record<string, unknown>;
  const checked: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(table)) {
    if (values[name] === undefined) {
      if (option.required) throw new InputError(`[[${name}]] is missing.`, `Give ${option.help}.`, "missing-option");
      continue;
    }
    option.check(values[name], name);
    checked[name] = values[name];
    const rival = replacedBy(option).find((other) => values[other] !== undefined);
    if (rival !== undefined) {
      throw new InputError(
        `[[${rival}]] and [[${name}]] both ${option.insteadOf?.both}.`,
        "Give one of them.",
        "conflicting-options",
      );
    }
  }
  return checked as OptionsOf<Table>;
}

/** As `checkOptions`, with the defaults written in: the options as a result records them. */
export function settle<Table extends Declarations>(table: Table, given: object): SettingsOf<Table> {
  const checked: Record<string, unknown> = checkOptions(table, given);
  const settings = Object.entries(table).flatMap(([name, option]) => {
    const replaced = replacedBy(option).some((rival) => rival in checked);
    const value = checked[name] ?? (replaced ? undefined : option.default);
    return value === undefined ? [] : [[name, value]];
  });
  return Object.fromEntries(settings) as SettingsOf<Table>;
}

/** Refuses an option that `table` lacks, which plain JavaScript would pass over. Those in `harmless` are let by. */
export function refuseUnknown(table: Declarations, given: object, harmless: readonly string[] = []): void {
  const unknown = Object.entries(given).find(
    ([name, value]) => value !== undefined && !Object.hasOwn(table, name) && !harmless.includes(name),
  )?.[0];
  if (unknown === undefined) return;
  const names = Object.keys(table).filter((name) => !table[name].hidden);
  // "max_weight", "noScreens" and "sector" come to the same letters as the options that were meant.
  const bare = (name: string): string => name.toLowerCase().replace(/[-_]|^no|s$/g, "");
  const meant = names.find((name) => bare(name) === bare(unknown));
  const fix = meant ? `Did you mean "${meant}"?` : `Leave it out. The options are: ${names.join(", ") || "none"}.`;
  throw Object.assign(new InputError(`There is no option "${unknown}".`, fix, "unknown-option"), { option: unknown });
}
