import { InputError } from "../../core/errors.js";
import { type Notice, type Noticed, noticed } from "../../core/notices.js";
import { numberOption, textOption, wholeNumbers } from "../../core/option-types.js";
import { checkOptions, type Declarations, type OptionsOf, refuseUnknown } from "../../core/options.js";

export const DATASET_OPTIONS = {
  dataset: textOption({ help: "the prices to use", placeholder: "name", otherwise: "the dataset imported last" }),
  revision: numberOption(wholeNumbers(1), {
    help: "use the dataset as it was after an earlier import; coplex list shows which are kept",
    otherwise: "the current one",
  }),
};

export const NAME_OPTIONS = {
  name: textOption({ help: "a name to store it under", placeholder: "name", otherwise: "its kind and id" }),
};

/** The options of a table as an operation takes them: where one is a file's content, the path will do. */
export type PlainOptions<Table> = {
  [Name in keyof OptionsOf<Table>]:
    | OptionsOf<Table>[Name]
    | (`${Name & string}File` extends keyof Table ? string : never);
};

/** Reads the files that options name, and checks all options. The notices are those that reading gave. */
export async function readOptions<Table extends Declarations>(
  table: Table,
  given: PlainOptions<Table>,
): Promise<{ options: OptionsOf<Table>; notices: Notice[] }> {
  refuseUnknown(table, given);
  const options: Record<string, unknown> = { ...given };
  const notices: Notice[] = [];
  for (const [name, option] of Object.entries(table)) {
    const read = async (path: unknown): Promise<unknown> => {
      const file = typeof path === "string" ? await option.read?.(path) : undefined;
      notices.push(...(file?.notices ?? []));
      Object.assign(options, file?.others);
      return file?.value ?? path;
    };
    const value = options[name];
    if (option.type === "tickers" && Array.isArray(value)) {
      options[name] = [...new Set((await Promise.all(value.map(read))).flat())];
    } else if (option.type === "file") {
      options[name] = await read(value);
      if (options[name] !== value) options[`${name}File`] = value;
    }
  }
  return { options: checkOptions(table, options), notices };
}

/** `readOptions` for a table with no files in it. */
export function takeOptions<Table extends Declarations>(table: Table, given: OptionsOf<Table>): OptionsOf<Table> {
  refuseUnknown(table, given);
  return checkOptions(table, given);
}

/** Refuses any option but those `allowed`, where `source` has settled everything else. */
export function refuseOthers(given: object, source: string, allowed: readonly string[]): void {
  const extra = Object.entries(given).find(([name, value]) => value !== undefined && !allowed.includes(name));
  if (!extra) return;
  const [name, value] = extra;
  const mention = value === false ? `[[${name}=false]]` : `[[${name}]]`;
  throw new InputError(`${mention} cannot go with ${source}.`, "Leave it out.", "conflicting-options");
}

/** A result with the notices of its input files before its own, but for a kind that it gives itself. */
export function withNotices<Result extends Noticed>(result: Result, earlier: readonly Notice[]): Result {
  const own = new Set(result.notices.map(({ code }) => code));
  return {
    ...result,
    ...noticed(
      earlier.filter(({ code }) => !own.has(code)),
      result.notices,
    ),
  };
}
